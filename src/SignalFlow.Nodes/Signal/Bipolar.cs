namespace SignalFlow.Nodes;

[Node(
    "bipolar",
    "Gives the differences between pairs of channels, named as in C3-C4. "
        + "Given features, it subtracts those of the second channel "
        + "from the same ones of the first.",
    In = Kinds,
    Out = Kinds
)]
public sealed record Bipolar : Node
{
    private const StreamKinds Kinds = Shapes.SignalOrEpochs | StreamKinds.Features;

    [Setting("The channel to keep and the one to subtract from it, as in [[\"C3\", \"C4\"], [\"O1\", \"O2\"]].")]
    public required IReadOnlyList<IReadOnlyList<string>> Pairs { get; init; }

    public override void Check(CheckContext context)
    {
        if (Pairs.Any(pair => pair.Count != 2))
            context.Error(nameof(Pairs), "Each pair is a list of two channels. Write one pair as [[\"C3\", \"C4\"]].");
    }

    public override Binding Bind(BindContext context)
    {
        if (context.Inputs[0] is FeaturesInfo features)
            return BindFeatures(context, features.Features);
        var (all, pairs) = (context.Signal.Channels, Find(context, context.Signal));
        var output = context.WithChannels(
            pairs.Select(pair =>
                all[pair.Plus] with
                {
                    Name = $"{all[pair.Plus].Name}-{all[pair.Minus].Name}",
                    Position = null,
                }
            )
        );
        return Subtract(context, output, all.Count, pairs);
    }

    private static Binding Subtract(BindContext context, StreamInfo output, int width, (int Plus, int Minus)[] pairs) =>
        Binding.Map(context.Inputs[0], output, () => (from, to) =>
            {
                for (int row = 0, at = 0; row < from.Length; row += width)
                {
                    foreach (var (plus, minus) in pairs)
                        to[at++] = from[row + plus] - from[row + minus];
                }
            });

    private Binding BindFeatures(BindContext context, IReadOnlyList<FeatureInfo> all)
    {
        var channels = all.Index()
            .Where(each => each.Item.Channel is not null)
            .GroupBy(each => each.Item.Channel!)
            .ToList();
        if (channels.Count == 0)
            throw context.Fail(
                "in",
                "None of its features belongs to one channel. "
                    + "Put it before the node that makes them, or after one such as ar or bandpower."
            );
        var (places, output) = (new List<(int, int)>(), new List<FeatureInfo>());
        foreach (
            var (plus, minus) in Find(
                context,
                new SignalInfo(1, channels.Select(channel => new ChannelInfo(channel.Key)))
            )
        )
        {
            var (first, second, name) = (
                channels[plus],
                channels[minus],
                $"{channels[plus].Key}-{channels[minus].Key}"
            );
            if (!first.Select(each => each.Item.Group).SequenceEqual(second.Select(each => each.Item.Group)))
                context.Error(
                    nameof(Pairs),
                    $"{first.Key} and {second.Key} have different features. "
                        + "Subtract them before they are joined or selected."
                );
            places.AddRange(first.Zip(second, (a, b) => (a.Index, b.Index)));
            output.AddRange(
                first.Select(each => each.Item with { Name = Renamed(each.Item.Name, first.Key, name), Channel = name })
            );
        }
        return Subtract(context, new FeaturesInfo(output), all.Count, [.. places]);

        static string Renamed(string feature, string channel, string pair) =>
            feature.IndexOf(channel, StringComparison.Ordinal) is >= 0 and var at
                ? feature[..at] + pair + feature[(at + channel.Length)..]
                : $"{pair}.{feature}";
    }

    private (int Plus, int Minus)[] Find(BindContext context, SignalInfo signal)
    {
        var found = Pairs.Select(pair => context.ChannelsOrAll(nameof(Pairs), pair, signal.Channels)).ToList();
        if (found.Any(pair => pair is not [var plus, var minus] || plus == minus))
            context.StopIfErrors();
        (int, int)[] pairs = [.. found.Select(pair => (pair[0], pair[1]))];
        return pairs.Distinct().Count() == pairs.Length
            ? pairs
            : throw context.Fail(nameof(Pairs), "A pair is listed twice. Remove one.");
    }
}
