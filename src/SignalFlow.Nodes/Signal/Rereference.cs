using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "rereference",
    "Subtracts one channel, or the mean of several, from every channel.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Rereference : Node
{
    [Setting("The new reference, such as Cz or [\"M1\", \"M2\"].")]
    public required IReadOnlyList<string> Channels { get; init; }

    public override Binding Bind(BindContext context)
    {
        var reference = context.ChannelsOrAll(nameof(Channels), Channels);
        return Binding.Map(context.Inputs[0], context.Inputs[0], () =>
            new AverageReference(context.Signal.Channels.Count, reference).Apply
        );
    }
}
