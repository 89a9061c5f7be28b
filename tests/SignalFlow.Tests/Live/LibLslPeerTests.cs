using SignalFlow.Lsl;
using SignalFlow.Lsl.Benchmarks;

namespace SignalFlow.Tests;

public sealed class LibLslPeerTests
{
    [Fact]
    public void A_liblsl_headset_is_decoded_and_a_liblsl_program_gets_the_decisions()
    {
        Assert.SkipWhen(LibLsl.Path is null, $"Set {LibLsl.PathVariable} to the path of liblsl.");
        using var lab = new LiveLab();
        LibLsl.Load(lab.Config.FilePath!);
        using var eeg = new NativeOutlet(new LslStreamInfo("Headset", "EEG", 8, 256, LslFormat.Float32, "headset"));
        using var cues = new NativeOutlet(new LslStreamInfo("Cues", "Markers", 1, 0, LslFormat.String, "cues"));
        var run = lab.Start(
            "run",
            "ssvep-cca",
            "--input",
            "lsl:type=EEG,timeout=60",
            "--markers",
            "lsl:type=Markers",
            "--output",
            "lsl:name=Bci",
            "--json"
        );
        using var decisions = new NativeInlet("name='Bci'");
        Assert.True(eeg.WaitForConsumers(LiveLab.Patience) && cues.WaitForConsumers(LiveLab.Patience));

        var (blocks, start) = (lab.Read(lab.Own(new Graph().OpenInput("sim:ssvep,trials=4,strength=3"))), LslClock.Now);
        foreach (var marker in blocks.Markers())
            cues.PushStrings([marker.Text], start + marker.Sample / 256.0);
        foreach (var block in blocks)
            eeg.Push([.. block.Samples.ToArray().Select(value => (float)value)], start + block.Times.Span[^1]);
        var label = new string[1];
        foreach (var marker in blocks.Markers())
        {
            // The last sample of an epoch of 3 s that starts 38 samples after its cue.
            Assert.Equal(start + (marker.Sample + 38 + 767) / 256.0, decisions.PullStrings(label), 1e-3);
            Assert.Equal(marker.Text, label[0]);
        }
        LiveLab.Interrupt(run);
        Assert.Equal(4, Child.Finish(run).JsonLines().Length);
    }
}
