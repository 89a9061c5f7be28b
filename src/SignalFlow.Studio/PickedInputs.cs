namespace SignalFlow.Studio;

/// <summary>Sorts the <c>--input</c> options into one for all sources and one for each that is named.</summary>
internal sealed class PickedInputs
{
    private readonly Dictionary<string, string> bySource = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="graph">The file that opens first, whose sources the ids must name.</param>
    /// <exception cref="SignalFlowException">An id is unknown, or a source has two inputs.</exception>
    public PickedInputs(IEnumerable<string> given, string? graph, NodeCatalog catalog)
    {
        foreach (var text in given)
        {
            if (
                Path.Exists(text)
                || text.Split('=', 2) is not [var name, var input]
                || name.AsSpan().ContainsAny(":/\\*?")
            )
                ForAll = ForAll is null ? text : throw OneTooMany(text);
            else if (!bySource.TryAdd(SourceNamed(name.Trim(), graph, catalog), input))
                throw OneTooMany(text);
        }
    }

    public string? ForAll { get; }

    public IReadOnlyDictionary<string, string> BySource => bySource;

    private static SignalFlowException OneTooMany(string text) =>
        new(
            $"The studio takes one input for each source, so {text} is one too many. "
                + "Write each as ID=INPUT, or give a folder or a pattern."
        );

    private static string SourceNamed(string name, string? graph, NodeCatalog catalog)
    {
        var ids = graph is null ? [] : SourceIds(graph, catalog);
        if (ids.Count == 0)
            return name;
        return ids.Find(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new SignalFlowException(
                $"The graph has no source \"{name}\". {Phrase.Suggest(name, ids, "Its sources are")}"
            );
    }

    private static List<string> SourceIds(string graph, NodeCatalog catalog)
    {
        try
        {
            return [.. GraphReader.Read(graph, catalog, []).SourceIds];
        }
        catch (SignalFlowException)
        {
            // A broken graph still opens, to be mended.
            return [];
        }
    }
}
