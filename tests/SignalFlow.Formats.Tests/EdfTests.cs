using System.Text;

namespace SignalFlow.Formats.Tests;

public sealed class EdfTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_record_count_of_minus_one_is_taken_from_the_length()
    {
        var read = Loaded.From(Edf(count: "-1"));
        Assert.Equal(12, read.Times.Length);
        Assert.Contains("no record count", read.Warnings);
    }

    [Fact]
    public void A_cut_record_is_dropped_with_a_warning()
    {
        var read = Loaded.From(folder.Write("cut.edf", File.ReadAllBytes(Edf())[..^5]));
        Assert.Equal(8, read.Times.Length);
        Assert.Contains("2 of its 3 records", read.Warnings);
    }

    [Theory]
    [InlineData("6")]
    [InlineData("3600")]
    public void A_file_that_was_cut_between_records_opens_with_what_it_holds(string count)
    {
        var read = Loaded.From(Edf(count: count));
        Assert.Equal(12, read.Times.Length);
        Assert.Contains($"3 of its {count} records", read.Warnings);
    }

    [Fact]
    public void A_count_beyond_all_belief_is_refused() =>
        Assert.Contains("claims 99999999 records", Loaded.Error(Edf(count: "99999999")));

    [Fact]
    public void Annotations_in_a_legacy_code_page_are_read_with_a_warning()
    {
        var read = Loaded.From(
            Edf(lists: ["+0\u0014\u0014\0+0.5\u00151\u0014Öffnen\u0014zu\u0014", "+1\u0014\u0014", "+2\u0014\u0014"])
        );
        Assert.Equal([new(2, "Öffnen"), new Marker(2, "zu")], read.Markers);
        Assert.Contains("not UTF-8", read.Warnings);
    }

    [Fact]
    public void Gaps_between_records_start_segments_and_markers_keep_their_samples()
    {
        var read = Loaded.From(
            Edf(
                kind: "EDF+D",
                lists: ["+0\u0014\u0014\0+10.25\u0014go\u0014", "+1\u0014\u0014\0+5\u0014lost\u0014", "+10\u0014\u0014"]
            )
        );
        Assert.Equal([0, 8], read.Starts);
        Assert.Equal([1.75, 10, 10.25], read.Times[7..10]);
        Assert.Equal([new Marker(9, "go")], read.Markers);
        Assert.Contains("1 marker", read.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void A_slower_channel_is_interpolated_across_records(int block)
    {
        var read = Loaded.From(Edf(), block: block);
        Assert.Equal(Enumerable.Range(0, 12).Select(t => t / 2.0), read.Channel(0));
        Assert.Equal([0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 50], read.Channel(1));
    }

    [Fact]
    public void Equal_digital_limits_and_duplicate_names_open_with_warnings()
    {
        var read = Loaded.From(Edf(digitalMax: "-100", second: "EEG Oz-REF"));
        Assert.Equal(["EEG Oz-REF", "EEG Oz-REF-2"], read.Names);
        Assert.Equal(11, read.Channel(0)[^1]);
        Assert.Contains("unscaled", read.Warnings);
        Assert.Contains("Several channels", read.Warnings);
    }

    [Fact]
    public void Any_channel_can_be_the_trigger_by_its_bare_name()
    {
        var read = Loaded.From(Edf(), new ReadOptions { Trigger = "oz" });
        Assert.Equal([new(1, "0.5"), new Marker(2, "1")], read.Markers[..2]);
        Assert.Equal(ChannelKind.Trigger, read.Info.Channels[0].Kind);
        Assert.Contains("\"trigger\"", Loaded.Error(Edf(), new ReadOptions { Trigger = "nothing" }));
    }

    [Fact]
    public void Content_decides_over_a_wrong_extension() =>
        Assert.Equal(4, Loaded.From(folder.Write("renamed.BDF", File.ReadAllBytes(Edf()))).Info.Rate);

    [Fact]
    public void Channels_never_swaps_names_that_the_file_has()
    {
        var read = Loaded.From(Edf(), new ReadOptions { Channels = ["Pz", "Oz"] });
        Assert.Equal(["EEG Oz-REF", "Pz"], read.Names);
        Assert.Contains("does not select", read.Warnings);
    }

    [Fact]
    public void GDF_2_from_biosig_holds_the_same_samples_and_events()
    {
        var original = Needs.Shared("data/exoskeleton/subject01/record-[2012.07.06-19.02.16].gdf");
        Child.Run(Needs.Program("save2gdf"), ["-f=GDF2", original, folder["second.gdf"]]).Succeeded();
        var (first, second) = (Loaded.From(original), Loaded.From(folder["second.gdf"]));
        Assert.StartsWith("GDF 2", File.ReadLines(folder["second.gdf"]).First());
        Assert.Equal(first.Info.ToString(), second.Info.ToString());
        Assert.Equal(first.Markers, second.Markers);
        Loaded.AssertClose(first.Samples, second.Samples, 1e-12);
    }

    // Three records of a second: a ramp at 4 Hz with a gain of 0.5, a ramp at 2 Hz, and annotations.
    private string Edf(
        string count = "3",
        string kind = "EDF+C",
        string digitalMax = "100",
        string second = "Pz",
        string[]? lists = null
    )
    {
        static string Row(int width, params string[] fields) =>
            string.Concat(fields.Select(field => field.PadRight(width)));
        var header =
            Row(168, "0")
            + Row(8, "01.01.20", "00.00.00", "1024")
            + Row(44, kind)
            + Row(8, count, "1")
            + "3   "
            + Row(16, "EEG Oz-REF", second, "EDF Annotations")
            + Row(240, "")
            + Row(8, "uV", "uV", "", "-50", "-100", "-1", "50", "100", "1")
            + Row(8, "-100", "-100", "-32768", digitalMax, "100", "32767")
            + Row(240, "")
            + Row(8, "4", "2", "20")
            + Row(96, "");
        var records = Enumerable
            .Range(0, 3)
            .Select(r =>
                string.Concat(
                    new[] { 4 * r, 4 * r + 1, 4 * r + 2, 4 * r + 3, 20 * r, 20 * r + 10 }.Select(v => $"{(char)v}\0")
                ) + (lists?[r] ?? $"+{r}\u0014\u0014").PadRight(40, '\0')
            );
        return folder.Write("made.edf", Encoding.Latin1.GetBytes(header + string.Concat(records)));
    }
}
