namespace SignalFlow;

/// <summary>One thing that is wrong with a graph.</summary>
/// <param name="Message">The cause and the cure.</param>
public sealed record GraphError(string Message)
{
    /// <summary>The graph file, or <c>--set</c>; null for a graph built in code.</summary>
    public string? File { get; init; }

    /// <summary>From 1.</summary>
    public int? Line { get; init; }

    /// <summary>The id of the node at fault; null for an error of the whole graph.</summary>
    public string? Node { get; init; }

    /// <summary>The setting at fault, as graph files spell it; null where no single one is.</summary>
    public string? Setting { get; init; }

    /// <inheritdoc/>
    public override string ToString()
    {
        var place =
            File is null ? ""
            : Line is null ? $"{File}: "
            : $"{File}:{Line}: ";
        var subject =
            Node is null ? ""
            : Setting is null ? $"node \"{Node}\": "
            : $"node \"{Node}\", setting \"{Setting}\": ";
        return place + subject + Message;
    }
}

/// <summary>A graph cannot run. It holds every error that was found.</summary>
public sealed class GraphException : SignalFlowException
{
    internal GraphException(IEnumerable<GraphError> errors)
        : this([.. errors.Distinct().OrderBy(error => error.File, StringComparer.Ordinal).ThenBy(error => error.Line)])
    { }

    private GraphException(GraphError[] errors)
        : base(string.Join<GraphError>(Environment.NewLine, errors)) => Errors = errors;

    /// <summary>In order of file and line, without repeats.</summary>
    public IReadOnlyList<GraphError> Errors { get; }

    /// <summary>The same errors, saying which of several inputs they arose with.</summary>
    internal GraphException For(string input) =>
        new(Errors.Select(error => error with { Message = $"{error.Message} (Input: {input})" }));
}

/// <summary>Where something was written.</summary>
internal sealed record Place(string File, int? Line = null, string? Folder = null)
{
    public GraphError Error(string message, string? node = null, string? setting = null) =>
        new(message)
        {
            File = File,
            Line = Line,
            Node = node,
            Setting = setting,
        };
}
