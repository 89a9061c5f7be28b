namespace SignalFlow.Studio;

/// <summary>A graph as it stands in the editor, saved or not, and what the user picked to run it with.</summary>
/// <param name="Path">Its file, from whose folder its own paths start.</param>
/// <param name="Input">In place of the graph's own.</param>
internal sealed record Draft(string Text, string? Path = null, string? Input = null, string? Model = null)
{
    /// <summary>
    /// For single sources, by id, in place of <see cref="Input"/>. Ids that the graph lacks are ignored.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Inputs { get; init; }

    /// <summary>Several recordings, in place of every other input.</summary>
    public IReadOnlyList<string>? Recordings { get; init; }

    public string Name => Path is null ? "untitled" : System.IO.Path.GetFileNameWithoutExtension(Path);

    public string? InputFor(string source) =>
        Inputs?.FirstOrDefault(each => each.Key.Equals(source, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>The picked inputs, as <c>--input</c> takes them.</summary>
    public IReadOnlyList<string> InputsFor(Graph graph)
    {
        if (Recordings is [_, ..])
            return Recordings.All(path => path is not null) ? Recordings : throw new System.Text.Json.JsonException();
        var picked = graph
            .SourceIds.Where(id => InputFor(id) is not null)
            .Select(id => $"{id}={InputFor(id)}")
            .ToList();
        var isEveryPicked = picked.Count > 0 && picked.Count == graph.SourceIds.Count();
        return Input is null || isEveryPicked ? picked : [.. picked, Input];
    }

    public string FileIn(Workspace workspace) => workspace.Admit(Path ?? $"{Name}.json");

    /// <summary>
    /// The graph, with its errors not yet reported. One that names a path outside the folder must not be bound.
    /// </summary>
    public Graph Parse(Workspace workspace)
    {
        GraphFiles.RefuseIfLarge(System.Text.Encoding.UTF8.GetByteCount(Text), "The graph");
        var file = FileIn(workspace);
        return GraphReader.Parse(
            Text,
            new Place(file, Folder: System.IO.Path.GetDirectoryName(file)),
            workspace.Catalog
        );
    }

    /// <summary>The graph, fit to be bound.</summary>
    public Graph Read(Workspace workspace) => Admitted(Parse(workspace), workspace);

    /// <summary>Its sources alone, which say how inputs are read whatever is wrong after them.</summary>
    public Graph ReadSources(Workspace workspace)
    {
        var graph = Parse(workspace);
        return Admitted(graph.Before(graph.SourceIds), workspace);
    }

    public Model? LoadModel(Workspace workspace) =>
        Model is null ? null : SignalFlow.Model.Load(workspace.Admit(Model));

    private static Graph Admitted(Graph graph, Workspace workspace) =>
        workspace.Trespasses(graph).ToList() is { Count: > 0 } errors
            ? throw new GraphException(errors)
            : graph.Checked();
}
