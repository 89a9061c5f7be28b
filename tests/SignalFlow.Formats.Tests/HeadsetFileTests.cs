using System.Text;
using static System.FormattableString;

namespace SignalFlow.Formats.Tests;

/// <summary>The files in Headsets have made-up numbers in the shapes of real exports.</summary>
public sealed class HeadsetFileTests : IDisposable
{
    private const string Four = "Ch1 Ch2 Ch3 Ch4";
    private const string Eight = Four + " Ch5 Ch6 Ch7 Ch8";
    private const string FromSecond = "Ch2 Ch3 Ch4 Ch5 Ch6 Ch7 Ch8 Ch9";
    private const string Muse = "TP9 AF7 AF8 TP10";
    private const string Epoc =
        "EEG.AF3 EEG.F7 EEG.F3 EEG.FC5 EEG.T7 EEG.P7 EEG.O1 EEG.O2 EEG.P8 EEG.T8 EEG.FC6 EEG.F4 EEG.F8 EEG.AF4";
    private const string Unicorn = "EEG 1 EEG 2 EEG 3 EEG 4 EEG 5 EEG 6 EEG 7 EEG 8";

    private readonly TempFolder folder = new();
    private readonly Random random = new(1);

    public void Dispose() => folder.Dispose();

    internal static string Eeg(Loaded read) =>
        string.Join(' ', read.Info.Channels.Where(c => c.Kind == ChannelKind.Eeg).Select(c => c.Name));

    [Theory]
    [InlineData("header-short-marker.csv", 256, Muse, 0.57, "uV", "1@200 2@500", "one name short")]
    [InlineData("muse-marker-late.csv", 256, Muse, 0.57, "uV", "1@200 2@500", "one name short")]
    [InlineData("brainflow-enophone-250.csv", 250, Four, 0.377191, "uV", "2@250", "")]
    [InlineData("brainflow-crown.csv", 256, Eight, 0.377191, "uV", "2@250", "")]
    [InlineData("brainflow-pandas.csv", 250, "1 2 3 4 5 6 7 8", 0.38, "uV", "2@100", "")]
    [InlineData("emotivpro-14ch-metrics.csv", 128, Epoc, 4201.04, "uV", "22@64 11@200 22@300", "")]
    [InlineData("unicorn-raw-recorder.csv", 250, Unicorn, 0.38, "uV", "3@250", "")]
    [InlineData("dsi-streamer.csv", 300, "P3 O1 O2", 0.38, "uV", "", "")]
    [InlineData("neurosity-headerless.csv", 256, FromSecond, 0.38, "uV", "", "")]
    [InlineData("lsl-stamp-first.csv", 250, FromSecond, 0.38, "", "", "\"keep\": [\"Ch1\"]")]
    [InlineData("openvibe-colon-ssvep.csv", 256, "O1 O2", 0.38, "", "33025@64 32779@64 33026@512 32779@512", "")]
    [InlineData("openbci-lost-packets.txt", 250, Eight, 0.38, "uV", "", "radio link (25 samples)")]
    [InlineData("enobio.easy", 500, Eight, 20000377.0, "nV", "7@500", "")]
    [InlineData("opensignals.txt", 1000, "A2", null, "", "", "")]
    [InlineData("mnelsl-volts.xdf", 250, "O1 O2", null, "V", null, "")]
    public void An_export_reads_right_without_settings(
        string name,
        double rate,
        string eeg,
        double? firstValue,
        string unit,
        string? markers,
        string warning
    )
    {
        var read = Loaded.From(Headset(name));
        var first = read.Info.Channels.ToList().FindIndex(c => c.Kind == ChannelKind.Eeg);
        Assert.Equal((rate, eeg, unit), (read.Info.Rate, Eeg(read), read.Info.Channels[first].Unit));
        if (firstValue is not null)
            Assert.Equal(firstValue, read.Samples[first]);
        if (markers is not null)
            Assert.Equal(markers, Markers(read));
        if (warning == "")
            Assert.Empty(read.Warnings);
        else
            Assert.Contains(warning, read.Warnings);
    }

    [Theory]
    [InlineData("brainflow-crown.csv", 0)]
    [InlineData("brainflow-pandas.csv", 1)]
    [InlineData("emotivpro-14ch-metrics.csv", 2)]
    [InlineData("unicorn-raw-recorder.csv", 15)]
    [InlineData("dsi-streamer.csv", 7)]
    [InlineData("opensignals.txt", 0)]
    [InlineData("neurosity-headerless.csv", 0)]
    [InlineData("openbci-lost-packets.txt", 0)]
    [InlineData("lsl-stamp-first.csv", null)]
    public void The_sample_counter_is_found(string name, int? column) =>
        Assert.Equal(column, SampleCounter.Find(Loaded.From(Headset(name)).Info.Channels));

