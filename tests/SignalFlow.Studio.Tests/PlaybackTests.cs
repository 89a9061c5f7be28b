using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace SignalFlow.Studio.Tests;

public sealed class PlaybackTests : IDisposable
{
    private const int Rate = 100;

    private static readonly string Text = Desk.Graph(
        "\"input\": \"a.csv\"",
        """ "slow": { "type": "butterworth", "in": "eeg", "high": 0.2 }"""
    );

    private readonly Desk desk = new();

    public PlaybackTests()
    {
        var rows = Enumerable
            .Range(0, 300 * Rate)
            .Select(t => FormattableString.Invariant($"{(double)t / Rate},{t % 977}"));
        desk.Write("a.csv", $"time,Oz\n{string.Join('\n', rows)}\n");
    }

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public async Task A_seek_either_way_shows_what_an_unbroken_run_gives_there(double speed)
    {
        var graph = Graph.Parse(Text.Replace("\"a.csv\"", "null"), BuiltInNodes.Catalog);
        using var source = graph.OpenInput(desk["a.csv"]);
        using var run = graph.Bind(source.Info).Start();
        var expected = new List<float>();
        run.Observe<SignalBlock>("slow")
            .Subscribe(block => expected.AddRange(block.Samples.ToArray().Select(x => (float)x)));
        await run.ReadAsync(source);

        await desk.Ask("run", new { draft = new { text = Text }, speed });
        foreach (var position in new[] { 200, 250, 40 })
        {
            var view = await Seek(position);
            var output = view["output"]!;
            var shown = MemoryMarshal.Cast<byte, float>(Convert.FromBase64String((string)output["samples"]!)).ToArray();
            Assert.Equal(position, (double)view["playback"]!["position"]!, tolerance: 0.03);
            Assert.InRange(shown.Length, 11 * Rate, 12 * Rate);

            var anchor = output["anchors"]!.AsArray()[^1]!;
            var end = (int)Math.Round((double)anchor["time"]! * Rate) + (int)output["cursor"]! - (int)anchor["at"]!;
            Assert.InRange(end, position * Rate, position * Rate + 2);
            Assert.Equal(expected[(end - shown.Length)..end], shown);
        }
    }

    [Fact]
    public async Task A_paused_run_stands_still_and_then_goes_on()
    {
        await desk.Ask("run", new { draft = new { text = Text } });
        await Seek(150);
        await desk.Ask("play", new { position = 100 });
        var paused = await Sought();
        await Task.Delay(300);
        Assert.Equal(PositionOf(paused), PositionOf(await desk.Ask("view")));
        Assert.Equal((int)paused["run"]!, (int)await desk.Ask("play", new { isPaused = false }));
        await desk.Until("view", new { }, view => PositionOf(view) > 100.2);
        await desk.Ask("play", new { isPaused = true });
        Assert.Equal("ended", (string?)(await desk.Ask("stop"))["state"]);
    }

    [Fact]
    public async Task A_seek_past_the_end_is_over_when_the_recording_is()
    {
        await desk.Ask("run", new { draft = new { text = Text } });
        await desk.Ask("play", new { position = 301 });
        var view = await desk.Until("view", new { }, view => (string?)view["state"] == "ended");
        Assert.Equal(300, PositionOf(view));
        Assert.False((bool)view["playback"]!["isSeeking"]!);
    }

    // A pace that was set before the seek would hold the run for as long as the seek had saved.
    [Fact]
    public async Task The_pace_starts_afresh_after_a_seek_that_comes_at_any_moment()
    {
        for (var round = 0; round < 500; round++)
        {
            var transport = new Transport(speed: 1e6, new PlayRequest());
            var asking = Task.Run(() => transport.Ask(new PlayRequest(Position: 10)));
            while (!transport.IsSeekingAt(0))
                transport.Wait(0, CancellationToken.None);
            Assert.True(transport.Wait(10, CancellationToken.None));
            await asking;
        }
    }

    [Fact]
    public async Task A_calibration_cannot_be_paused()
    {
        await desk.Ask("run", new { draft = new { text = Text, input = "sim:ssvep" }, purpose = "calibrate" });
        Assert.Contains("Only a recording", await desk.Refusal("play", new { isPaused = true }));
    }

    private static double PositionOf(JsonNode view) => (double)view["playback"]!["position"]!;

    private async Task<JsonNode> Seek(double position)
    {
        await desk.Ask("play", new { isPaused = true, position });
        return await Sought();
    }

    private Task<JsonNode> Sought() =>
        desk.Until("view", new { node = "slow" }, view => !(bool)view["playback"]!["isSeeking"]!);
}
