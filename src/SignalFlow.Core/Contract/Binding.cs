namespace SignalFlow;

/// <summary>Computes the numbers of one output item from those of one input item.</summary>
public delegate void Transform(ReadOnlySpan<double> input, Span<double> output);

/// <summary>A node bound to its inputs: the description of its output, and how to start it.</summary>
public abstract class Binding
{
    private protected Binding(StreamInfo? output) => Output = output;

    /// <summary>Null for a node that only writes.</summary>
    internal StreamInfo? Output { get; }

    /// <summary>
    /// One item out for each item in, with its stamp, or its times and markers, carried over. A signal maps to a signal
    /// of as many samples; epochs, features and decisions map to any of those three. A decision gets the label of its
    /// first highest score.
    /// </summary>
    /// <param name="create">Called once per run, so the transform may own buffers.</param>
    public static Binding Map(StreamInfo input, StreamInfo output, Func<Transform> create) =>
        (input, output) switch
        {
            (SignalInfo from, SignalInfo to) => Of(from, to, () => new SignalMapper(to.Size, create())),
            (SignalInfo, _) or (_, SignalInfo) => throw new ArgumentException(
                "A signal can only be mapped to a signal. Use Binding.Of.",
                nameof(output)
            ),
            _ => input.Visit(new ItemMapping(output, create)),
        };

    /// <summary>Any number of items out for each item in.</summary>
    /// <param name="create">Called once per run.</param>
    public static Binding Of<TIn, TOut>(
        StreamInfo<TIn> input,
        StreamInfo<TOut> output,
        Func<Processor<TIn, TOut>> create
    )
        where TIn : struct, IStreamItem<TIn>
        where TOut : struct, IStreamItem<TOut> => new ChainBinding<TIn, TOut>(output, create);

    /// <summary>
    /// For a node with several inputs: it gets the items of the same epoch together, in the order of its inputs.
    /// </summary>
    public static Binding Join<TIn, TOut>(
        StreamInfo<TIn> firstInput,
        StreamInfo<TOut> output,
        Func<Processor<IReadOnlyList<TIn>, TOut>> create
    )
        where TIn : struct, IStreamItem<TIn>
        where TOut : struct, IStreamItem<TOut> =>
        firstInput is SignalInfo
            ? throw new ArgumentException("Signals cannot be joined. Cut them into epochs first.", nameof(firstInput))
            : new JoinBinding<TIn, TOut>(output, create);

    /// <summary>
    /// For a node that only writes, whose <see cref="NodeAttribute.Out"/> is none. Training and scoring leave it out.
    /// </summary>
    /// <param name="input">What it reads.</param>
    /// <param name="open">Called when a run starts. One sink serves all recordings of a command.</param>
    /// <param name="target">The file or address that it writes to, if any. No two nodes may have the same.</param>
    public static Binding ToSink(StreamInfo input, Func<SinkContext, Sink> open, string? target = null) =>
        input.Visit(new SinkBinder(open, target));

    /// <summary>Subscribes a new processor to the inputs, and gives its output.</summary>
    internal abstract Port? Connect(IReadOnlyList<Port> inputs, NodeState state);
}
