using SignalFlow.Evaluation;

namespace SignalFlow.Cli;

/// <summary>An evaluation, for people.</summary>
internal static class ResultTables
{
    public static void Write(TextWriter text, EvaluationResult result)
    {
        Table.Write(
            text,
            ResultText.Figures(result).Select(figure => new[] { figure.Name, figure.Value, figure.Note })
        );

        var columns = result.Classes.Count + (result.Confusion.Any(row => row[^1] > 0) ? 1 : 0);
        text.WriteLine();
        Table.Write(
            text,
            result
                .Classes.Zip(result.Confusion, (name, row) =>
                    row.Take(columns).Select(count => $"{count}").Prepend(name).ToArray()
                )
                .Prepend(["true \\ chosen", .. result.Classes.Append("none").Take(columns)]),
            textColumns: 1
        );

        foreach (var (heading, scores) in ResultText.Breakdowns(result))
        {
            text.WriteLine();
            Table.Write(
                text,
                scores
                    .Select(score =>
                        new[] { score.Name, $"{score.Correct}", $"{score.Total}", ResultText.Percent(score.Accuracy) }
                    )
                    .Prepend([heading, "correct", "total", "accuracy"]),
                textColumns: 1
            );
        }
    }
}
