using System.Text.RegularExpressions;
using SignalFlow.Formats;
using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

public sealed class OneClockTests : IDisposable
{
    private const Faults Jumps = Faults.WildStamps | Faults.Excursion | Faults.StepBack | Faults.Gap;

    private readonly LiveLab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(Faults.None)]
    [InlineData(Faults.Drift)]
    [InlineData(Faults.LostSingles)]
    [InlineData(Faults.LostPackets | Faults.Drift)]
    [InlineData(Faults.LostSingles | Faults.LostPackets | Faults.Drift)]
    [InlineData(Faults.Stalls | Faults.Drift)]
    [InlineData(Jumps)]
    [InlineData(Jumps | Faults.Drift | Faults.LostSingles)]
    [InlineData(Jumps | Faults.Drift | Faults.LostPackets)]
    [InlineData(Faults.Jitter | Faults.Drift, 3)]
    [InlineData(Faults.Jitter | Faults.Drift | Faults.Stalls, 3)]
    [InlineData(Faults.Jitter | Faults.Drift | Faults.LostPackets, 3)]
    [InlineData(Faults.Jitter | Faults.Drift | Faults.Stalls | Jumps, 4)]
    [InlineData(Faults.Jitter | Faults.Drift | Faults.Stalls | Faults.LostPackets, 16)]
    [InlineData(Faults.Jitter | Faults.Drift | Faults.LostSingles, 16)]
    public void Markers_find_their_samples_and_losses_are_counted(Faults faults, int mostOff = 1)
    {
        var failures = new List<string>();
        for (var seed = 0; seed < 25; seed++)
        {
            var headset = new Headset(seed, faults);
            using var source = Recordings.Open(headset.Save(lab.Folder["made.xdf"]));
            var blocks = lab.Read(source);
            var errors = Headset.Errors(blocks);
            var warnings = string.Join(' ', source.Warnings);
            var filled = LabelOrder.Number(Regex.Match(warnings, @"radio link \((\d+) sample").Groups[1].Value) ?? 0;
            var jitters = faults.HasFlag(Faults.Jitter);
            var hidesLosses = jitters && faults.HasFlag(Faults.LostSingles);
            var isRight =
                (!hidesLosses || warnings.Contains("fewer samples"))
                && errors.Length == headset.Cues.Count
                && errors.Max() <= mostOff
                && blocks.Starts().Length == (faults.HasFlag(Faults.Gap) ? 2 : 1)
                && (hidesLosses || Math.Abs(filled - headset.Lost) <= (jitters ? 0.05 * headset.Lost : 0));
            if (!isRight)
                failures.Add(
                    $"seed {seed}: {errors.Length} of {headset.Cues.Count} cues, up to {errors.Max()} off "
                        + $"at {blocks.Markers()[errors.IndexOf(errors.Max())].Text}, "
                        + $"{blocks.Starts().Length} segments, {filled} of {headset.Lost} filled"
                );
        }
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public async Task A_live_run_gets_the_samples_segments_and_markers_of_its_recording(int seed)
    {
        var random = new Random(seed);
        var isExact = seed % 2 == 0;
        var all = Enum.GetValues<Faults>().Aggregate((a, b) => a | b);
        var faults = seed <= 2 ? all : all & (Faults)random.Next();
        faults = isExact ? faults & ~(Faults.Jitter | Faults.Stalls) : faults | Faults.Jitter;
        var headset = new Headset(seed, faults);
        var eeg = lab.Outlet(Headset.Info);
        var cues = lab.Markers();
        var source = lab.Open(options: new() { WantsCues = true });
        var recording = lab.Own(new LabRecording(lab));
        Until(() => eeg.ConsumerCount == 2 && cues.ConsumerCount == 2);

        // Chunks of any size, and each cue up to two seconds before or after its sample.
        var start = LslClock.Now;
        var due = new Queue<(double Time, string Text)>(headset.Cues);
        for (var sent = 0; sent < headset.Stamps.Count; )
        {
            var count = Math.Min(random.Next(1, 200), headset.Stamps.Count - sent);
            eeg.Push<double>(
                [.. headset.Values.GetRange(2 * sent, 2 * count)],
                [.. headset.Stamps.GetRange(sent, count).Select(stamp => start + stamp)]
            );
            sent += count;
            var now = headset.Values[2 * sent - 2] / Headset.Rate + 4 * random.NextDouble() - 2;
            while (due.TryPeek(out var cue) && (cue.Time < now || sent == headset.Stamps.Count))
                cues.Push([due.Dequeue().Text], start + cue.Time);
        }
        var path = await recording.FinishAt(headset.Stamps.Count + headset.Cues.Count);
        eeg.Dispose();

        using var file = Recordings.Open(path);
        var recorded = lab.Read(file);
        var live = lab.Read(source, file.SampleCount!.Value, recorded.Markers().Length);
        Assert.Equal(recorded.Values(), live.Values());
        Assert.Equal(recorded.Starts(), live.Starts());
        Assert.Equal(recorded.Markers(), live.Markers());
        Assert.Equal(headset.Cues.Count, live.Markers().Length);
        Assert.Subset(source.Warnings.ToHashSet(), file.Warnings.Where(text => text.Contains("Amp")).ToHashSet());
        if (isExact)
            Assert.InRange(Headset.Errors(live).Max(), 0, 1);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.02, 0)]
    [InlineData(0.001, 0.002)]
    [InlineData(-0.005, 0.005)]
    [InlineData(0.0001, 0.008)]
    [InlineData(0.07, 0.001)]
    public void Jitter_to_both_sides_and_a_wrong_rate_are_no_loss(double drift, double jitter)
    {
        var warnings = new WarningLog();
        var clock = new StampClock(250, "it", warnings);
        var random = new Random(1);
        double TrueTime(long sample) => 5000 + sample / (250 * (1 + drift));
        for (var first = 0; first < 75_000; first += 10)
        {
            var error = jitter * (2 * random.NextDouble() - 1);
            for (var n = first; n < first + 10; n++)
                clock.Add(TrueTime(n) + error);
        }
        clock.Flush();
        // A slow clock cannot be told from losses that jitter hides.
        if (drift < 0)
            Assert.Contains("Either its clock is slow", Assert.Single(warnings));
        else
            Assert.Empty(warnings);
        for (var n = 2500; n < 75_000; n += 499)
            Assert.Equal(n, clock.Times.SampleAt(TrueTime(n), out _));
    }

    [Fact]
    public void Even_stamps_are_settled_at_once()
    {
        var clock = new StampClock(250, "it", new WarningLog());
        for (var n = 0; n < 5000; n++)
        {
            clock.Add(1.7e9 + n / 251.0, counter: n % 256);
            Assert.Equal(n + 1, clock.Times.Count);
        }
    }
}
