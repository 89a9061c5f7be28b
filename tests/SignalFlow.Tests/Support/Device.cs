using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Tests;

/// <summary>A simulated device whose one channel is a function of the true time.</summary>
/// <param name="Rate">As it claims.</param>
internal sealed record Device(string Type, double Rate, Func<double, double> Value)
{
    /// <summary>As it runs.</summary>
    public double RealRate { get; init; } = Rate;

    public double From { get; init; }

    public double To { get; init; } = 60;

    /// <summary>The times in which it sends nothing.</summary>
    public (double From, double To) Gap { get; init; }

    public double[] Times =>
        [
            .. Enumerable
                .Range(0, (int)((To - From) * RealRate))
                .Select(n => From + n / RealRate)
                .Where(time => time < Gap.From || time >= Gap.To),
        ];

    public LslStreamInfo Info =>
        new($"my {Type}", Type, 1, Rate, LslFormat.Double64, Type, [new LslChannel(Type.ToLowerInvariant(), "", Type)]);

    /// <summary>Writes devices and their cues as an XDF file, whose clock starts at an arbitrary time.</summary>
    public static string Record(string path, IEnumerable<(double Time, string Text)> cues, params Device[] devices)
    {
        const double Boot = 5000;
        using var file = XdfWriter.Create(path);
        foreach (var device in devices)
        {
            var times = device.Times;
            file.WriteSamples<double>(
                file.AddStream(device.Info.Xml),
                [.. times.Select(device.Value)],
                [.. times.Select(time => Boot + time)]
            );
        }
        var markers = file.AddStream(new LslStreamInfo("cues", "Markers", 1, 0, LslFormat.String, "cues").Xml);
        foreach (var (time, text) in cues)
            file.WriteStrings(markers, [text], [Boot + time]);
        file.Finish();
        return path;
    }
}
