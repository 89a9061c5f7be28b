using System.Diagnostics;

namespace SignalFlow.Studio;

internal sealed record MarkerRequest(Draft Draft, string Source);

internal sealed record MarkerCount(string Text, int Count);

/// <summary>The markers that a source's input has, to pick from.</summary>
/// <param name="IsLive">True where they are those that the run has met so far.</param>
/// <param name="IsComplete">False where there was too much to read, or there were too many kinds.</param>
internal sealed record MarkerSurvey(IReadOnlyList<MarkerCount> Markers, bool IsLive, bool IsComplete)
{
    private const int BlockValues = 1 << 16;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static MarkerSurvey Of(
        MarkerRequest request,
        Workspace workspace,
        StudioRun? run,
        CancellationToken cancellation
    )
    {
        // An epoch node that is still being filled in must not keep its markers from being listed.
        var graph = request.Draft.ReadSources(workspace);
        var id = graph.Get(request.Source).Id;
        var counter = new MarkerCounter();
        var watch = Stopwatch.StartNew();
        foreach (var input in workspace.Inputs(graph, request.Draft))
        {
            if (input.MayBeLive)
                return (run?.MarkersOf(input, id) ?? counter).Survey() with { IsLive = true };
            using var sources = workspace.Open(input, new InputOptions { Cancellation = cancellation });
            var ended = new HashSet<string>();
            // In turns, because a source that borrows its markers has them only once the lender has been read.
            while (!ended.Contains(id))
            {
                if (watch.Elapsed > Patience)
                    return counter.Survey() with { IsComplete = false };
                foreach (var each in sources.Ids.Where(each => !ended.Contains(each)))
                {
                    var size = Math.Max(1, BlockValues / sources[each].Info.Size);
                    if (!sources[each].TryRead(size, out var block, cancellation))
                        ended.Add(each);
                    else if (each == id)
                        counter.Add(block.Markers.Span);
                }
            }
        }
        return counter.Survey();
    }
}

/// <summary>Counts markers by their text, in bounded memory. One thread may add while others look.</summary>
internal sealed class MarkerCounter
{
    private const int MaxKinds = 200;

    private readonly Dictionary<string, int> counts = [];
    private readonly Lock gate = new();
    private bool hasOverflowed;

    public void Add(ReadOnlySpan<Marker> markers)
    {
        foreach (var marker in markers)
        {
            lock (gate)
            {
                if (counts.TryGetValue(marker.Text, out var count) || counts.Count < MaxKinds)
                    counts[marker.Text] = count + 1;
                else
                    hasOverflowed = true;
            }
        }
    }

    public MarkerSurvey Survey()
    {
        lock (gate)
        {
            var sorted = counts.OrderBy(count => count.Key, LabelOrder.Instance);
            return new([.. sorted.Select(count => new MarkerCount(count.Key, count.Value))], false, !hasOverflowed);
        }
    }
}
