using System.Collections;

namespace SignalFlow.Evaluation;

/// <summary>The items of a stream, held in memory. They are never changed, so streams may share them.</summary>
internal abstract class StreamData
{
    public abstract StreamInfo Info { get; }

    public abstract IList Items { get; }

    /// <summary>None for a signal.</summary>
    public abstract IEnumerable<Stamp> Stamps { get; }

    public abstract IEnumerable<ReadOnlyMemory<double>> Numbers { get; }

    public static StreamData Empty(StreamInfo info) => info.Visit(new Maker());

    public static StreamData Of(SignalInfo info, IEnumerable<SignalBlock> blocks) =>
        new Typed<SignalBlock>(info, [.. blocks]);

    /// <summary>Runs one node over whole streams, as a live run would.</summary>
    public static StreamData Run(
        BoundNode node,
        IReadOnlyList<StreamData> inputs,
        RunOptions options,
        WarningLog warnings,
        CancellationToken cancellation
    )
    {
        using var network = new Network([node], options, warnings);
        var output = Empty(node.Binding.Output!);
        output.Collect(network, node.Id);
        foreach (var (id, input) in node.Node.Inputs.Zip(inputs).DistinctBy(each => each.First))
            input.Play(network, id, cancellation);
        return output;
    }

    public abstract StreamData Where(Func<Stamp, bool> keep);

    public abstract StreamData Take(int count);

    public abstract StreamData Restamped(Func<Stamp, Stamp> change);

    public abstract void Append(StreamData more);

    /// <summary>Keeps a copy of all that a node gives from now on.</summary>
    public abstract void Collect(GraphRun run, string id);

    protected abstract void Collect(Network network, string id);

    protected abstract void Play(Network network, string id, CancellationToken cancellation);

    private sealed class Maker : IStreamVisitor<StreamData>
    {
        public StreamData Visit<T>(StreamInfo<T> stream)
            where T : struct, IStreamItem<T> => new Typed<T>(stream, []);
    }

    private sealed class Typed<T>(StreamInfo info, List<T> items) : StreamData
        where T : struct, IStreamItem<T>
    {
        public override StreamInfo Info => info;

        public override IList Items => items;

        public override IEnumerable<Stamp> Stamps => info is SignalInfo ? [] : items.Select(item => item.Stamp);

        public override IEnumerable<ReadOnlyMemory<double>> Numbers => items.Select(item => item.Numbers);

        public override StreamData Where(Func<Stamp, bool> keep) =>
            new Typed<T>(info, items.FindAll(item => keep(item.Stamp)));

        public override StreamData Take(int count) => new Typed<T>(info, [.. items.Take(count)]);

        public override StreamData Restamped(Func<Stamp, Stamp> change) =>
            new Typed<T>(info, items.ConvertAll(item => item.WithStamp(change(item.Stamp))));

        public override void Append(StreamData more) => items.AddRange((List<T>)more.Items);

        public override void Collect(GraphRun run, string id) => run.Observe<T>(id).Subscribe(items.Add, _ => { });

        protected override void Collect(Network network, string id) =>
            network.Output<T>(id).Subscribe(item => items.Add(item.Copy()));

        protected override void Play(Network network, string id, CancellationToken cancellation)
        {
            var port = network.Input<T>(id)!;
            foreach (var item in items)
            {
                cancellation.ThrowIfCancellationRequested();
                port.Replay(item);
            }
            port.Items.OnCompleted();
        }
    }
}
