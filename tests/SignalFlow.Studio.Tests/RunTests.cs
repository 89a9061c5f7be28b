using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Studio.Tests;

public sealed class RunTests : IDisposable
{
    private const string Decoder = """
        "trials": { "type": "epoch", "in": "eeg", "length": 1 },
        "scores": { "type": "cca", "in": "trials", "frequencies": [8.57, 10, 12, 15] },
        "choice": { "type": "argmax", "in": "scores" }
        """;

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task It_shows_the_decisions_that_the_library_gives()
    {
        var text = Desk.Graph("\"input\": \"sim:ssvep,trials=8\"", Decoder);
        var graph = Graph.Parse(text, BuiltInNodes.Catalog);
        using var source = graph.OpenInput();
        using var run = graph.Bind(source.Info).Start();
        var expected = new List<Decision>();
        run.Observe<Decision>("choice").Subscribe(expected.Add);
        await run.ReadAsync(source);

        var items = (await desk.RunToEnd(new { text }, "choice"))["output"]!["items"]!.AsArray();
        Assert.Equal(8, items.Count);
        Assert.Equal(expected.Select(decision => decision.Label), items.Select(item => (string?)item!["label"]));
        Assert.Equal(
            expected.SelectMany(decision => decision.Scores.ToArray()),
            items.SelectMany(item => item!["values"]!.AsArray().GetValues<double>())
        );
    }

    [Fact]
    public async Task An_untrained_graph_runs_as_far_as_it_can()
    {
        var view = await desk.RunToEnd(
            new { text = Desk.Graph("\"input\": \"sim:ssvep,trials=2\"", Decoder.Replace("argmax", "lda")) },
            "scores"
        );
        Assert.Equal(2, (int)view["output"]!["cursor"]!);
        Assert.Contains("choice cannot run", (string?)view["warnings"]![0]);
    }

    [Fact]
    public async Task An_output_never_replaces_the_input()
    {
        desk.Write("a.csv", "time,Oz\n0,1\n0.004,2\n");
        var text = Desk.Graph("\"input\": \"a.csv\"", """ "out": { "type": "output", "in": "eeg", "to": "a.csv" }""");
        Assert.Contains("also an input", await desk.Refusal("run", new { draft = new { text } }));
    }

    [Fact]
    public async Task A_page_that_never_reads_its_answers_does_not_hold_the_run_up()
    {
        await desk.Ask(
            "run",
            new
            {
                draft = new { text = Desk.Graph("\"input\": \"sim:ssvep,channels=64,rate=1000,trials=1000\"") },
                speed = 0,
            }
        );
        var start = await desk.Until("view", new { }, view => (double?)view["progress"]?["seconds"] > 12);

        // Megabytes of answers, far more than the connection can buffer.
        var address = desk.Server.Address;
        using var stuck = new TcpClient(address.Host, address.Port) { ReceiveBufferSize = 1024 };
        var request =
            $"POST {address.AbsolutePath}api/view HTTP/1.1\r\nHost: {address.Authority}\r\nContent-Length: "
            + $"14\r\n\r\n{{\"node\":\"eeg\"}}";
        stuck.Client.Send(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(request, 20))));
        var later = await desk.Until("view", new { }, view =>
            stuck.Available > 0 && (double)view["progress"]!["elapsed"]! > (double)start["progress"]!["elapsed"]! + 1
        );
        await desk.Until("view", new { }, view =>
            (double)view["progress"]!["seconds"]! > (double)later["progress"]!["seconds"]!
        );
        Assert.Equal("ended", (string?)(await desk.Ask("stop"))["state"]);
    }

    [Fact]
    public async Task Early_and_late_cues_are_saved_once_at_the_samples_of_their_times()
    {
        await desk.Ask(
            "run",
            new { draft = new { text = Desk.Graph("\"input\": \"sim:ssvep\"") }, purpose = "calibrate" }
        );
        await desk.Until("view", new { }, view => (double?)view["progress"]?["seconds"] > 0.5);
        var now = LslClock.Now;
        await desk.Ask("cue", new { time = now - 0.25, marker = "late" });
        await desk.Ask("cue", new { time = now - 0.25, marker = "late" });
        await desk.Ask("cue", new { time = now + 0.75, marker = "early" });
        Assert.Contains("too far", await desk.Refusal("cue", new { time = now + 1000 }));
        await desk.Until("view", new { node = "eeg" }, view => view["output"]!["marks"]!.AsArray().Count == 2);

        var path = (string)(await desk.Ask("stop"))["recording"]!;
        using var recording = Recordings.Open(desk[path], new ReadOptions());
        var markers = new List<Marker>();
        while (recording.TryRead(4096, out var block))
            markers.AddRange(block.Markers.Span);
        Assert.Equal(["late", "early"], markers.Select(marker => marker.Text));
        Assert.Equal(256, markers[1].Sample - markers[0].Sample);
    }

    [Fact]
    public async Task A_calibration_without_cues_leaves_no_file()
    {
        await desk.Ask(
            "run",
            new { draft = new { text = Desk.Graph("\"input\": \"sim:ssvep\"") }, purpose = "calibrate" }
        );
        await desk.Until("view", new { }, view => view["progress"] is not null);
        Assert.Null((await desk.Ask("stop"))["recording"]);
        Assert.Empty(Directory.GetFiles(desk[""], "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_probe_gives_what_came_after_the_cursor_and_allocates_nothing_to_keep_it()
    {
        var probe = new SignalProbe(new SignalInfo(1e6, ["a", "b"]), maxValues: 20);
        var block = new SignalBlock
        {
            Samples = Enumerable.Range(0, 14).Select(value => (double)value).ToArray(),
            Times = new double[7],
        };
        probe.Take(block);
        Assert.Equal(0, Allocation.Least(TakeLater));

        void TakeLater()
        {
            Thread.Sleep(1);
            probe.Take(block);
        }
        float[] Since(long cursor) =>
            MemoryMarshal.Cast<byte, float>(probe.Look(cursor, withSpectrum: false).Samples).ToArray();
        Assert.Equal([10, 11, 12, 13], Since(26));
        Assert.Equal([8, 9, 10, 11, 12, 13, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13], Since(0));
        Assert.Empty(Since(99));
    }

    [Fact]
    public void Channels_are_judged_by_their_size_their_rails_and_their_hum()
    {
        (Health Health, Func<double, double> At)[] channels =
        [
            (Health.Good, t => 5000 + Sine(10, 20, t) + Sine(50, 5, t)),
            (Health.Flat, _ => 3),
            (Health.Railed, _ => 187_500),
            (Health.Railed, t => Math.Min(100, Sine(3, 200, t))),
            (Health.Mains, t => Sine(10, 20, t) + Sine(60, 50, t)),
            (Health.Missing, t => t == 1 ? double.NaN : Sine(10, 20, t)),
        ];
        var signal = new SignalInfo(
            250,
            channels.Select((_, c) => new ChannelInfo($"{c}") { Unit = Units.Microvolts })
        );
        var judged = ChannelQuality.Judge(
            [.. Enumerable.Range(0, 500).SelectMany(t => channels.Select(channel => channel.At(t / 250.0)))],
            signal
        )!;

        Assert.Equal(channels.Select(channel => channel.Health), judged.Select(channel => channel.Health));
        Assert.Equal(20 / Math.Sqrt(2), judged[0].Rms, 0.01);
        Assert.Equal(50 / Math.Sqrt(2), judged[4].Mains, 0.01);

        static double Sine(double hertz, double size, double time) => size * double.SinPi(2 * hertz * time);
    }
}
