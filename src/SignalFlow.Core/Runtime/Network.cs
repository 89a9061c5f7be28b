namespace SignalFlow;

/// <summary>
/// The processors of some bound nodes, wired together. A run has all nodes of a graph in one; training and benchmarks
/// have a few, and feed in what the others would give.
/// </summary>
internal sealed class Network : IDisposable
{
    private readonly Dictionary<string, Port> inputs = [];
    private readonly Dictionary<string, Port> outputs = [];
    private readonly List<NodeState> states = [];
    private readonly Action<double>[] expiries;
    private readonly SignalWatch? watch;

    /// <param name="nodes">Each after those that it reads.</param>
    public Network(IEnumerable<BoundNode> nodes, RunOptions options, WarningLog warnings, SignalWatch? watch = null)
    {
        this.watch = watch;
        try
        {
            foreach (var node in nodes)
                Connect(new NodeState(node, options, warnings) { Judge = watch?.JudgeFor(node) });
        }
        catch
        {
            Dispose();
            throw;
        }
        expiries = [.. states.Select(state => state.Expire).OfType<Action<double>>()];
    }

    public IReadOnlyList<NodeState> States => states;

    public bool HasJoins => expiries.Length > 0;

    /// <summary>
    /// Where a source is fed, or what a node outside the network gives. Null where nothing reads that.
    /// </summary>
    public Port<T>? Input<T>(string id)
        where T : struct, IStreamItem<T> => (Port<T>?)inputs.GetValueOrDefault(id);

    public IObservable<T> Output<T>(string id)
        where T : struct, IStreamItem<T> => ((Port<T>)outputs[id]).Revealed;

    /// <summary>Lets the joins give up on epochs that have waited too long.</summary>
    public void Expire(double now)
    {
        foreach (var expire in expiries)
            expire(now);
    }

    /// <summary>Tells every observer.</summary>
    public void Fail(Exception error)
    {
        foreach (var port in outputs.Values)
        {
            try
            {
                port.Fail(error);
            }
            catch (Exception e) when (e == error)
            {
                // Rx rethrows for an observer without an error handler. The caller gets the error anyway, and the other
                // observers must too.
            }
        }
    }

    public void Dispose() => states.ForEach(state => state.Dispose());

    private void Connect(NodeState state)
    {
        var node = state.Node;
        states.Add(state);
        IReadOnlyList<string> ids = node.Node.Type!.IsSource ? [node.Id] : node.Node.Inputs;
        List<Port> ports = [.. ids.Zip(node.InputStreams, PortOf)];
        state.Call(() =>
        {
            if (node.Binding.Connect(ports, state) is { } port)
                outputs[node.Id] = port;
        });
        if (node.Node.Type.IsSource && outputs.GetValueOrDefault(node.Id) is Port<SignalBlock> source)
            watch?.Attach(state, source.Items);
    }

    private Port PortOf(string id, StreamInfo stream)
    {
        if (outputs.TryGetValue(id, out var port) || inputs.TryGetValue(id, out port))
            return port;
        return inputs[id] = Port.For(stream);
    }
}
