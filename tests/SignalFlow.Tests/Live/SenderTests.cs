using SignalFlow.Formats;
using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

/// <summary>Senders that stamp and mark as common programs do. Each is read live and from its recording.</summary>
public sealed class SenderTests : IDisposable
{
    private const int Length = 200;
    private static readonly Marker[] Cues = [new(120, "10"), new(140, "10"), new(160, "15"), new(180, "15")];

    private readonly LiveLab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("muse", null)]
    [InlineData("muse-both", null)]
    [InlineData("unix-cues", null)]
    [InlineData("openvibe", "\"Amp\" is not stamped with the LSL clock")]
    [InlineData("openvibe-both", null)]
    [InlineData("emotiv-cues", "come from \"Cues\", and not from the trigger channel \"Markers\"")]
    [InlineData("silent-cues", null)]
    [InlineData("unity", null)]
    [InlineData("rated-cues", null)]
    [InlineData("three-part-cues", null)]
    [InlineData("delayed", null)]
    public async Task Cues_land_on_their_samples_live_and_in_the_recording(string kind, string? warning)
    {
        var hasTrigger = kind is "emotiv-cues" or "silent-cues";
        var eeg = lab.Outlet(
            new("Amp", "EEG", 2, Rate, LslFormat.Double64, "amp", [new("Oz"), new(hasTrigger ? "Markers" : "Cz")])
        );
        var cues = lab.Outlet(
            kind switch
            {
                "unity" => new("Cues", "LSL_Marker_Strings", 1, 0, LslFormat.String, "cues"),
                "rated-cues" => new("Cues", "Markers", 1, 100, LslFormat.Int32, "cues"),
                "three-part-cues" => new("Cues", "Markers", 3, 0, LslFormat.Double64, "cues"),
                _ => new("Cues", "Markers", 1, 0, LslFormat.String, "cues"),
            }
        );
        var settings = new Source
        {
            MarkerChannel = kind == "three-part-cues" ? "2" : null,
            Delay = kind == "delayed" ? 0.05 : null,
        };
        var source = lab.Open(settings, new() { WantsCues = true });
        var recording = lab.Own(new LabRecording(lab));
        Until(() => eeg.ConsumerCount == 2 && cues.ConsumerCount == 2);
        var reading = Background.RunAsync(() => lab.Read(source, Length + 50, Cues.Length), lab.Deadline);
        Send(kind, eeg, cues);
        var live = await reading;
        var expected = Length + 50 + (kind == "silent-cues" ? 0 : Cues.Length);
        var path = await recording.FinishAt(expected);

        using var file = Recordings.Open(path, settings.ReadOptions);
        foreach (var (blocks, warnings) in new[] { (live, source.Warnings), (lab.Read(file), file.Warnings) })
        {
            Assert.Equal(Cues.Select(cue => cue.Text), blocks.Markers().Select(marker => marker.Text));
            // A clock that is measured by arrival is as late as a busy machine makes it.
            foreach (var (cue, marker) in Cues.Zip(blocks.Markers()))
                Assert.InRange(cue.Sample - marker.Sample, 0, kind == "openvibe" ? 3 : 0);
            var said = warnings.Where(text => text.Contains("clock") || text.Contains("arkers")).ToList();
            if (warning is null)
                Assert.Empty(said);
            else
                Assert.Contains(warning, Assert.Single(said));
        }
        Assert.Equal(
            kind == "silent-cues" ? 1 : 2,
            Recordings.Describe(path).Count(line => !line.Contains(" 0 samples"))
        );
    }

    [Fact]
    public void Every_marker_stream_is_taken_as_in_a_recording_but_no_published_result()
    {
        var eeg = lab.Eeg();
        var cues = lab.Markers();
        var results = lab.Outlet(new("Bci", "Decisions", 1, 0, LslFormat.String, "bci"));
        var source = lab.Open(options: new() { WantsCues = true });
        var keys = lab.Outlet(new("Keys", "Keyboard", 1, 0, LslFormat.String, "keys"));
        Assert.True(keys.WaitForConsumers(Patience, lab.Deadline));
        var start = LslClock.Now;
        cues.Push(["go"], start + 0.02);
        keys.Push(["space"], start + 0.05);
        Push(eeg, 0, 10, n => start + n / Rate);
        Assert.Equal([new(2, "go"), new Marker(5, "space")], lab.Read(source, 10, 2).Markers().OrderBy(m => m.Sample));
        Assert.Equal(0, results.ConsumerCount);
    }

    [Fact]
    public void A_marker_channel_that_is_not_there_is_refused_at_once()
    {
        lab.Eeg();
        lab.Outlet(new("Cues", "Markers", 3, 0, LslFormat.Double64, "cues"));
        var error = Assert.Throws<SignalFlowException>(() =>
            lab.Open(new Source { MarkerChannel = "code" }, new() { WantsCues = true })
        );
        Assert.Contains("a number from 1 to 3", error.Message);
    }

    private static void Send(string kind, LslOutlet eeg, LslOutlet cues)
    {
        var start = LslClock.Now;
        var unix = UnixTime.Now - LslClock.Now;
        // Far from the LSL clock, however lately the machine was started.
        var own = start < 1000 ? 5000 : -start + 0.001;
        var samplesShift = kind switch
        {
            "muse" or "muse-both" => unix,
            "openvibe" or "openvibe-both" => own,
            "delayed" => 0.05,
            _ => 0,
        };
        var cuesShift = kind switch
        {
            "muse-both" or "unix-cues" => unix,
            "openvibe-both" => own,
            _ => 0,
        };
        for (var n = 0; n < Length + 50; n++)
        {
            var time = start + n / Rate;
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, time + 0.001 - LslClock.Now)));
            var text = Array.Find(Cues, cue => cue.Sample == n).Text;
            var code = LabelOrder.Number(text) ?? 0;
            eeg.Push<double>(
                [Math.Sin(n), kind is "emotiv-cues" or "silent-cues" ? code : Math.Cos(n)],
                time + samplesShift
            );
            if (text is null || kind == "silent-cues")
                continue;
            if (cues.Info.Format == LslFormat.String)
                cues.Push([text], time + cuesShift);
            else
                cues.Push<double>(kind == "three-part-cues" ? [UnixTime.Now, code, UnixTime.Now] : [code], time);
        }
    }
}
