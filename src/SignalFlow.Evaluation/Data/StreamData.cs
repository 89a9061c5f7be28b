using System.Collections;

namespace SignalFlow.Evaluation;

/// <summary>The items of a stream of epochs, features or decisions, held in memory.</summary>
internal abstract class StreamData
{
    public abstract StreamInfo Info { get; }

    public abstract IList Items { get; }

    public abstract IEnumerable<Stamp> Stamps { get; }

    public abstract IEnumerable<ReadOnlyMemory<double>> Numbers { get; }

    public static StreamData Empty(StreamInfo info) => info.Visit(new Maker());

    /// <summary>Runs one node over whole streams, through the same processors as a live run.</summary>
    public static StreamData Run(
        GraphNode node,
        Binding binding,
        IReadOnlyList<StreamData> inputs,
        WarningLog warnings,
        CancellationToken cancellation
    )
    {
        var ports = inputs.Select(input => input.NewPort()).ToList();
        var state = new NodeState(node, new RunOptions(), warnings);
        var output = Empty(binding.Output!);
        state.Call(() => output.Collect(binding.Connect(ports, state)!));
        foreach (var (input, port) in inputs.Zip(ports))
            input.Play(port, cancellation);
        return output;
    }

    /// <summary>Shares the items, which are never changed.</summary>
    public abstract StreamData Where(Func<Stamp, bool> keep);

    public abstract void Append(StreamData more);

    /// <summary>Keeps a copy of all that a node gives from now on.</summary>
    public abstract void Collect(GraphRun run, string id);

    protected abstract void Collect(Port port);

    protected abstract Port NewPort();

    protected abstract void Play(Port port, CancellationToken cancellation);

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

        public override IEnumerable<Stamp> Stamps => items.Select(item => item.Stamp);

        public override IEnumerable<ReadOnlyMemory<double>> Numbers => items.Select(item => item.Numbers);

        public override StreamData Where(Func<Stamp, bool> keep) =>
            new Typed<T>(info, items.FindAll(item => keep(item.Stamp)));

        public override void Append(StreamData more) => items.AddRange((List<T>)more.Items);

        public override void Collect(GraphRun run, string id) => run.Observe<T>(id).Subscribe(items.Add, _ => { });

        protected override void Collect(Port port) => ((Port<T>)port).Items.Subscribe(item => items.Add(item.Copy()));

        protected override Port NewPort() => new Port<T>();

        protected override void Play(Port port, CancellationToken cancellation)
        {
            var subject = ((Port<T>)port).Items;
            foreach (var item in items)
            {
                cancellation.ThrowIfCancellationRequested();
                subject.OnNext(item);
            }
            subject.OnCompleted();
        }
    }
}
