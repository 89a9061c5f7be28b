using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "car",
    "Common average reference: subtracts the mean of all channels from each.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Car : Node
{
    public override Binding Bind(BindContext context)
    {
        var channels = context.Signal.Channels.Count;
        if (channels == 1)
            context.Error(
                null,
                "The average of one channel is that channel, so nothing would be left. "
                    + "Remove this node, or put it before the channels are selected."
            );
        return Binding.Map(context.Inputs[0], context.Inputs[0], () => new AverageReference(channels, null).Apply);
    }
}