    [Theory]
    [InlineData("brainflow-crown.csv", "Ch9", 9)]
    [InlineData("brainflow-pandas.csv", "22", 23)]
    [InlineData("opensignals.txt", "Ch6", 5)]
    [InlineData("neurosity-headerless.csv", "Ch1", 0)]
    public void A_stored_model_finds_a_column_by_the_name_that_it_had(string name, string former, int column) =>
        Assert.Equal([column], ChannelNames.Find(Loaded.From(Headset(name)).Info.Channels, former));

    [Fact]
    public void A_channel_that_is_kept_is_not_called_left_out() =>
        Assert.Empty(Loaded.From(Headset("lsl-stamp-first.csv"), new ReadOptions { Keep = ["ch1"] }).Warnings);

    [Fact]
    public void A_guessed_encoding_is_said_and_a_given_one_is_used()
    {
        var path = Headset("markers-cp1251.csv");
        Assert.Contains("guessed to be Windows-1252", Loaded.From(path).Warnings);
        foreach (var name in (string[])["windows-1251", "CP1251", "1251"])
        {
            var read = Loaded.From(path, new ReadOptions { Encoding = name });
            Assert.Equal(("левая@64 правая@256", ""), (Markers(read), read.Warnings));
        }
        Assert.Contains("no known encoding", Loaded.Error(path, new ReadOptions { Encoding = "cyrillic-ish" }));
        var marked = folder.Write("marked.csv", Encoding.UTF8.GetBytes("\uFEFFtime,Oz,event\n0,1,é\n0.01,2,\n"));
        Assert.Equal("é@0", Markers(Loaded.From(marked, new ReadOptions { Encoding = "cp1251" })));
    }

    // Widths, rates and EEG rows as BoardShim.get_board_descr gives them.
    [Theory]
    [InlineData(4, 250, 1, 1)]
    [InlineData(4, 1000, 0, 0)]
    [InlineData(6, 250, 1, 2)]
    [InlineData(8, 250, 1, 4)]
    [InlineData(9, 52, 0, 0)]
    [InlineData(11, 256, 1, 4)]
    [InlineData(12, 250, 1, 8)]
    [InlineData(13, 125, 1, 8)]
    [InlineData(14, 512, 1, 8)]
    [InlineData(15, 200, 1, 4)]
    [InlineData(22, 125, 1, 8)]
    [InlineData(22, 2000, 1, 16)]
    [InlineData(25, 1600, 1, 4)]
    [InlineData(25, 250, 1, 8)]
    [InlineData(27, 500, 1, 23)]
    [InlineData(29, 250, 9, 16)]
    [InlineData(36, 250, 1, 32)]
    [InlineData(94, 2000, 1, 64)]
    public void A_BrainFlow_board_is_told_by_its_width_and_pace(int width, double rate, int first, int count)
    {
        var read = Read(t => Invariant($"{t % 256},{Noise(width - 3)},{1.7e9 + t / rate:F6},{(t == 50 ? 3 : 0)}"));
        Assert.Equal((rate, "3@50"), (read.Info.Rate, Markers(read)));
        Assert.Equal(
            Enumerable.Range(first, count),
            Enumerable.Range(0, width).Where(c => read.Info.Channels[c].Kind == ChannelKind.Eeg)
        );
    }

    [Fact]
    public void Boards_that_look_alike_are_told_apart_or_named()
    {
        var brainBit = Read(t => Invariant($"{t},{Noise(4)},0,0,0,0,87,{1.7e9 + t / 250.0:F6},0"));
        Assert.Equal(Four, Eeg(brainBit));
        Assert.Contains("could be from Notion", brainBit.Warnings);
        // A Muse that loses samples has the pace of an Enophone, but its own steps of voltage.
        var muse = Read(t =>
            Invariant($"{t / 12},{random.Next(99) * 125 / 256.0:F6},{Noise(3)},{1.7e9 + t / 251.0},0")
        );
        Assert.Equal(256, muse.Info.Rate);
    }

    [Fact]
    public void A_table_that_only_ends_like_BrainFlows_loses_no_electrode() =>
        Assert.Equal("Ch0 " + Four + " Ch5 Ch6 Ch7", Eeg(Read(t => Invariant($"{Noise(8)},{1.7e9 + t / 250.0},0"))));

