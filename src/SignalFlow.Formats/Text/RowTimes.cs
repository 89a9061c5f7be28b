using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>
/// Gives the stamps and the sample counter of a table's rows to a <see cref="StampClock"/>, and enters its rate, gaps
/// and fills in the recording.
/// </summary>
internal sealed class RowTimes
{
    private const int StampsForStep = 8000;

    private readonly Recording recording;
    private readonly TextColumns columns;
    private readonly double? knownRate;
    private readonly int? counter;

    private readonly StampClock? clock;

    // Null where they have no usable stamps.
    private readonly RateFit? fit;
    private readonly double scale;
    private readonly double origin;
    private readonly double period;

    private int markersSeen;
    private double statedGaps;
    private double previous = double.NaN;
    private (double Seconds, double Count, double Before)? restart;

    public RowTimes(Recording recording, TextTable table, TextColumns columns, double? givenRate)
    {
        this.recording = recording;
        this.columns = columns;
        knownRate = givenRate ?? (columns.Rates is [var only] ? only : null);
        var (stamps, rowsPerStamp) = FirstStamps(table, columns);
        var step = stamps.Count > 1 ? TextClock.Step(stamps) / rowsPerStamp : double.NaN;
        var startsAsOurs = columns.IsOurs && stamps is [0, ..];
        var unit = startsAsOurs && step < 1 ? "s" : columns.TimeUnit;
        var found = TextClock.ScaleThatFits(step, knownRate is { } known ? [known] : columns.Rates)
            ?? TextClock.Scale(unit, stamps.FirstOrDefault(), step);
        if (knownRate is null && found is null)
            throw NoRate(table.File, WhyNoRate(step));

        // Others head their columns as we do, but we write no 0 for "no marker" and no stamps that jitter.
        var isExact =
            startsAsOurs
            && !table.Head.Any(row => row[^1] == "0")
            && Enumerable.Range(1, stamps.Count - 1).All(i => stamps[i] - stamps[i - 1] > 0.45 * step);
        counter = isExact ? null : SampleCounter.Find(columns.Channels);
        if (found is null && counter is null)
            return;
        var rate = knownRate ?? double.NaN;
        if (found is not null)
        {
            scale = found.Value;
            origin = stamps[0];
            period = step * scale;
            fit = new RateFit(period);
            // A stated rate that is far from the stamps' would make each of them look wrong.
            if (!(rate * period is > 0.8 and < 1.25))
                rate = 1 / period;
        }
        clock = new StampClock(rate, "the file", recording.Warnings, isExact)
        {
            StartsSegmentAtStepBack = true,
            IsRateRough = rate != knownRate,
        };
    }

    /// <summary>Null where the rows have neither stamps nor a counter.</summary>
    public StampClock? Clock => clock;

    /// <summary>The channel that counts the samples, if one is used.</summary>
    public int? Counter => counter;

    public bool IsRateKnown => knownRate is not null;

    /// <summary>True where the rate comes from stamps that are far from even.</summary>
    public bool HasRoughRate => !IsRateKnown && fit!.Runs > 3;

    public static SignalFlowException NoRate(InputFile file, string why) =>
        file.Error($"does not say its sample rate: {why}. Add the setting \"rate\", in samples per second.");

    /// <summary>Takes the row at which the reader stands, once its markers are in the recording.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TextSamples rows)
    {
        if (clock is null)
            return;
        if (markersSeen < recording.Markers.Count)
            BreakAtStatedGaps();
        var seconds = fit is null ? double.NaN : (rows.Stamp() - origin) * scale;
        fit?.Add(seconds - statedGaps);
        var count = counter is { } c && rows.Row.TryNumber(columns.Sampled[c], out var value) ? value : double.NaN;

        // In a table of trials the time starts again with each. The next row tells that from a wild stamp.
        if (restart is { } held)
        {
            if (seconds > held.Seconds && seconds < held.Before)
                clock.Break(isNewClock: true);
            FeedRestart();
        }
        if (Math.Abs(seconds) < period / 2 && previous > StampClock.MaxFillSeconds)
            restart = (seconds, count, previous);
        else
            Feed(seconds, count);
        previous = seconds;
    }

