using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>What <see cref="Detrend"/> removes.</summary>
public enum Trend
{
    /// <summary>The least-squares line.</summary>
    Linear,

    /// <summary>The mean.</summary>
    Constant,
}

[Node(
    "detrend",
    "Removes each channel's trend inside each epoch. On a signal, use a butterworth high-pass instead.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Epochs
)]
public sealed record Detrend : Node
{
    [Setting("Linear removes the least-squares line, constant the mean.")]
    public Trend Trend { get; init; }

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        return Binding.Map(epochs, epochs, () =>
            (from, to) => Detrender.Apply(from, to, epochs.Channels.Count, Trend == Trend.Linear)
        );
    }
}
