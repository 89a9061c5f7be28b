using CsCheck;

namespace SignalFlow.Formats.Tests;

public sealed class DamageTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("out.edf")]
    [InlineData("out.bdf")]
    [InlineData("out.xdf")]
    [InlineData("out.csv")]
    [InlineData("nested.mat")]
    [InlineData("nested-plain.mat")]
    [InlineData("v73.mat")]
    [InlineData("epochs.set")]
    [InlineData("short_raw.fif")]
    [InlineData("formats/mne-testing/test_1ch.gdf")]
    [InlineData("formats/edf-mne/test_uneven_samp.edf")]
    [InlineData("formats/xdf/minimal.xdf")]
    [InlineData("formats/brainvision/test_old_layout_latin1_software_filter.vhdr")]
    public void A_cut_or_corrupted_file_gives_a_result_or_a_clear_error(string name)
    {
        var original =
            name.Contains('/') ? Needs.Shared($"data/{name}")
            : name.StartsWith("out", StringComparison.Ordinal)
                ? Loaded.Simulated(9, 40, 20, [new(3, "cue")], (20, 1)).Save(folder[name])
            : files[name];
        if (File.Exists(Path.ChangeExtension(original, ".eeg")))
            File.Copy(Path.ChangeExtension(original, ".eeg"), folder["damaged.eeg"]);
        var whole = File.ReadAllBytes(original);
        var options = name.StartsWith("nested", StringComparison.Ordinal)
            ? new ReadOptions { Data = "ft.trial", Labels = ["ft.kind"] }
            : new ReadOptions();
        Assert.NotEmpty(Loaded.From(original, options).Samples);

        // Headers come first, and most of what can go wrong is in them.
        var places = Gen.OneOf(Gen.Int[0, Math.Min(whole.Length, 700) - 1], Gen.Int[0, whole.Length - 1]);
        var values = Gen.OneOf(
            Gen.Byte,
            Gen.OneOf<byte>(0, 1, 0x7F, 0x80, 0xFF, (byte)'9', (byte)'-', (byte)'e', (byte)'"', (byte)'\n', (byte)',')
        );
        var cuts = Gen.OneOf(Gen.Const(whole.Length), Gen.Const(whole.Length), Gen.Int[0, whole.Length]);
        Gen.Select(Gen.Select(places, values).Array[0, 5], cuts)
            .Check(400, (changes, length) =>
            {
                var bytes = whole.ToArray();
                foreach (var (at, value) in changes)
                    bytes[at] = value;
                var path = folder.Write("damaged" + Path.GetExtension(name), bytes[..length]);
                var before = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    Recordings.Describe(path);
                    using var source = Recordings.Open(path, options);
                    while (source.TryRead(64, out var block))
                        Assert.True(block.SampleCount > 0 && double.IsFinite(block.Times.Span[^1]));
                }
                catch (SignalFlowException e)
                {
                    Assert.Contains("damaged.", e.Message);
                }
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
            });
    }
}
