namespace SignalFlow.Studio;

/// <param name="Folder">The only folder whose files the studio touches.</param>
internal sealed record StudioOptions(string Folder, NodeCatalog Catalog)
{
    /// <summary>If null, the usual port, or any free one when that is taken.</summary>
    public int? Port { get; init; }

    /// <summary>The graph file to open first: one in the folder, or one of <see cref="Examples"/>.</summary>
    public string? Graph { get; init; }

    /// <summary>The input to offer first, in place of the graph's own.</summary>
    public string? Input { get; init; }

    /// <summary>The same for single sources, by id.</summary>
    public IReadOnlyDictionary<string, string> Inputs { get; init; } = new Dictionary<string, string>();

    /// <summary>The graph files that a new graph can start from.</summary>
    public IReadOnlyList<string> Examples { get; init; } = [];
}
