using System.Text.Json.Nodes;
using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Studio.Tests;

public sealed class SeveralSourcesTests : IDisposable
{
    private const string Fast = "sim:ssvep,trials=2";
    private const string Slow = "sim:ssvep,trials=2,rate=64,channels=2";
    private const string Text = """
        { "nodes": {
          "eeg": { "type": "source" },
          "arm": { "type": "source" },
          "smooth": { "type": "butterworth", "in": "arm", "high": 20 }
        } }
        """;

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task Each_node_has_the_rate_and_the_quality_of_its_own_source()
    {
        var view = await desk.RunToEnd(Draft(Fast, Slow));
        var rates = view["progress"]!["nodes"]!
            .AsArray()
            .ToDictionary(node => (string)node!["id"]!, node => (double)node!["perSecond"]!);
        Assert.Equal(4, rates["eeg"] / rates["arm"], 1e-6);
        Assert.Equal(rates["arm"], rates["smooth"]);
        Assert.Equal(14, (double)view["length"]!);
        Assert.Equal(14, (double)view["progress"]!["seconds"]!, 0.02);

        var judged = await desk.Ask("view", new { node = "smooth", quality = true });
        Assert.Equal("arm", (string?)judged["qualitySource"]);
        Assert.Equal(2, judged["quality"]!.AsArray().Count);
        Assert.Equal(8, (await desk.Ask("view", new { quality = true }))["quality"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("missing.edf", "missing.edf")]
    [InlineData("missing/*.edf", "No recording matches")]
    [InlineData("../outside.edf", "leads outside")]
    [InlineData("sim:ssvep,rate=1", "cannot use rate=1")]
    public async Task An_input_error_is_shown_on_its_source(string input, string expected)
    {
        var problem = Assert.Single((await desk.Check(Draft(Fast, input)))["problems"]!.AsArray())!;
        Assert.Equal("arm", (string?)problem["node"]);
        Assert.Contains(expected, (string?)problem["message"]);
    }

    [Fact]
    public async Task A_source_reads_its_own_pick_before_the_one_for_all()
    {
        var report = await desk.Check(
            new
            {
                text = Text,
                input = Fast,
                inputs = new { arm = Slow, gone = "a.edf" },
            }
        );
        Assert.Empty(report["problems"]!.AsArray());
        Assert.Equal([Fast, Slow, null], report["nodes"]!.AsArray().Select(node => (string?)node!["reads"]));
    }

    [Fact]
    public async Task A_calibration_holds_every_stream_and_opens_before_it_has_ended()
    {
        await desk.Ask("run", new { draft = Draft(Fast, Slow), purpose = "calibrate" });
        await desk.Until("view", new { }, view => (double?)view["progress"]?["seconds"] > 0.5);
        var now = LslClock.Now;
        await desk.Ask("cue", new { time = now - 0.25, marker = "late" });
        await desk.Ask("cue", new { time = now + 0.75, marker = "early" });
        var live = new Dictionary<string, long[]>();
        foreach (var node in new[] { "eeg", "arm" })
            live[node] = MarkedSamples(await desk.Until("view", new { node }, view => MarkedSamples(view).Length == 2));

        // What a kill would leave.
        File.Copy(Assert.Single(Directory.GetFiles(desk["recordings"])), desk["partial.xdf"]);
        var whole = (string)(await desk.Ask("stop"))["recording"]!;
        foreach (var input in new[] { "partial.xdf", whole })
        {
            foreach (var (node, samples) in live)
                Assert.Equal(samples, MarkedSamples(await desk.RunToEnd(new { text = Text, input }, node)));
        }
        using var arm = Recordings.Open(desk[whole], new ReadOptions { Stream = "arm" });
        Assert.Equal(64, arm.Info.Rate);
        Assert.Empty(arm.Warnings);
    }

    [Fact]
    public async Task Sources_that_a_recording_could_not_tell_apart_are_not_calibrated()
    {
        var text = Text.Replace("\"source\"", "\"source\", \"stream\": \"EEG\"");
        var request = new { draft = new { text, input = Fast }, purpose = "calibrate" };
        Assert.Contains("\"stream\" of its own", await desk.Refusal("run", request));
    }

    [Fact]
    public void Progress_follows_streams_that_start_apart_and_skips_a_break_in_all()
    {
        using var sources = Graph.Parse(Text, BuiltInNodes.Catalog).OpenInputs(Fast);
        var playhead = new Playhead(sources);
        playhead.Advance("eeg", new SignalBlock { Times = new double[] { 0, 4 }, StartsSegment = true });
        playhead.Advance("arm", new SignalBlock { Times = new double[] { 3, 6 }, StartsSegment = true });
        Assert.Equal(6, playhead.Seconds);
        playhead.Advance("arm", new SignalBlock { Times = new double[] { 100, 101 }, StartsSegment = true });
        Assert.Equal(7, playhead.Seconds);
    }

    [Fact]
    public void The_input_option_names_sources_of_the_graph_once()
    {
        var graph = desk.Write("two.json", Text);
        PickedInputs Pick(params string[] given) => new(given, graph, BuiltInNodes.Catalog);
        var picked = Pick("ARM=lsl:name=Band", "lsl:type=EEG");
        Assert.Equal("lsl:type=EEG", picked.ForAll);
        Assert.Equal(KeyValuePair.Create("arm", "lsl:name=Band"), Assert.Single(picked.BySource));
        Assert.Contains("no source \"leg\"", Assert.Throws<SignalFlowException>(() => Pick("leg=a.edf")).Message);
        Assert.Contains("too many", Assert.Throws<SignalFlowException>(() => Pick("a.edf", "b.edf")).Message);
        Assert.Contains("too many", Assert.Throws<SignalFlowException>(() => Pick("arm=a.edf", "arm=b.edf")).Message);
    }

    private static object Draft(string eeg, string arm) => new { text = Text, inputs = new { eeg, arm } };

    private static long[] MarkedSamples(JsonNode view) =>
        [.. view["output"]!["marks"]!.AsArray().Select(mark => (long)mark!["at"]!)];
}
