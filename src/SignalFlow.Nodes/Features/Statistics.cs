namespace SignalFlow.Nodes;

[Node(
    "statistics",
    "Sums up each channel by its mean, median, spread, energy or entropy. Values are named as in Oz.median. "
        + "Given features, it sums up those of each channel.",
    In = StreamKinds.Epochs | StreamKinds.Features,
    Out = StreamKinds.Features
)]
public sealed record Statistics : Node
{
    [Setting("What to give for each channel. " + Meter.Help)]
    public IReadOnlyList<Measure> Measures { get; init; } = [Measure.Mean, Measure.Median, Measure.Std];

    public override Binding Bind(BindContext context)
    {
        if (context.Inputs[0] is EpochsInfo epochs)
        {
            var output = new FeaturesInfo(Meter.Describe(Measures, epochs.Channels.Select(channel => channel.Name)));
            return Binding.Map(epochs, output, () => new Meter(Measures, epochs.Length, epochs.Channels.Count).Compute);
        }

        var features = context.Input<FeaturesInfo>();
        var channels = features.Features.Index().GroupBy(each => each.Item.Channel, each => each.Index).ToList();
        int[][] places = [.. channels.Select(channel => channel.ToArray())];
        return Binding.Map(
            features,
            new FeaturesInfo(channels.SelectMany(channel => Meter.Describe(Measures, [channel.Key]))),
            () =>
            {
                var meters = Array.ConvertAll(places, own => new Meter(Measures, own.Length, 1));
                var series = new double[features.Size];
                return (values, result) =>
                {
                    for (var c = 0; c < places.Length; c++)
                    {
                        for (var i = 0; i < places[c].Length; i++)
                            series[i] = values[places[c][i]];
                        meters[c].Compute(series.AsSpan(0, places[c].Length), result[(c * Measures.Count)..]);
                    }
                };
            }
        );
    }
}
