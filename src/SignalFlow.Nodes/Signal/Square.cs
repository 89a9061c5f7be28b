using System.Numerics.Tensors;

namespace SignalFlow.Nodes;

[Node(
    "square",
    "Squares each sample, which gives the signal's energy from moment to moment.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Square : Node
{
    public override Binding Bind(BindContext context)
    {
        var output = context.WithChannels(
            context.Signal.Channels.Select(channel =>
                channel with
                {
                    Unit = channel.Unit == "" ? "" : $"{channel.Unit}^2",
                }
            )
        );
        return Binding.Map(context.Inputs[0], output, () => (from, to) => TensorPrimitives.Multiply(from, from, to));
    }
}
