namespace SignalFlow.Evaluation;

/// <summary>How often one marker comes, and how far apart.</summary>
/// <param name="Spacing">The median seconds from it to the next marker of any text; NaN if none followed.</param>
internal sealed record MarkerSummary(string Text, long Count, double Spacing, double Shortest, double Longest);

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
        if (!entries.TryGetValue(text, out last) && entries.Count < MostTexts)
            entries[text] = last = new Entry();
        HasOverflowed |= last is null;
        last?.Count += 1;
        lastTime = time;
    }

    private sealed class Entry
    {
        private readonly List<double> spacings = [];
        private double shortest = double.NaN;
        private double longest = double.NaN;

        public long Count { get; set; }

        public void AddSpacing(double seconds)
        {
            if (spacings.Count < MostSpacings)
                spacings.Add(seconds);
            shortest = double.MinNumber(shortest, seconds);
            longest = double.MaxNumber(longest, seconds);
        }

        public MarkerSummary Summary(string text) =>
            new(text, Count, MathNet.Numerics.Statistics.Statistics.Median(spacings), shortest, longest);
    }
}
