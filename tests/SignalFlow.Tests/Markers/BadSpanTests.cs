using SignalFlow.Formats;

namespace SignalFlow.Tests;

/// <summary>Spans that are marked as bad leave out the epochs that MNE leaves out.</summary>
public sealed class BadSpanTests(BadSpanTests.Files files) : IClassFixture<BadSpanTests.Files>, IDisposable
{
    private const int Cues = 18;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.edf")]
    [InlineData("a_raw.fif")]
    [InlineData("a.vhdr")]
    [InlineData("a.set")]
    [InlineData("sub-1_task-a_eeg.edf")]
    public void Every_format_keeps_the_epochs_that_MNE_keeps_at_any_block_size(string name)
    {
        var signal = TestSignal.Read(files[name]);
        var kept = files.Kept(name);
        Assert.Equal(6, signal.Markers.Count(Bookkeeping.IsBadSpan));
        foreach (var block in (int[])[1, 37, 100_000])
        {
            var epochs = Rig.Chain(new EpochNode { Length = 1 }).Run<Epoch>(signal, block);
            Assert.Equal(kept, Starts(epochs));
            Assert.Contains($"(BAD_) ({Cues - kept.Length} epochs)", Assert.Single(epochs.Warnings));
        }
    }

    [Theory]
    [InlineData(".edf")]
    [InlineData(".bdf")]
    [InlineData(".csv")]
    [InlineData(".xdf")]
    public void Spans_survive_conversion(string extension)
    {
        Tool.Run("convert", files["a_raw.fif"], folder["b" + extension]).Succeeded();
        var signal = TestSignal.Read(folder["b" + extension]);
        Assert.Equal(TestSignal.Read(files["a_raw.fif"]).Markers, signal.Markers);
        Assert.Equal(files.Kept("a_raw.fif"), Starts(Rig.Chain(new EpochNode { Length = 1 }).Run<Epoch>(signal)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100_000)]
    public void Spans_survive_resampling(int block)
    {
        var graph = Rig.Chain(new Resample { Rate = 256 }, new EpochNode { Length = 1 });
        Assert.Equal(files.Kept("a.edf"), Starts(graph.Run<Epoch>(TestSignal.Read(files["a.edf"]), block)));
    }

    [Fact]
    public void Windows_are_left_out_too_and_a_span_that_labels_name_is_a_cue()
    {
        var signal = TestSignal.Of(128, ["Oz"], 640, (t, _) => t % 7) with
        {
            Markers = [new(10, "bad"), new(200, "BAD_blink") { Duration = 1 }],
        };
        Assert.Equal([0, 384, 512], Starts(Rig.Chain(new Window { Length = 1 }).Run<Epoch>(signal)));
        Assert.Equal([10], Starts(Rig.Chain(new EpochNode { Length = 1 }).Run<Epoch>(signal)));
        var blinks = new EpochNode
        {
            Length = 1,
            Labels = new Dictionary<string, string> { ["BAD_blink"] = "blink" },
        };
        Assert.Equal([200], Starts(Rig.Chain(blinks).Run<Epoch>(signal)));
    }

    private static int[] Starts(Results<Epoch> epochs) =>
        [.. epochs.Items.Select(epoch => (int)Math.Round(epoch.Stamp.Start * 128))];

    /// <summary>What bad_spans.py writes.</summary>
    public sealed class Files : IDisposable
    {
        private readonly TempFolder folder = new();
        private readonly Lazy<Outcome> made;

        public Files()
        {
            string[] arguments = [Repo.File("tests/SignalFlow.Tests/Markers/bad_spans.py"), folder.Root];
            made = new(() => Child.Run(Needs.Python("mne", "scipy"), arguments));
        }

        public string this[string name]
        {
            get
            {
                made.Value.Succeeded();
                return folder[name];
            }
        }

        public int[] Kept(string name) => [.. File.ReadAllText(this[name + ".kept"]).Split(' ').Select(int.Parse)];

        public void Dispose() => folder.Dispose();
    }
}
