using System.Xml.Linq;

namespace SignalFlow.Formats.Tests;

/// <summary>
/// Live streams are described by the same header, so each case also checks its recording against that.
/// </summary>
public sealed class StreamChannelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Emotivs_bookkeeping_is_not_EEG_although_it_is_typed_so()
    {
        var channels = Describe(
            "EEG",
            10,
            [
                "Timestamp,seconds,EEG",
                "Counter,,EEG",
                "Interpolate,,EEG",
                .. "AF3 T7 Pz T8 AF4".Split(' ').Select(name => $"{name},microvolts,EEG"),
                "HardwareMarker,,EEG",
                "Markers,,EEG",
            ]
        );
        Assert.Equal("Time Other Other Eeg Eeg Eeg Eeg Eeg Other Trigger", Kinds(channels));
        Assert.Equal(1, SampleCounter.Find(channels));
    }

    [Fact]
    public void The_Unicorn_is_known_without_a_description()
    {
        var channels = Describe("Data", 17, []);
        Assert.Equal(Enumerable.Range(0, 17).Select(c => c < 8), channels.Select(c => c.Kind == ChannelKind.Eeg));
        Assert.Equal(15, SampleCounter.Find(channels));
        Assert.Equal([16], ChannelNames.Find(channels, "Ch17"));
        Assert.All(Describe("EEG", 17, []), channel => Assert.Equal(ChannelKind.Eeg, channel.Kind));
    }

    [Fact]
    public void BrainAmps_counts_are_scaled_and_its_trigger_is_not()
    {
        var channels = Describe("EEG", 2, ["O1,microvolts,EEG,0.1", "triggerStream,code,EEG,0.1"]);
        Assert.Equal("Eeg Trigger", Kinds(channels));
        Assert.Equal([0.1, null], channels.Select(channel => channel.MicrovoltsPerUnit()));
    }

    [Theory]
    [InlineData("O1,0,eeg", 1e6)]
    [InlineData("O1,-6,eeg", 1.0)]
    [InlineData("O1,-7,eeg", 0.1)]
    [InlineData("EOG,0,eog", 1e6)]
    [InlineData("STI,0,stim", null)]
    [InlineData("a,-3,misc", null)]
    [InlineData("O1,mV,EEG,0.5", 500.0)]
    [InlineData("O1,,EEG,0.048828125", 0.048828125)]
    [InlineData("O1,uV,EEG,0", 1.0)]
    [InlineData("O1,uV,EEG,none", 1.0)]
    public void Powers_of_ten_and_scaling_factors_are_in_the_unit(string channel, double? microvolts) =>
        Assert.Equal(microvolts, Describe("EEG", 1, [channel])[0].MicrovoltsPerUnit());

    [Theory]
    [InlineData("Gaze", "x", ChannelKind.Other)]
    [InlineData("Motion", "", ChannelKind.Other)]
    [InlineData("PPG", "red", ChannelKind.Other)]
    [InlineData("Contact-Quality", "AF3", ChannelKind.Other)]
    [InlineData("EMG", "flexor", ChannelKind.Emg)]
    [InlineData("EMG", "Cz,,EEG", ChannelKind.Eeg)]
    [InlineData("EEG+ACC", "", ChannelKind.Eeg)]
    [InlineData("signal", "O1,unknown,signal", ChannelKind.Eeg)]
    [InlineData("", "", ChannelKind.Eeg)]
    public void The_type_of_a_stream_counts_for_its_channels(string type, string channel, ChannelKind kind) =>
        Assert.Equal(kind, Describe(type, 1, [channel])[0].Kind);

    private static string Kinds(ChannelInfo[] channels) => string.Join(' ', channels.Select(channel => channel.Kind));

    /// <param name="described">Each is "label,unit,type,scaling factor", or the first of those.</param>
    private ChannelInfo[] Describe(string type, int count, string[] described)
    {
        string[] fields = ["label", "unit", "type", "scaling_factor"];
        var elements = described.Select(channel => new XElement(
            "channel",
            fields.Zip(channel.Split(','), (field, value) => new XElement(field, value))
        ));
        var header = XElement.Parse(XdfTests.Header("amp", type, count, 250, "double64"));
        header.Add(new XElement("desc", new XElement("channels", elements)));
        using (var writer = XdfWriter.Create(folder["a.xdf"], overwrite: true))
        {
            writer.WriteSamples<double>(writer.AddStream(header.ToString()), new double[2 * count], [1, 1.004]);
            writer.Finish();
        }
        ChannelInfo[] live = [.. new XdfHeader(header.ToString()).Channels()];
        Assert.Equal(live, Loaded.From(folder["a.xdf"]).Info.Channels);
        return live;
    }
}
