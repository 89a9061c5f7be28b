using System.Text.Json;
using System.Text.Json.Nodes;
using SignalFlow.Formats;

namespace SignalFlow.Studies;

/// <summary>A study's results as tidy tables: a row per observation, and a column per variable.</summary>
internal sealed class StudyTables(StudyResults results)
{
    private static readonly (string, Func<CellScore, JsonNode?>)[] ActivationColumns =
    [
        ("commandTrials", score => score.Activations?.Trials),
        ("hits", score => score.Activations?.Hits),
        ("wrongActivations", score => score.Activations?.Wrong),
        ("falseActivations", score => score.Activations?.False),
        ("idleSeconds", score => score.Activations?.IdleSeconds),
    ];

    private readonly List<string> settings =
    [
        .. results.Study.Variants.SelectMany(variant => variant.Settings).Select(setting => setting.Key).Distinct(),
    ];

    public Tidy Results =>
        Tidy.Of(
            results.Scores,
            [
                .. Naming<CellScore>(score => score.Cell.Variant),
                ("split", score => score.Cell.Split),
                ("subject", score => score.Cell.Subject.Name),
                ("seed", score => score.Cell.Seed),
                .. CellScore.Figures.Select<string, (string, Func<CellScore, JsonNode?>)>(name =>
                    (name, score => score[name])
                ),
                .. results.Study.Variants.Any(variant => variant.Continuous is not null) ? ActivationColumns : [],
                // New columns come last, for programs that read the others by their places.
                ("balancedAccuracy", score => score.BalancedAccuracy),
            ]
        );

    public Tidy Summary =>
        Tidy.Of(
            results.Conditions,
            [
                .. Naming<Condition>(condition => condition.Variant),
                ("split", condition => condition.Split),
                ("subjects", condition => condition.Subjects.Count),
                ("accuracy", condition => condition.Accuracy.Mean),
                ("accuracyDeviation", condition => condition.Accuracy.Deviation),
                ("bitsPerMinute", condition => condition.BitsPerMinute.Mean),
                ("bitsPerMinuteDeviation", condition => condition.BitsPerMinute.Deviation),
                ("decisionTime", condition => condition.DecisionTime),
                ("balancedAccuracy", condition => condition.BalancedAccuracy.Mean),
                ("balancedAccuracyDeviation", condition => condition.BalancedAccuracy.Deviation),
            ]
        );

    public Tidy Comparisons =>
        Tidy.Of(
            results.Groups.SelectMany(group => group.Comparisons),
            [
                ("first", test => test.First.Variant.Name),
                ("firstSettings", test => test.First.Variant.SettingsText),
                ("second", test => test.Second.Variant.Name),
                ("secondSettings", test => test.Second.Variant.SettingsText),
                ("split", test => test.First.Split),
                ("subjects", test => test.Subjects),
                ("difference", test => test.Difference),
                ("t", test => test.Student?.T),
                ("tP", test => test.Student?.P),
                ("tPHolm", test => test.StudentHolm),
                ("wilcoxon", test => test.SignedRank.W),
                ("wilcoxonP", test => test.SignedRank.P),
                ("wilcoxonPHolm", test => test.SignedRankHolm),
            ]
        );

    private IEnumerable<(string, Func<T, JsonNode?>)> Naming<T>(Func<T, Variant> variant) =>
        [
            ("graph", row => variant(row).Name),
            .. settings.Select<string, (string, Func<T, JsonNode?>)>(key =>
                (key, row => variant(row).Settings.FirstOrDefault(setting => setting.Key == key).Value)
            ),
        ];

    internal sealed record Tidy(IReadOnlyList<string> Columns, IEnumerable<IEnumerable<JsonNode?>> Rows)
    {
        public static Tidy Of<T>(IEnumerable<T> rows, IReadOnlyList<(string Name, Func<T, JsonNode?> Value)> columns) =>
            new(
                [.. columns.Select(column => column.Name)],
                rows.Select(row => columns.Select(column => column.Value(row)))
            );

        public JsonArray ToJson() => [.. Rows.Select(row => new JsonObject(Columns.Zip(row, KeyValuePair.Create)))];

        public string ToCsv() =>
            string.Concat(
                Rows.Select(row => row.Select(Cell))
                    .Prepend(Columns.Select(CsvCell.Escape))
                    .Select(cells => string.Join(',', cells) + "\n")
            );

        private static string Cell(JsonNode? value) =>
            value?.GetValueKind() == JsonValueKind.String
                ? CsvCell.Escape((string)value!)
                : value?.ToJsonString() ?? "";
    }
}
