using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>
/// Ties a stream that is not on the LSL clock to that of the recorder. Our recorder keeps the readings of the sender's
/// clock in a stream of their own, stamped with its time, which leaves LSL's clock offsets meaning what they do.
/// </summary>
internal sealed class XdfAnchors
{
    private const string SourcePrefix = "signalflow-clock-v1-of-";
    private const double RestartSeconds = 1;
    private const double NearSeconds = 5;

    // A sender that restarts counts afresh. Each of its runs is moved as a whole, so that the steps of stamps stay.
    private readonly List<(double Reading, double Time)> runs = [];
    private readonly List<double> moved = [];
    private readonly List<double> times = [];
    private int run;
    private double previous = double.NaN;

    /// <param name="anchors">At least one.</param>
    public XdfAnchors(List<(double Time, double Reading)> anchors)
    {
        Kind = UnixTime.Is(anchors[anchors.Count / 2].Reading) ? ClockKind.Unix : ClockKind.Own;
        var last = double.PositiveInfinity;
        foreach (var (time, reading) in anchors)
        {
            if (reading < last - RestartSeconds)
                runs.Add((reading, time));
            last = reading;
            var at = reading + OffsetOf(runs.Count - 1);
            if (times.Count > 0 && (at <= moved[^1] || time <= times[^1]))
                continue;
            moved.Add(at);
            times.Add(time);
        }
    }

    public ClockKind Kind { get; }

    /// <summary>The header of the stream that holds the readings for another.</summary>
    public static string Header(int stream) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"<?xml version=\"1.0\"?><info><name>Clock of stream {stream}</name><type>ClockReadings</type>"
                + $"<channel_count>1</channel_count><nominal_srate>0</nominal_srate>"
                + $"<channel_format>double64</channel_format>"
                + $"<source_id>{SourcePrefix}{stream}</source_id><desc/></info>"
        );

    /// <summary>The stream whose clock the one with this source id holds the readings of.</summary>
    public static uint? Owner(string sourceId) =>
        sourceId.StartsWith(SourcePrefix, StringComparison.Ordinal)
        && uint.TryParse(sourceId.AsSpan(SourcePrefix.Length), CultureInfo.InvariantCulture, out var id)
            ? id
            : null;

    /// <summary>Moves the stream's stamps, in order, to about the recorder's time.</summary>
    public double Move(double stamp)
    {
        var stepsBack = stamp < previous - RestartSeconds;
        if (stepsBack && run + 1 < runs.Count && Math.Abs(stamp - runs[run + 1].Reading) < NearSeconds)
            run++;
        previous = stamp;
        return stamp + OffsetOf(run);
    }

    /// <summary>Moves a stamp of another stream on the same clock, made at about this time of the recorder.</summary>
    public double MoveAt(double stamp, double time) =>
        stamp + OffsetOf(Math.Max(0, runs.FindLastIndex(start => start.Time <= time + RestartSeconds)));

    public double ToRecorder(double movedStamp) => Interpolate(moved, times, movedStamp);

    public double FromRecorder(double time) => Interpolate(times, moved, time);

    private double OffsetOf(int index) => runs[index].Time - runs[index].Reading;

    private static double Interpolate(List<double> from, List<double> to, double value)
    {
        var found = from.BinarySearch(value);
        var after = found < 0 ? ~found : found;
        if (after == 0 || after == from.Count)
            return after == 0 ? value - from[0] + to[0] : value - from[^1] + to[^1];
        return double.Lerp(to[after - 1], to[after], (value - from[after - 1]) / (from[after] - from[after - 1]));
    }
}
