namespace SignalFlow;

/// <param name="Name">How messages name it.</param>
/// <param name="Node">The id of the node that opened it.</param>
internal sealed record OpenSink(string Name, string Node, StreamInfo Stream, Sink Sink);

/// <summary>The open sinks of one or more runs, by their targets.</summary>
internal sealed class OutputSet(WarningLog warnings) : IDisposable
{
    private readonly OrderedDictionary<string, OpenSink> open = [];

    /// <summary>What the sinks could not keep.</summary>
    public WarningLog Warnings => warnings;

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

    public void Commit()
    {
        foreach (var output in open.Values)
        {
            try
            {
                output.Sink.Commit();
            }
            catch (Exception e) when (FileErrors.Is(e))
            {
                throw FileErrors.Writing(output.Name, e);
            }
            catch (Exception e) when (e is not (SignalFlowException or OperationCanceledException))
            {
                throw NodeState.Blame(output.Node, e);
            }
        }
    }

    public void Dispose()
    {
        foreach (var output in open.Values)
            NodeState.Release(output.Node, output.Sink, warnings);
        open.Clear();
    }

    private static bool HaveOneShape(StreamInfo a, StreamInfo b) =>
        a.Size == b.Size && a.Names.SequenceEqual(b.Names) && (a as SignalInfo)?.Rate == (b as SignalInfo)?.Rate;
}
