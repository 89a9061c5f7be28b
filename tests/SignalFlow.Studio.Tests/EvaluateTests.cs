using System.Net;

namespace SignalFlow.Studio.Tests;

public sealed class EvaluateTests : IDisposable
{
    private static readonly string Text = Desk.Graph(
        "\"input\": \"sim:ssvep\"",
        """
        "trials": { "type": "epoch", "in": "eeg", "length": 1 },
        "scores": { "type": "cca", "in": "trials", "frequencies": [10, 12], "harmonics": 1 },
        "plain": { "type": "argmax", "in": "scores" },
        "learned": { "type": "knn", "in": "scores", "k": 1 }
        """
    );

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    // Both files mark 10 Hz as 12 and 12 Hz as 10, so only a node that learns can be right.
    [Theory]
    [InlineData("plain", 0)]
    [InlineData("learned", 1)]
    public async Task The_chosen_node_is_scored_on_each_ticked_recording(string node, int share)
    {
        WriteSwapped("a.csv", trials: 6);
        WriteSwapped("b.csv", trials: 8);
        WriteSwapped("unticked.csv", trials: 4);
        string[] recordings = ["a.csv", "b.csv"];
        var result = await desk.Ask(
            "evaluate",
            new
            {
                draft = new { text = Text, recordings },
                node,
                split = "file",
            }
        );
        var scores = result["breakdowns"]!.AsArray()[^1]!["scores"]!.AsArray();
        Assert.Equal(
            [$"a.csv {6 * share}/6", $"b.csv {8 * share}/8"],
            scores.Select(score => $"{score!["name"]} {score["correct"]}/{score["total"]}")
        );
    }

    [Fact]
    public async Task A_ticked_recording_must_be_in_the_folder()
    {
        WriteSwapped("a.csv", trials: 6);
        WriteSwapped("../b.csv", trials: 6);
        string[] recordings = ["a.csv", "../b.csv"];
        var request = new { draft = new { text = Text, recordings }, node = "plain" };
        Assert.Contains("leads outside", await desk.Refusal("evaluate", request));
    }

    [Fact]
    public async Task A_report_is_saved_and_served_only_with_the_token_and_without_scripts()
    {
        WriteSwapped("a.csv", trials: 6);
        var request = new
        {
            draft = new { text = Text, input = "a.csv" },
            node = "plain",
            writesReport = true,
        };
        var report = (await desk.Ask("evaluate", request))["report"]!;
        using var served = await desk.Client.GetAsync((string)report["address"]!);
        Assert.Equal(
            await File.ReadAllTextAsync(desk[(string)report["path"]!]),
            await served.Content.ReadAsStringAsync()
        );
        var policy = served.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'", policy);
        Assert.DoesNotContain("script-src", policy);
        using var refused = await desk.Client.GetAsync($"/{report["address"]}");
        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);
    }

    private void WriteSwapped(string name, int trials)
    {
        var random = new Random(trials);
        var rows = Enumerable
            .Range(0, trials * 200)
            .Select(t =>
            {
                var hertz = t / 200 % 2 == 0 ? 10 : 12;
                var value = 20 * Math.Sin(2 * Math.PI * hertz * t / 100) + random.NextDouble();
                return FormattableString.Invariant($"{t / 100.0},{value},{(t % 200 == 20 ? 22 - hertz : "")}");
            });
        desk.Write(name, $"time,Oz,marker\n{string.Join('\n', rows)}\n");
    }
}
