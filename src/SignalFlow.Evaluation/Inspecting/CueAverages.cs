namespace SignalFlow.Evaluation;

/// <summary>What follows the markers with one text, on average.</summary>
/// <param name="Wave">A row of channels for each sample around the marker.</param>
/// <param name="Power">A frame of the spectrogram for each step around it.</param>
/// <param name="Spectrum">One row: the density after it.</param>
/// <param name="Prominence">One row: how far each frequency of that stands out.</param>
internal sealed record ClassAverage(string Text, Moments Wave, Moments Power, Moments Spectrum, Moments Prominence)
{
    public long Cues { get; set; }
}

/// <summary>Averages a signal around its markers as it goes by, holding only its last seconds.</summary>
internal sealed class CueAverages
{
    /// <summary>Anything slower is no EEG.</summary>
    public const double LeastRate = 50;

    private const double WaveBefore = 0.2;
    private const double WaveAfter = 1;
    private const int FramesBefore = Spectrogram.FramesPerSecond;
    private const int FramesAfter = 8 * Spectrogram.FramesPerSecond;
    private const int WaitSeconds = 9;
    private const int HeldSeconds = 14;

    /// <summary>A marker that follows another sooner than this is taken to be part of the same trial.</summary>
    private const double ShortestTrial = 1.5;

    /// <summary>Classes times columns, which bounds the memory at about 150 MB.</summary>
    private const int MostClassColumns = 4096;

    private readonly Predicate<Marker> isCue;
    private readonly Conditioner conditioner;
    private readonly RowRing wide;
    private readonly RowRing smooth;
    private readonly Dictionary<string, ClassAverage> classes = [];
    private readonly PriorityQueue<string, long> pending = new();
    private readonly Dictionary<string, long> lastSpectra = [];
    private long segmentStart;

    public CueAverages(SignalInfo signal, Predicate<Marker> isCue)
    {
        this.isCue = isCue;
        Signal = signal;
        conditioner = new Conditioner(signal);
        wide = new RowRing(Samples(HeldSeconds), signal.Size);
        smooth = new RowRing(Samples(HeldSeconds), signal.Size);
        View = new SharpenedView(signal.Size, Samples(1));
        Spectrogram = new Spectrogram(Rate, View, HeldSeconds);
        Trial = new TrialSpectrum(Rate, View);
        Excerpt = new Excerpt(Rate, signal.Size);
    }

    public SignalInfo Signal { get; }

    public Spectrogram Spectrogram { get; }

    public SharpenedView View { get; }

    public TrialSpectrum Trial { get; }

    public Excerpt Excerpt { get; }

    public int MostClasses => Math.Clamp(MostClassColumns / View.Width, 4, 64);

    public IReadOnlyList<ClassAverage> Classes => [.. classes.Values.OrderBy(each => each.Text, LabelOrder.Instance)];

    private double Rate => conditioner.Rate;

    /// <summary>The seconds from the marker to a row of <see cref="ClassAverage.Wave"/>.</summary>
    public double WaveTime(int row) => (row - Samples(WaveBefore)) / Rate;

    /// <summary>The seconds from the marker to the middle of a row of <see cref="ClassAverage.Power"/>.</summary>
    public double PowerTime(int row) => (row - FramesBefore) * Spectrogram.Step;

    public IEnumerable<(double Hertz, double Density)> Spectrum(ClassAverage average, int channel) =>
        Enumerable
            .Range(0, average.Spectrum.Count(0) == 0 ? 0 : Trial.Bins)
            .Select(bin => (Trial.Frequency(bin), average.Spectrum.Mean(0, bin * View.Width + channel)));

    /// <summary>Whether another recording can be averaged with this one.</summary>
    public bool Suits(SignalInfo other) =>
        Math.Abs(other.Rate / Signal.Rate - 1) < 1e-3
        && other.Channels.Select(Identity).SequenceEqual(Signal.Channels.Select(Identity));

    public void Add(SignalBlock block)
    {
        if (block.StartsSegment)
            StartSegment(block.FirstSample);
        foreach (var marker in block.Markers.Span)
        {
            if (isCue(marker))
                pending.Enqueue(marker.Text, marker.Sample);
        }
        for (var t = 0; t < block.SampleCount; t++)
        {
            if (!conditioner.Add(block.Samples.Span.Slice(t * Signal.Size, Signal.Size)))
                continue;
            conditioner.Wide.CopyTo(wide.Next());
            conditioner.Smooth.CopyTo(smooth.Next());
            View.Update(smooth);
            Spectrogram.Update(wide);
            Excerpt.Add(conditioner.Smooth);
            TakeCuesBefore(segmentStart + (wide.Count - Samples(WaitSeconds)) * conditioner.Stride);
        }
    }

    public void EndRecording()
    {
        TakeCuesBefore(long.MaxValue);
        Excerpt.Close();
    }

    private static (string, string) Identity(ChannelInfo channel) => (channel.Name, channel.Unit);

    private int Samples(double seconds) => (int)Math.Round(seconds * Rate);

    private long RowOf(long sample) => (long)Math.Round((double)(sample - segmentStart) / conditioner.Stride);

    private void StartSegment(long sample)
    {
        TakeCuesBefore(sample);
        segmentStart = sample;
        conditioner.Restart();
        wide.Restart();
        smooth.Restart();
        Spectrogram.Frames.Restart();
        lastSpectra.Clear();
    }

    private void TakeCuesBefore(long end)
    {
        while (pending.TryPeek(out var text, out var sample) && sample < end)
        {
            pending.Dequeue();
            var row = RowOf(sample);
            if (!wide.Holds(row))
                continue;
            Excerpt.Mark(text, samplesAgo: wide.Count - row);
            if (AverageOf(text) is not { } average)
                continue;
            average.Cues++;
            AddRows(average.Wave, smooth, row - Samples(WaveBefore));
            AddRows(average.Power, Spectrogram.Frames, Spectrogram.FrameAt(row) - FramesBefore);
            AddSpectrum(average, row);
        }
    }

    private ClassAverage? AverageOf(string text)
    {
        if (!classes.TryGetValue(text, out var average) && classes.Count < MostClasses)
            classes[text] = average = new ClassAverage(
                text,
                new Moments(Samples(WaveBefore) + Samples(WaveAfter), Signal.Size),
                new Moments(FramesBefore + FramesAfter + 1, Spectrogram.Bins * View.Width),
                new Moments(1, Trial.Density.Length),
                new Moments(1, Trial.Prominence.Length)
            );
        return average;
    }

    private static void AddRows(Moments moments, RowRing ring, long first)
    {
        for (var row = 0; row < moments.Rows; row++)
        {
            if (ring.Holds(first + row))
                moments.Add(row, ring[first + row]);
        }
    }

    /// <summary>Of the time up to the next trial.</summary>
    private void AddSpectrum(ClassAverage average, long first)
    {
        // Markers in quick succession would count the same samples many times.
        if (lastSpectra.TryGetValue(average.Text, out var last) && first - last < Samples(ShortestTrial))
            return;
        lastSpectra[average.Text] = first;
        var end = Math.Min(wide.Count, first + Trial.Length);
        foreach (var (_, sample) in pending.UnorderedItems)
            end = RowOf(sample) >= first + Samples(ShortestTrial) ? Math.Min(end, RowOf(sample)) : end;
        var length = (int)(end - first);
        if (length < Samples(WaveBefore))
            return;
        Trial.Compute(wide, first, length);
        average.Spectrum.Add(0, Trial.Density);
        average.Prominence.Add(0, Trial.Prominence);
    }
}
