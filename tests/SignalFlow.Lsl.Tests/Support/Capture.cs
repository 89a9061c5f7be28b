using System.Globalization;
using System.Text.Json;

namespace SignalFlow.Lsl.Tests;

/// <summary>One recorded exchange between two liblsl programs.</summary>
internal sealed class Capture(string name)
{
    private readonly string folder = Needs.Shared($"lsl/captures/{name}");

    public JsonElement Expected => JsonElement.Parse(Read("expected.json"));

    public JsonElement this[string property] => Expected.GetProperty(property);

    /// <summary>The outlet's description, built from the listed fields rather than from its XML.</summary>
    public LslStreamInfo Stream
    {
        get
        {
            var stream = this["stream"];
            string Text(string key) => stream.GetProperty(key).GetString()!;
            double Number(string key) => stream.GetProperty(key).GetDouble();
            var format = Enum.Parse<LslFormat>(Text("channel_format"), ignoreCase: true);
            return new LslStreamInfo(
                Text("name"),
                Text("type"),
                (int)Number("channel_count"),
                Number("nominal_srate"),
                format,
                Text("source_id")
            ).With(
                new StreamOrigin
                {
                    Version = (int)Number("version"),
                    CreatedAt = Number("created_at"),
                    Uid = Text("uid"),
                    SessionId = Text("session_id"),
                    HostName = Text("hostname"),
                    V4 = new HostPorts(null, (int)Number("v4data_port"), (int)Number("v4service_port")),
                },
                null
            );
        }
    }

    public double[] Times =>
        [.. this["samples"].EnumerateArray().Select(sample => sample.GetProperty("timestamp").GetDouble())];

    public byte[] Read(string file) => File.ReadAllBytes(Path.Combine(folder, file));

    public double[] Numbers(string property) =>
        [.. this[property].EnumerateArray().Select(number => number.GetDouble())];

    /// <summary>All sample values, as string, long or double.</summary>
    public T[] Values<T>() =>
        [
            .. from sample in this["samples"].EnumerateArray()
            from value in sample.GetProperty("values").EnumerateArray()
            // .NET's own NaN has its sign bit set; the recorded one does not.
            select typeof(T) == typeof(double) && value.ToString() == "NaN"
                ? (T)(object)double.Abs(double.NaN)
                : (T)Convert.ChangeType(value.ToString(), typeof(T), CultureInfo.InvariantCulture),
        ];
}
