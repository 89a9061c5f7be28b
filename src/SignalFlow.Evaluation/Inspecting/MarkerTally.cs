namespace SignalFlow.Evaluation;

/// <summary>How often one marker comes, and how far apart.</summary>
/// <param name="Spacing">The median seconds from it to the next cue of any text; NaN if none followed.</param>
internal sealed record MarkerSummary(string Text, long Count, double Spacing, double Shortest, double Longest)
{
    /// <summary>False for <see cref="Bookkeeping"/>, which is counted but neither timed nor searched.</summary>
    public bool IsCue { get; init; } = true;
}

/// <summary>Counts and times the markers of several recordings, in bounded memory.</summary>
internal sealed class MarkerTally
{
    public const int MostTexts = 1000;

    /// <summary>The median is that of this many spacings, the first.</summary>
    private const int MostSpacings = 1000;

    private readonly Dictionary<string, Entry> entries = [];
    private Entry? last;
    private double lastTime;

    public bool HasOverflowed { get; private set; }

    public IReadOnlyList<MarkerSummary> Summaries =>
        [.. entries.OrderBy(entry => entry.Key, LabelOrder.Instance).Select(entry => entry.Value.Summary(entry.Key))];

    public void StartRecording() => last = null;

    public void Add(string text, double time)
    {
        if (time >= lastTime)
            last?.AddSpacing(time - lastTime);
        last = Count(text);
        last?.IsCue = true;
        lastTime = time;
    }

    public void AddNote(string text) => Count(text);

    private Entry? Count(string text)
    {
        if (!entries.TryGetValue(text, out var entry) && entries.Count < MostTexts)
            entries[text] = entry = new Entry();
        HasOverflowed |= entry is null;
        entry?.Count += 1;
        return entry;
    }

    private sealed class Entry
    {
        private readonly List<double> spacings = [];
        private double shortest = double.NaN;
        private double longest = double.NaN;

        public long Count { get; set; }

        public bool IsCue { get; set; }

        public void AddSpacing(double seconds)
        {
            if (spacings.Count < MostSpacings)
                spacings.Add(seconds);
            shortest = double.MinNumber(shortest, seconds);
            longest = double.MaxNumber(longest, seconds);
        }

        public MarkerSummary Summary(string text) =>
            new(text, Count, MathNet.Numerics.Statistics.Statistics.Median(spacings), shortest, longest)
            {
                IsCue = IsCue,
            };
    }
}
