namespace SignalFlow.Nodes;

/// <summary>The spans of a signal that are marked as bad, as far back as an epoch may reach.</summary>
internal sealed class BadSpans(double rate)
{
    // In samples. A duration that was stored as text may end a hair after the sample that it means.
    private const double Tolerance = 1e-4;

    private readonly List<(long First, double End)> spans = new(16);

    public void Add(Marker marker) => spans.Add((marker.Sample, marker.Sample + marker.Duration * rate - Tolerance));

    public void ForgetBefore(long sample)
    {
        var kept = 0;
        for (var s = 0; s < spans.Count; s++)
        {
            if (spans[s].End > sample)
                spans[kept++] = spans[s];
        }
        spans.RemoveRange(kept, spans.Count - kept);
    }

    /// <summary>As in MNE, a span that ends where an epoch starts, or starts where it ends, leaves it alone.</summary>
    public bool Touch(long first, int length)
    {
        foreach (var span in spans)
        {
            if (span.First < first + length && span.End > first)
                return true;
        }
        return false;
    }
}