    /// <summary>Takes the markers so far out of the recording, for a table that may have no end.</summary>
    public void MoveMarkersTo(Queue<Marker> markers)
    {
        foreach (var marker in recording.Markers)
            markers.Enqueue(marker);
        recording.Markers.Clear();
        markersSeen = 0;
    }

    /// <summary>Settles the last rows.</summary>
    public void Flush()
    {
        FeedRestart();
        clock?.Flush();
    }

    /// <summary>Sets the rate and the reader of a recording whose channels are known.</summary>
    public void Finish(ReadOptions options, ISampleReader reader)
    {
        Flush();
        recording.Rate = knownRate ?? NominalRate(clock!, fit!);
        recording.Reader = reader;
        if (clock is null)
            return;
        MoveMarkersPast(clock.Fills);
        clock.Finish(recording, options, reader, counter);
    }

    private static (List<double> Stamps, double RowsPerStamp) FirstStamps(TextTable table, TextColumns columns)
    {
        var stamps = new List<double>();
        var (row, firstRow, lastRow) = (0L, 0L, 0L);
        var rows = new TextSamples(table, columns, new WarningLog());
        while (columns.Time >= 0 && stamps.Count < StampsForStep && rows.MoveNext())
        {
            if (rows.IsEventOnly)
                continue;
            row++;
            var stamp = rows.Stamp();
            if (!double.IsFinite(stamp))
                continue;
            if (stamps.Count == 0)
                firstRow = row;
            lastRow = row;
            stamps.Add(stamp);
        }
        // Some loggers stamp only one row of each packet.
        var rowsPerStamp = (lastRow - firstRow) / (stamps.Count - 1.0);
        return (stamps, rowsPerStamp > 1.5 ? rowsPerStamp : 1);
    }

    private string WhyNoRate(double step)
    {
        if (columns.Time < 0)
            return "it has no time column";
        return step > 0
            ? $"its time column steps by {Phrase.Number(step)} of an unknown unit"
            : "its time column does not advance";
    }

    // A gap that a marker states is no loss, however short.
    private void BreakAtStatedGaps()
    {
        for (; markersSeen < recording.Markers.Count; markersSeen++)
        {
            if (!Boundary.TryParse(recording.Markers[markersSeen].Text, out var gap))
                continue;
            statedGaps += gap;
            FeedRestart();
            previous = double.NaN;
            clock!.Break(isNewClock: true);
        }
    }

    private void FeedRestart()
    {
        if (restart is { } held)
            Feed(held.Seconds, held.Count);
        restart = null;
    }

    private void Feed(double seconds, double count)
    {
        if (counter is null)
            clock!.Add(seconds);
        else
            clock!.Add(seconds, count);
    }

    private double NominalRate(StampClock clock, RateFit fit)
    {
        long[] borders = [.. clock.Times.SegmentStarts, clock.Times.Count];
        // The fit holds where the stamps are even but for the losses and gaps that the clock found.
        if (fit.Runs < borders.Length + clock.Fills.Count)
            return TextClock.Nominal(fit.Rate, fit.Scatter, fit.LongestRun, columns.Rates);
        var longest = borders.Zip(borders.Skip(1), (start, end) => end - start).Max();
        return TextClock.Nominal(clock.MeasuredRate, Math.Max(clock.Jitter, fit.Scatter), longest, columns.Rates);
    }

    // Markers were numbered by rows, in order.
    private void MoveMarkersPast(IEnumerable<Fill> fills)
    {
        using var next = fills.GetEnumerator();
        var hasFill = next.MoveNext();
        var filled = 0L;
        foreach (ref var marker in CollectionsMarshal.AsSpan(recording.Markers))
        {
            for (; hasFill && marker.Sample + filled >= next.Current.First; hasFill = next.MoveNext())
                filled += next.Current.Count;
            marker = marker with { Sample = marker.Sample + filled };
        }
    }
}
