namespace SignalFlow.Tests;

/// <summary>
/// What users stored with a release must open in every later one. These files were written by version 0.1.0, and are
/// never made again:
/// a model with every node that learns, a simulated recording, and what `signalflow run --model` printed for the two.
/// </summary>
public sealed class ReleasedFormatTests
{
    [Fact]
    public void A_model_of_version_1_still_decides_as_it_did()
    {
        var then = new Outcome(0, File.ReadAllText(Released("model-1.jsonl")), "");
        var now = Tool.Run("run", "--model", Released("model-1.json"), "--input", Released("simulated.xdf"), "--json");
        Near.Equal(Scores(then), Scores(now), 1e-9);

        static double[] Scores(Outcome outcome) =>
            [
                .. outcome
                    .JsonLines()
                    .SelectMany(line => line["scores"]!.AsObject().Select(score => (double)score.Value!)),
            ];
    }

    private static string Released(string name) => Repo.File($"tests/SignalFlow.Tests/Released/{name}");
}