    [Fact]
    public void Unnamed_Unicorn_and_TestBench_tables_are_recognised()
    {
        var unicorn = Read(t => $"{Noise(14)},93,{t + 1},1,{(t == 9 ? 4 : 0)}");
        Assert.Equal((250, Eight, "4@9"), (unicorn.Info.Rate, Eeg(unicorn), Markers(unicorn)));
        var emotiv = Read(
            t => $"{t % 129},0,{Noise(2)},500,{Noise(2)},{(t == 9 ? 4 : 0)},0,4,4",
            "title:a, sampling:128, "
                + "labels:COUNTER INTERPOLATED O1 O2 RAW_CQ GYROX GYROY MARKER SYNC CQ_O1 CQ_O2, chan:11"
        );
        Assert.Equal((128, "O1 O2", "4@9"), (emotiv.Info.Rate, Eeg(emotiv), Markers(emotiv)));
    }

    [Theory]
    [InlineData("poorSignal,eegRawValue,eegRawValueVolts,attention,meditation,alphaLow", "eegRawValue")]
    [InlineData("P3,CM,A1,X1,Pz,ADC_Sequence", "P3 A1 Pz")]
    [InlineData("TP9,AF7,AF8,TP10,POz,Delta_TP9", "TP9 AF7 AF8 TP10 POz")]
    [InlineData("O1,O1 Quality,O1_ALPHA,LeftTemporal,batteryLevel,HR", "O1 LeftTemporal HR")]
    public void Names_are_read_as_their_maker_means_them(string names, string eeg) =>
        Assert.Equal(eeg, Eeg(Read(t => Invariant($"{t / 500.0},{Noise(6)}"), "time," + names)));

    [Fact]
    public void Enobios_info_file_names_the_electrodes()
    {
        folder.Write("a.info", "Total number of channels: 2\nEEG sampling rate: 250 Samples/second\n\tChannel 2: Oz\n");
        var rows = Enumerable.Range(0, 99).Select(t => $"{Noise(5)},0,{1_700_000_000_000 + 4 * t}".Replace(',', '\t'));
        var read = Loaded.From(folder.Write("a.easy", string.Join('\n', rows)));
        Assert.Equal((250, "Ch1 Oz"), (read.Info.Rate, Eeg(read)));
    }

    [Fact]
    public void OpenBCIs_first_row_of_zeros_is_no_sample()
    {
        const string Notes = "%OpenBCI Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 200 Hz";
        var read = Read(t => t == 0 ? "0,0,0,0,0,0,0,0" : $"{t},{t + 7000},{Noise(6)}", Notes);
        Assert.Equal((999, 7001), (read.Times.Length, read.Samples[1]));
        Assert.Equal(1000, Read(t => $"{t},0,0,0,0,0,0,0", Notes).Times.Length);
    }

    [Fact]
    public void A_header_that_is_one_name_short_lacks_the_name_that_the_columns_suggest()
    {
        var fromR = Read(t => Invariant($"\"{t + 1}\",{t / 100.0},5,{Noise(1)}"), "time,Oz,Pz");
        Assert.Equal((100, "Oz Pz", 5, ""), (fromR.Info.Rate, Eeg(fromR), fromR.Samples[2], fromR.Warnings));
        var inMilliseconds = Read(t => $"{t},5,{Noise(2)}", "time_ms,Oz,Pz");
        Assert.Equal(
            (1000, "Oz Pz Ch4", 5),
            (inMilliseconds.Info.Rate, Eeg(inMilliseconds), inMilliseconds.Samples[1])
        );
        Assert.Contains("one name short", inMilliseconds.Warnings);
    }

    [Theory]
    [InlineData("time,Oz,Pz,", "", "")]
    [InlineData("time,Oz,Pz,", "", ",")]
    [InlineData("time,Oz,Pz,MarkerType", "", "")]
    [InlineData("time,O1,O2,Marker Type,Marker Value Int", "1,", "")]
    public void The_column_of_markers_is_found_however_it_is_headed(string header, string before, string after)
    {
        var read = Read(t => Invariant($"{t / 100.0},{Noise(2)},{before}{(t == 9 ? 2 : 0)}{after}"), header);
        Assert.Equal("2@9", Markers(read));
    }

