using SignalFlow.Formats;

namespace SignalFlow.Tests;

/// <summary>Which markers of a file are cues, and what its trigger channel gives.</summary>
public sealed class TriggerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("new-segment.vhdr", "10@128 12@640 15@1152")]
    [InlineData("trig.vhdr", "1@256 2@768 3@1280")]
    [InlineData("mne-export-padded.edf", "1@256 2@768 3@1280")]
    [InlineData("status-rest.bdf", "65281@256 65282@768 65283@1280")]
    public void Bookkeeping_and_resting_values_start_no_trial(string name, string cues)
    {
        var signal = TestSignal.Read(Case(name));
        var epochs = Rig.Chain(new EpochNode { Length = 0.5 }).Run<Epoch>(signal).Items;
        var found = epochs.Select(epoch => $"{epoch.Stamp.Marker}@{Math.Round(epoch.Stamp.Start * signal.Info.Rate)}");
        Assert.Equal(cues, string.Join(' ', found));
    }

    // Each step is a value and how many samples it is held, at 100 Hz.
    [Theory]
    [InlineData("-1x90 10x1 -1x90 0x1 -1x90 10x1 -1x9", "10@90 10@272")]
    [InlineData("-8192000x90 -8191990x3 -8192000x90 -8126464x9 -8126449x3", "10@90 15@192")]
    [InlineData("-8191990x2 -8192000x90 -8191985x3 -8192000x9", "15@92")]
    [InlineData("65281x2 65280x90 65282x200 65280x9", "65282@92")]
    [InlineData("3840x90 3841x200 3840x90 3841x9", "3841@90 3841@380")]
    [InlineData("240x90 241x3 240x90 242x200 240x9", "241@90 242@183")]
    [InlineData("255x3 0x90 255x3 0x90 -1x3 0x9", "255@93 -1@186")]
    [InlineData("0x2 -1x90 7x1 -1x90 7x1 -1x9", "-1@2 7@92 7@183")]
    [InlineData("1x200 -1x200 1x200 2x200 1x9", "-1@200 1@400 2@600 1@800")]
    [InlineData("0x9 5x200 6x3 5x200 0x3 5x9", "5@9 6@209 5@212 5@415")]
    public void A_stream_gives_its_codes_and_not_its_resting_value(string steps, string expected)
    {
        var codes = new TriggerCodes(100, null, startsUnseen: true, new WarningLog());
        var markers = Held(steps).Select((value, t) => new Marker(t, codes.Next(value) ?? ""));
        Assert.Equal(expected, Spell(markers.Where(marker => marker.Text != "")));
    }

    [Theory]
    [InlineData("-1x90 10x1 -1x90 15x1 -1x9", null, "10@90 15@181")]
    [InlineData("3x2 0x90 3x2 0x9", "trigger", "3@0 3@92")]
    public void A_table_has_the_same_rule(string steps, string? trigger, string expected) =>
        Assert.Equal(expected, Cues(Table(steps), new() { Rate = 100, Trigger = trigger }, out _));

    [Theory]
    [InlineData("status-rest.bdf", null)]
    [InlineData("trig.vhdr", null)]
    [InlineData("mne-export-padded.edf", "STI 014")]
    public void Labels_name_the_pulses_in_turn(string name, string? trigger) =>
        Assert.Equal("a@256 b@768 a@1280", Cues(Case(name), new() { Labels = ["a", "b"], Trigger = trigger }, out _));

    [Theory]
    [InlineData(null)]
    [InlineData("trigger")]
    public void Labels_name_the_pulses_of_a_table(string? trigger)
    {
        var options = new ReadOptions
        {
            Rate = 100,
            Labels = ["10", "15"],
            Trigger = trigger,
        };
        Assert.Equal("10@9 15@20 10@31", Cues(Table("0x9 1x2 0x9 1x2 0x9 1x2"), options, out _));
    }

    [Fact]
    public void A_table_that_lost_a_row_has_a_resting_value_too()
    {
        var rows = Held("-1x300 10x1 -1x2000").Select((code, t) => $"{10 * t},{t % 7}.5,{code}\n");
        var path = folder.Write("lost.csv", "Time (ms),Oz,trigger\n" + string.Concat(rows.Where((_, t) => t != 700)));
        Assert.Equal("10@300", Cues(path, new(), out _));
    }

    [Fact]
    public void As_many_labels_as_channels_still_name_the_pulses()
    {
        var path = folder.Write("two.csv", "O1,O2,trigger\n1.5,2,0\n2.5,1,1\n1.5,3,0\n0.5,2,1\n");
        var options = new ReadOptions
        {
            Rate = 100,
            Labels = ["a", "b"],
            Trigger = "trigger",
        };
        Assert.Equal("a@1 b@3", Cues(path, options, out _));
    }

    [Fact]
    public void A_file_says_when_its_cues_turn_the_trigger_channel_off()
    {
        foreach (var name in (string[])["trig.vhdr", "trig.eeg"])
            File.Copy(Case(name), folder[name]);
        folder.Write("trig.vmrk", "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk2=Stimulus,go,11,1,0\n");
        Assert.Equal("go@10", Cues(folder["trig.vhdr"], new(), out var warnings));
        Assert.Contains("not from the trigger channel", warnings);
    }

    [Theory]
    [InlineData("0.02235 uV", 0.02235)]
    [InlineData("0.1 uV", 0.1)]
    [InlineData("millivolts", 1000)]
    public void EDF_is_written_in_microvolts_where_it_cannot_state_the_unit(string unit, double microvolts)
    {
        var info = new SignalInfo(4, [new ChannelInfo("Oz") { Unit = unit }]);
        var signal = new TestSignal(info, [-1000, 3, 250, 2000]);
        using (var writer = Recordings.Create(folder["a.edf"], info, new WarningLog()))
        {
            writer.Write(signal.Blocks(4).First());
            writer.Commit();
        }
        var read = TestSignal.Read(folder["a.edf"]);
        Assert.Equal("uV", read.Info.Channels[0].Unit);
        Near.Equal(signal.Samples, [.. read.Samples.Select(value => value / microvolts)], 0.05);
    }

    private static string Case(string name) => Repo.File($"tests/SignalFlow.Tests/Markers/Cases/{name}");

    private static string Spell(IEnumerable<Marker> markers) =>
        string.Join(' ', markers.Select(marker => $"{marker.Text}@{marker.Sample}"));

    private static IEnumerable<int> Held(string steps) =>
        steps
            .Split(' ')
            .Select(step => Array.ConvertAll(step.Split('x'), int.Parse))
            .SelectMany(step => Enumerable.Repeat(step[0], step[1]));

    private static string Cues(string path, ReadOptions options, out string warnings)
    {
        using var source = Recordings.Open(path, options);
        var markers = new List<Marker>();
        while (source.TryRead(7, out var block))
            markers.AddRange(block.Markers.Span);
        warnings = string.Join('\n', source.Warnings);
        return Spell(markers.Where(marker => !Bookkeeping.Includes(marker)));
    }

    private string Table(string steps) =>
        folder.Write("a.csv", "Oz,trigger\n" + string.Concat(Held(steps).Select((code, t) => $"{t % 7}.5,{code}\n")));
}
