using SignalFlow.Cli;

namespace SignalFlow.Tests;

public sealed class LiveOutputTests : IDisposable
{
    private const int Rate = 100;

    // Some on time, some late, two for one sample, a repeat, and more than an EDF record first has room for.
    private static readonly (int SentAt, Marker Marker)[] Cues =
    [
        (0, new(3, "first")),
        (100, new(100, "on time")),
        (130, new(100, "µ \"late\"")),
        (140, new(101, "7")),
        (150, new(102, "7")),
        (400, new(0, "very late")),
        .. Enumerable.Range(0, 40).Select(n => (500, new Marker(450 + n, $"one of a burst of markers, {n}"))),
    ];

    private readonly TempFolder folder = new();

    public static TheoryData<string> Formats => [.. Written.Formats];

    private static Marker[] Markers => [.. Cues.Select(cue => cue.Marker).OrderBy(marker => marker.Sample)];

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Formats))]
    public async Task A_run_that_fails_leaves_its_signal_and_markers_under_the_name_given(string format)
    {
        var path = folder.Write($"out.{format}", "old");
        var warnings = await Run(path, new Headset(1000) { AtEnd = Unplug }, fails: true);
        var written = Written.Read(Assert.Single(Directory.GetFiles(folder.Root)));
        Assert.Equal(1000, written.Values.Length);
        written.AssertStartOf(Drifting, path);
        Assert.Equal(Markers, written.Markers);
        Assert.Equal(format == "xdf" ? [SignalFlow.Formats.XdfChunks.CutShort] : [], written.Warnings);
        Assert.Equal([$"{path} holds the results up to the failure."], warnings);
    }

    [Theory, MemberData(nameof(Formats))]
    public async Task The_finished_file_is_that_of_a_recording_with_its_markers_on_time(string format)
    {
        var path = folder[$"out.{format}"];
        var expected = await Run(path, new Headset(1010) { IsRecording = true });
        var bytes = File.ReadAllBytes(path);
        Assert.Equal(expected, await Run(path, new Headset(1010)));
        Assert.Equal(bytes, File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Theory, MemberData(nameof(Formats))]
    public async Task A_run_that_gives_nothing_leaves_the_old_file(string format)
    {
        var path = folder.Write($"out.{format}", "old");
        Assert.Contains("was left as it was", Assert.Single(await Run(path, new Headset(0))));
        await Run(path, new Headset(0) { AtEnd = Unplug }, fails: true);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Theory, InlineData("jsonl"), InlineData("edf")]
    public async Task A_file_that_is_deleted_during_the_run_still_appears_whole(string format)
    {
        var path = folder[$"out.{format}"];
        await Run(path, new Headset(2000) { AtEnd = () => File.Delete(path) });
        Assert.Equal(2000, Written.Read(path).Values.Length);
    }

    [Fact]
    public async Task Rows_go_to_a_spare_name_while_their_own_cannot_be_taken()
    {
        var path = folder["out.jsonl"];
        var headset = new Headset(2000)
        {
            AtStart = () => Directory.CreateDirectory(path),
            AtEnd = () => Directory.Delete(path),
        };
        Assert.Contains("out.new.jsonl", Assert.Single(await Run(path, headset)));
        Assert.Equal(2000, Written.Read(path).Values.Length);
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public async Task A_long_EDF_file_is_rebuilt_in_parts_when_the_signal_outgrows_its_range()
    {
        static double Jumping(int n) => Math.Sin(n) * (n < 10_000 ? 10 : 5000);
        await Run(folder["out.edf"], new Headset(10_500, 256) { Signal = Jumping, AtEnd = Unplug }, fails: true);
        var written = Written.Read(Assert.Single(Directory.GetFiles(folder.Root)));
        Assert.Equal(10_500, written.Values.Length);
        written.AssertStartOf(Jumping, "out.edf");
        Assert.Equal(Markers, written.Markers);
    }

    [Fact]
    public async Task Whole_numbers_stay_exact_in_a_partial_EDF_file()
    {
        static double Codes(int n) => n % 50 == 7 ? 60 * n : 0;
        await Run(folder["out.edf"], new Headset(1000) { Signal = Codes, AtEnd = Unplug }, fails: true);
        Assert.Equal(Enumerable.Range(0, 1000).Select(Codes), Written.Read(folder["out.edf"]).Values);
    }

    [Theory, InlineData(null, true), InlineData(1, false), InlineData(3, false), InlineData(4, true)]
    public void A_recording_is_read_ahead_only_with_threads_to_spare(int? threads, bool readsAhead)
    {
        using var recording = TestSignal.Of(100, ["Oz"], 100, (t, _) => t).AsSource();
        using var playback = new Playback(SourceSet.Of(recording), null, [], isPiped: false);
        Assert.Equal(readsAhead, playback.Reading(null, threads, null, default).ReadsAhead);
    }

    [Fact]
    public async Task Printed_JSON_says_where_each_late_marker_belongs()
    {
        using var headset = new Headset(1000);
        using var text = new StringWriter();
        var bound = Rig.Chain().Bind(headset.Info);
        using var run = bound.Start();
        using var playback = new Playback(SourceSet.Of(headset), null, [], isPiped: false);
        var printer = new ResultPrinter(text, bound, run, ["eeg"], json: true, playback, isPublishing: false);
        await run.ReadAsync(headset);
        printer.Finish();

        var lines = new Outcome(0, text.ToString(), "").JsonLines();
        Assert.Equal(1000, lines.Length);
        Assert.Null(lines[100]["lateMarkers"]);
        Assert.Equal("7", (string?)lines[140]["marker"]);
        Assert.Equal("""[{"text":"7","time":1.01,"samplesAgo":39}]""", lines[140]["lateMarkers"]!.ToJsonString());
        Assert.Equal(44, lines.Sum(line => line["lateMarkers"]?.AsArray().Count ?? 0));
        Assert.Contains("(44 markers)", Assert.Single(run.Warnings));
    }

    private static double Drifting(int n) => 20 * Math.Sin(n) + 0.003 * n * n;

    private static void Unplug() => throw new SignalFlowException("The headset was unplugged.");

    private static async Task<string[]> Run(string path, Headset headset, bool fails = false)
    {
        var run = Rig.Chain(new Output { To = path }).Bind(headset.Info).Start();
        using (run)
        {
            if (fails)
                Assert.Contains("unplugged", (await Record.ExceptionAsync(() => run.ReadAsync(headset)))?.Message);
            else
                await run.ReadAsync(headset);
        }
        return [.. run.Warnings];
    }

    /// <summary>Gives blocks of ten samples. The cues that are late for a block come first, in an empty one.</summary>
    private sealed class Headset(int length, int channels = 1) : SignalSource
    {
        private int next;
        private bool hasSentLateCues;

        public override string Name => "headset";

        public override SignalInfo Info { get; } =
            new(Rate, Enumerable.Range(1, channels).Select(c => new ChannelInfo($"E{c}") { Unit = "uV" }));

        public override bool IsLive => !IsRecording;

        public bool IsRecording { get; init; }

        public Func<int, double> Signal { get; init; } = Drifting;

        public Action? AtStart { get; init; }

        public Action? AtEnd { get; init; }

        public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
        {
            block = new SignalBlock { FirstSample = next };
            if (next == length)
            {
                AtEnd?.Invoke();
                return false;
            }
            if (next == 0)
                AtStart?.Invoke();
            Marker[] due = IsRecording
                ? [.. Markers.Where(marker => marker.Sample / 10 == next / 10)]
                : [.. Cues.Where(cue => cue.SentAt == next).Select(cue => cue.Marker)];
            if (IsLive && next == 140 && !hasSentLateCues)
            {
                hasSentLateCues = true;
                block = block with { Markers = due };
                return true;
            }
            int[] samples = [.. Enumerable.Range(next, 10)];
            block = block with
            {
                Samples = samples.SelectMany(n => Enumerable.Repeat(Signal(n), channels)).ToArray(),
                Times = samples.Select(n => (double)n / Rate).ToArray(),
                Markers = IsLive && next == 140 ? default : due,
            };
            next += 10;
            return true;
        }
    }
}
