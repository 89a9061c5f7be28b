namespace SignalFlow.Formats.Tests;

public class AgreementWithMneTests
{
    [Theory]
    [InlineData("*.gdf")]
    [InlineData("*.edf")]
    [InlineData("*.bdf")]
    [InlineData("*.vhdr")]
    [InlineData("*.set")]
    [InlineData("*.fif")]
    public void Every_shared_recording_has_the_samples_names_rate_and_markers_that_MNE_finds(string pattern)
    {
        // The MAT 7.3 sample comes without its .fdt, and has a test of its own.
        var paths = Directory
            .GetFiles(Needs.Shared("data"), pattern, SearchOption.AllDirectories)
            .Where(path => Recordings.IsRecording(path) && Path.GetFileName(path) != "test_raw_h5.set")
            .Order()
            .ToArray();
        Assert.NotEmpty(paths);
        foreach (var (path, mne) in paths.Zip(Loaded.ByMne(paths)))
        {
            // MNE takes only a channel named Status or Trigger for one, and that only in some formats.
            var ours = Loaded.From(path, new ReadOptions { Trigger = pattern == "*.edf" ? "none" : null });
            Assert.Equal(mne.Info.Rate, ours.Info.Rate, 1e-9);
            Assert.Equal(
                mne.Markers.Select(marker => Comparable(marker, pattern)),
                ours.Markers.Select(marker => Comparable(marker, pattern))
            );
            if (!ours.Warnings.Contains("Several channels are named"))
                Assert.Equal(mne.Names, ours.Names);
            for (var c = 0; c < ours.Names.Length; c++)
            {
                // MNE resamples slower channels in the frequency domain; the EDF tests cover those.
                if (
                    ours
                        .Warnings.Split('\n')
                        .Any(warning => warning.Contains("interpolated") && warning.Contains(ours.Names[c]))
                )
                    continue;
                var isStatus = ours.Names[c] == "Status";
                var expected = isStatus
                    ? [.. mne.Channel(c).Select(value => (double)((long)value & 0xFFFF))]
                    : mne.Channel(c);
                var actual = isStatus ? ours.Channel(c) : ours.InSiUnits(c);
                Loaded.AssertClose(expected, actual, 1e-7 * expected.Max(Math.Abs), $"{path} {ours.Names[c]}");
            }
        }
    }

    // MNE puts the type of a BrainVision marker before its text, and prints numeric EEGLAB types with every digit.
    private static Marker Comparable(Marker marker, string pattern) =>
        pattern switch
        {
            "*.vhdr" => marker with { Text = marker.Text.Split('/', StringSplitOptions.RemoveEmptyEntries)[^1] },
            "*.set" when Numbers.TryParse(marker.Text, out var code) => marker with { Text = Numbers.Label(code) },
            _ => marker,
        };
}
