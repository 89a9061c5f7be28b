namespace SignalFlow;

/// <summary>
/// How the searches of one fold, or of one training, may run. Only <see cref="Interrupt"/> can change what they find.
/// </summary>
internal sealed record SearchControl
{
    /// <summary>How many threads a search may use. It is asked before each generation.</summary>
    public Func<int> Threads { get; init; } = () => 1;

    /// <summary>
    /// Gives the checkpoint of the node with this id. It must belong to this graph, these training epochs and this seed
    /// alone.
    /// </summary>
    public Func<string, ISearchCheckpoint>? Checkpoints { get; init; }

    /// <summary>Ends each search with its best so far, after which the fit goes on to a model that works.</summary>
    public CancellationToken Interrupt { get; init; }
}

/// <summary>
/// Keeps the scores of a search's candidates. A search is seeded and a score depends on its candidate alone,
/// so a search that is given back any of its scores retraces its steps at no cost and ends exactly as it would have.
/// </summary>
public interface ISearchCheckpoint
{
    /// <summary>The scores that were saved, to the last bit.</summary>
    IEnumerable<KeyValuePair<string, double>> Load();

    /// <summary>
    /// Adds one finite score. Calls come one at a time, from any thread, and a candidate is printable ASCII without
    /// spaces.
    /// </summary>
    void Save(string candidate, double score);
}
