namespace SignalFlow.Studio.Tests;

public sealed class InspectTests : IDisposable
{
    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task The_draft_of_an_inspection_decodes_other_trials()
    {
        var report = await Inspect("sim:ssvep,trials=24,strength=3");
        var text = (string?)(await desk.Ask("draft", new { report }))["graph"];
        var draft = new { text, input = "sim:ssvep,trials=16,strength=3,seed=5" };
        var confusion = (await desk.Ask("evaluate", new { draft }))["confusion"]!.AsArray();
        Assert.InRange(confusion.Select((row, truth) => (int)row![truth]!).Sum(), 15, 16);
    }

    [Fact]
    public async Task A_recording_without_cues_has_a_report_and_no_draft()
    {
        WriteNoise("a.csv");
        var report = await Inspect("a.csv");
        var html = await desk.Client.GetStringAsync(report);
        Assert.Contains("&lt;b&gt;", html);
        Assert.DoesNotContain(Path.GetDirectoryName(desk["a.csv"])!, html);
        var drafted = await desk.Ask("draft", new { report });
        Assert.Null(drafted["graph"]);
        Assert.NotEmpty(drafted["findings"]!.AsArray());
    }

    [Fact]
    public async Task No_draft_is_made_from_what_another_tab_inspected()
    {
        WriteNoise("a.csv");
        var report = await Inspect("a.csv");
        await Inspect("sim:ssvep,trials=2");
        Assert.Contains("Press Inspect again", await desk.Refusal("draft", new { report }));
    }

    [Fact]
    public async Task Nothing_outside_the_folder_is_inspected()
    {
        WriteNoise("../a.csv");
        string[] recordings = ["../a.csv"];
        var draft = new { text = Desk.Graph("\"input\": \"sim:ssvep\""), recordings };
        Assert.Contains("leads outside", await desk.Refusal("inspect", new { draft }));
    }

    private async Task<string> Inspect(string input)
    {
        var text = Desk.Graph($"\"input\": \"{input}\"");
        return (string)(await desk.Ask("inspect", new { draft = new { text } }))["report"]!;
    }

    private void WriteNoise(string name)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 1000)
            .Select(t => FormattableString.Invariant($"{t / 100.0},{random.Next(40)},{random.Next(40)}"));
        desk.Write(name, $"time,Oz,<b>\n{string.Join('\n', rows)}\n");
    }
}
