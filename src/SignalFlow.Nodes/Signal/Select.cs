namespace SignalFlow.Nodes;

[Node(
    "select",
    "Keeps some channels. Names match whatever their case or decoration, so Oz finds EEG Oz-REF.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Select : Node
{
    [Setting("The channels to keep, in this order. All if left out.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Setting("The channels to leave out.")]
    public IReadOnlyList<string>? Exclude { get; init; }

    public override void Check(CheckContext context)
    {
        if (Channels is null && Exclude is null)
            context.Error(null, "It selects nothing. Give \"channels\" to keep or \"exclude\" to leave out.");
    }

    public override Binding Bind(BindContext context)
    {
        var all = context.Signal.Channels;
        int[] chosen =
        [
            .. context
                .ChannelsOrAll(nameof(Channels), Channels)
                .Except(context.Channels(nameof(Exclude), Exclude ?? [])),
        ];
        if (chosen.Length == 0 && !context.HasErrors)
            context.Error(nameof(Exclude), "No channel is left. Exclude fewer.");
        // After an error all channels go on, so that later nodes do not report the same one.
        var output = context.WithChannels(context.HasErrors ? all : chosen.Select(c => all[c]));
        return Binding.Map(context.Inputs[0], output, () =>
            new ChannelPicker(all.Count, chosen, [.. chosen.Select(_ => 1.0)]).Apply
        );
    }
}
