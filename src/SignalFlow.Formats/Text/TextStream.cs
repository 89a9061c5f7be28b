using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>
/// Gives the rows of a table as they come through a pipe, with the times, fills, segments and markers that
/// <see cref="RecordingSource"/> gives for a file of them. Its memory stays flat.
/// </summary>
internal sealed class TextStream : SignalSource
{
    private readonly PipeBuffer pipe;
    private readonly ArrivedRows rows;
    private readonly StampClock? clock;
    private readonly ISampleReader reader;
    private readonly int trigger;
    private readonly bool keepsColumnMarkers;
    private readonly TriggerCodes codes;
    private readonly List<Marker> found = [];
    private readonly Scratch<double> samples = new();
    private readonly Scratch<double> times = new();
    private readonly Scratch<Marker> markers = new();
    private long position;
    private long rowsGiven;
    private double missing;
    private bool doubtsRate;

    /// <param name="head">The start of the table, opened and settled as a file.</param>
    public TextStream(Recording head, TextColumns columns, ReadOptions options, PipeBuffer pipe)
        : this(head, new ArrivedRows(head, columns, options.Rate, pipe), options, pipe) { }

    private TextStream(Recording head, ArrivedRows rows, ReadOptions options, PipeBuffer pipe)
        : base(rows.Warnings)
    {
        this.pipe = pipe;
        this.rows = rows;
        Info = new SignalInfo(head.Rate, head.Channels);
        trigger = MarkerChoice.Make(head, options).Trigger;
        keepsColumnMarkers = head.UsesTrigger != true;
        codes = new TriggerCodes(head.Rate, null, head.TriggerStartsUnseen, Warnings);
        clock = rows.Times.Clock;
        reader = clock is null ? rows : new LossFiller(rows, clock, head.Channels, rows.Times.Counter);
        // The warnings that count something are counted again as the first rows are read again.
        foreach (var warning in head.Warnings.Intersect(head.Warnings.Texts))
            Warnings.Add(warning);
    }

    public override string Name => PipedTable.Name;

    public override SignalInfo Info { get; }

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSamples);
        pipe.Cancellation = cancellation;
        var most = Math.Min(maxSamples, SignalBlock.MostValues / Info.Size);
        while (!rows.HasEnded && (rows.Settled == position || (rows.Settled - position < most && rows.HasRowAhead)))
            rows.Parse();
        if (rows.Settled == position)
            rows.ThrowIfFaulty();
        block = rows.Settled > position ? Take((int)Math.Min(most, rows.Settled - position)) : default;
        CheckRate();
        return block.SampleCount > 0;
    }

    protected override void Dispose(bool disposing)
    {
        rows.Dispose();
        base.Dispose(disposing);
    }

    private SignalBlock Take(int most)
    {
        var first = position;
        var values = samples.Take(most * Info.Size);
        var stamps = times.Take(most);
        var gap = GapAhead();
        missing += Math.Clamp(gap ?? 0, 0, RecordingSource.MaxGap);
        if (gap == 0)
            codes.StartTrial();
        found.Clear();
        var count = 0;
        do
        {
            stamps.Span[count] = position / Info.Rate + missing;
            TakeSample(values.Span.Slice(count * Info.Size, Info.Size));
            count++;
        } while (count < most && GapAhead() is null);
        clock?.Times.ForgetBefore(position - 1);
        return new SignalBlock
        {
            Samples = values[..(count * Info.Size)],
            Times = stamps[..count],
            Markers = markers.Hold(CollectionsMarshal.AsSpan(found)),
            FirstSample = first,
            StartsSegment = first == 0 || gap is not null,
        };
    }

    private bool IsFillAhead() =>
        clock is not null
        && clock.Fills.TryPeek(out var fill)
        && position >= fill.First
        && position < fill.First + fill.Count;

    /// <summary>The seconds that are missing before the next sample, if it starts a later segment.</summary>
    private double? GapAhead()
    {
        if (position == 0)
            return null;
        double? gap = null;
        if (clock?.Times.StartsSegment(position) == true)
            gap = clock.Times.TimeOf(position) - clock.Times.TimeOf(position - 1) - 1 / Info.Rate;
        foreach (var marker in rows.Markers)
        {
            if (marker.Sample > rowsGiven || IsFillAhead())
                break;
            if (Boundary.TryParse(marker.Text, out var stated))
                gap = stated;
        }
        return gap;
    }

    private void TakeSample(Span<double> sample)
    {
        if (!IsFillAhead())
            rowsGiven++;
        reader.Read(position, sample);
        var code = trigger < 0 ? null : codes.Next(sample[trigger]);
        while (rows.Markers.TryPeek(out var marker) && marker.Sample < rowsGiven)
        {
            rows.Markers.Dequeue();
            if (!keepsColumnMarkers || Boundary.TryParse(marker.Text, out _))
                continue;
            found.Add(SpanText.Read(marker with { Sample = position }));
            if (marker.Text == code)
                code = null;
        }
        if (code is not null)
            found.Add(new Marker(position, code));
        position++;
    }

    // The rate had to be named before most stamps were seen.
    private void CheckRate()
    {
        if (doubtsRate || clock is null || position < 20 * Info.Rate)
            return;
        doubtsRate = Math.Abs(clock.MeasuredRate / Info.Rate - 1) > (rows.Times.IsRateKnown ? 0.02 : 0.005);
        if (doubtsRate)
            Warnings.Add(
                $"The rate is taken to be {Phrase.Number(Info.Rate)} Hz, but the time stamps so far give "
                    + $"{Phrase.Number(Math.Round(clock.MeasuredRate, 2))} Hz. "
                    + "Either samples are lost, or the setting \"rate\" must give the right one."
            );
    }
}
