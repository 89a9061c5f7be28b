using System.Runtime.ExceptionServices;

namespace SignalFlow;

/// <param name="Name">How messages name it.</param>
/// <param name="Node">The id of the node that opened it.</param>
internal sealed record OpenSink(string Name, string Node, StreamInfo Stream, Sink Sink)
{
    public bool HasResults { get; set; }
}

/// <summary>The open sinks of one or more runs, by their targets.</summary>
internal sealed class OutputSet(WarningLog warnings) : IDisposable
{
    private readonly OrderedDictionary<string, OpenSink> open = [];

    /// <summary>What the sinks could not keep.</summary>
    public WarningLog Warnings => warnings;

    /// <summary>True where the input cannot be had again, so that files are written as the run goes.</summary>
    public bool IsLive { get; set; }

    /// <summary>Opens a node's sink, or finds the one that it opened for an earlier recording.</summary>
    public OpenSink Open(NodeState node, string? target, StreamInfo stream, Func<SinkContext, Sink> create)
    {
        var name = target ?? $"The output of \"{node.Id}\"";
        var key = target is not null && StreamAddress.Parse(target) is null ? Path.GetFullPath(target) : name;
        if (!open.TryGetValue(key, out var output))
        {
            var sink = create(new SinkContext(stream, node.Inputs[0], node.Options.Recording, warnings));
            return open[key] = new OpenSink(name, node.Id, stream, sink);
        }
        if (output.Node != node.Id)
            throw new SignalFlowException($"Another output writes to {name} too. Give each its own.");
        if (!HaveOneShape(output.Stream, stream))
            throw new SignalFlowException(
                $"{name} holds {output.Stream}, and the next recording gives {stream}. Run the recordings one by one."
            );
        return output;
    }

    /// <summary>Finishes every output that can be finished, and then throws for those that could not.</summary>
    public void Commit()
    {
        var keepsOldFiles = IsLive || !open.Values.Any(output => output.HasResults);
        List<SignalFlowException> failures = [];
        foreach (var output in open.Values)
        {
            if (keepsOldFiles && !output.HasResults && File.Exists(output.Sink.FilePath))
                warnings.Add($"{output.Name} was left as it was, because the run gave nothing for it.");
            else if (TryCommit(output) is { } failure)
                failures.Add(failure);
        }
        if (failures is [var only])
            ExceptionDispatchInfo.Throw(only);
        if (failures is [var first, ..])
            throw new RunFailedException(string.Join(' ', failures.Select(failure => failure.Message)), first);
    }

    public void Dispose()
    {
        foreach (var output in open.Values)
            NodeState.Release(output.Node, output.Sink, warnings);
        open.Clear();
    }

    private static SignalFlowException? TryCommit(OpenSink output)
    {
        try
        {
            output.Sink.Commit();
            return null;
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            return FileErrors.Writing(output.Name, e);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return e as SignalFlowException ?? NodeState.Blame(output.Node, e);
        }
    }

    private static bool HaveOneShape(StreamInfo a, StreamInfo b) =>
        a.Size == b.Size && a.Names.SequenceEqual(b.Names) && (a as SignalInfo)?.Rate == (b as SignalInfo)?.Rate;
}