    [Fact]
    public void A_column_of_markers_may_start_at_any_row()
    {
        string Marker(int t) => t < 800 ? "" : $",{(t == 900 ? 2 : 0)}";
        var read = Read(t => Invariant($"{t / 100.0},{Noise(2)}{Marker(t)}"), "time,Oz,Pz");
        Assert.Equal(("Oz Pz", "2@900"), (Eeg(read), Markers(read)));
        Assert.Contains("line 802", read.Warnings);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1.7e9, 1)]
    [InlineData(1.7e12, 1e3)]
    [InlineData(1.7e15, 1e6)]
    public void A_clock_without_a_name_gives_the_rate(double start, double perSecond)
    {
        var read = Read(t => Invariant($"{Noise(4)},{start + t / 200.0 * perSecond:F4}"));
        Assert.Equal((200, Four), (read.Info.Rate, Eeg(read)));
    }

    [Fact]
    public void Only_codes_are_split_at_a_colon()
    {
        string[] cells = ["1:2", "row:1", "10:05"];
        var read = Read(t => Invariant($"{t / 100.0},{Noise(1)},{cells.ElementAtOrDefault(t)}"), "time,Oz,event");
        Assert.Equal("1@0 2@0 row:1@1 10:05@2", Markers(read));
    }

    [Theory]
    [InlineData(8, "", 8)]
    [InlineData(9, "", 8)]
    [InlineData(16, "", 16)]
    [InlineData(7, ",11:02:46.251", 4)]
    public void Early_OpenBCI_files_have_all_their_electrodes(int values, string stamp, int electrodes)
    {
        var read = Read(t => $"{t % 256},{Noise(values)}{stamp}", "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz");
        Assert.Equal(electrodes, read.Info.Channels.Count(c => c.Kind == ChannelKind.Eeg));
    }

    [Fact]
    public void A_DSI_headset_is_known_in_EDF_where_names_have_a_reference()
    {
        string[] names = ["EEG P3-Pz", "EEG CM-Pz", "EEG O1-Pz", "EEG X3-Pz", "EEG X2-Pz", "EEG X1-Pz"];
        var signal = Loaded.Simulated(names.Length, 300) with { Info = new SignalInfo(300, names) };
        Assert.Equal("EEG P3-Pz EEG O1-Pz", Eeg(Loaded.From(signal.Save(folder["dsi.edf"]))));
    }

    [Fact]
    public void Numbered_channels_beside_attention_and_meditation_stay_EEG()
    {
        var read = Read(t => Invariant($"{t / 250.0},{Noise(4)}"), "time,Ch1,Ch2,attention,meditation");
        Assert.Equal("Ch1 Ch2", Eeg(read));
    }

    [Fact]
    public void A_row_a_second_from_a_Muse_is_called_snapshots()
    {
        var read = Read(t => $"{1_700_000_000 + t},{Noise(4)}", "Time (s),RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10");
        Assert.Equal(1, read.Info.Rate);
        Assert.Contains("snapshots", read.Warnings);
    }

    [Fact]
    public void Rows_that_Python_printed_as_lists_keep_their_first_and_last_values()
    {
        var path = folder.Write("lists.txt", "[-1, 2, 3]\n[4, 5, 6.5]\n");
        Assert.Equal([-1, 2, 3, 4, 5, 6.5], Loaded.From(path, new ReadOptions { Rate = 250 }).Samples);
    }

    [Theory]
    [InlineData("time,attention,raw", "01:56:03,75,\"[", ", ", "]\"")]
    [InlineData("counter,reading", "1,\"{\"\"data\"\":[[", ",", "]]}\"")]
    public void Packets_in_cells_are_refused_as_such(string header, string start, string comma, string end)
    {
        var row = start + string.Join(comma, Enumerable.Range(0, 64)) + end;
        var path = folder.Write("packets.csv", string.Join('\n', [header, .. Enumerable.Repeat(row, 20)]));
        Assert.Contains("lists of samples inside its cells", Loaded.Error(path));
    }

    [Theory]
    [InlineData("'fortran_order': True, 'shape': (24, 1000)")]
    [InlineData("'fortran_order': False, 'shape': (1000, 24)")]
    public void A_BrainFlow_board_is_known_in_a_NumPy_array(string layout)
    {
        double Value(int t, int c) =>
            c switch
            {
                0 => t % 256,
                <= 11 => random.NextDouble(),
                22 => 1.7e9 + t / 250.0,
                23 when t == 300 => 2,
                _ => 0,
            };
        var header = System.Text.Encoding.ASCII.GetBytes($"{{'descr': '<f8', {layout}}}".PadRight(118));
        var values = Enumerable.Range(0, 24_000).SelectMany(i => BitConverter.GetBytes(Value(i / 24, i % 24)));
        var path = folder.Write("board.npy", [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. header, .. values]);
        var read = Loaded.From(path, new ReadOptions { Rate = 250 });
        Assert.Equal(Eight, Eeg(read));
        Assert.Equal("2@300", Markers(read));
    }

    private static string Headset(string name) => Repo.File($"tests/SignalFlow.Formats.Tests/Headsets/{name}");

    private static string Markers(Loaded read) => string.Join(' ', read.Markers.Select(m => $"{m.Text}@{m.Sample}"));

    private string Noise(int columns) =>
        string.Join(',', Enumerable.Range(0, columns).Select(_ => Invariant($"{40 * random.NextDouble() - 20:F3}")));

    private Loaded Read(Func<int, string> row, string header = "") =>
        Loaded.From(folder.Write("table.csv", string.Join('\n', [header, .. Enumerable.Range(0, 1000).Select(row)])));
}
