using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "join",
    "Puts the features, or the channels, that several branches give for the same epoch side by side. "
        + "Where names clash, all get their node's id in front, as in alpha.Oz.",
    In = Kinds,
    Out = Kinds,
    Joins = true
)]
public sealed record Join : Node
{
    private const StreamKinds Kinds = StreamKinds.Epochs | StreamKinds.Features;

    public override void Check(CheckContext context)
    {
        if (context.InputIds.Distinct(StringComparer.OrdinalIgnoreCase).Count() < context.InputIds.Count)
            context.Error("in", "It lists a node twice. Remove one.");
    }

    public override Binding Bind(BindContext context) =>
        context.Inputs[0] is EpochsInfo first ? BindEpochs(context, first) : BindFeatures(context);

    private static Binding BindFeatures(BindContext context)
    {
        var parts = context.Inputs.Cast<FeaturesInfo>().Select(input => input.Features);
        var output = new FeaturesInfo(
            Named(
                context,
                parts,
                feature => feature.Name,
                (id, feature) =>
                    feature with
                    {
                        Name = $"{id}.{feature.Name}",
                        Group = feature.Group is null ? null : $"{id}.{feature.Group}",
                    }
            )
        );
        return Binding.Join(context.Input<FeaturesInfo>(), output, () =>
            new Joiner<FeatureVector>(1, output.Size, item => item.Values, (stamp, values) => new(stamp, values))
        );
    }

    private static Binding BindEpochs(BindContext context, EpochsInfo first)
    {
        var inputs = context.Inputs.Cast<EpochsInfo>().ToList();
        if (inputs.Any(input => input.Rate != first.Rate || input.Length != first.Length))
            context.Error(
                "in",
                "Epochs can be joined only at one rate and length. Make them equal, or join their features instead."
            );
        var channels = Named(
            context,
            inputs.Select(input => input.Channels),
            channel => channel.Name,
            (id, channel) => channel with { Name = $"{id}.{channel.Name}" }
        );
        var output = new EpochsInfo(new SignalInfo(first.Rate, channels), first.Length);
        return Binding.Join(first, output, () =>
            new Joiner<Epoch>(
                output.Length,
                output.Channels.Count,
                item => item.Samples,
                (stamp, samples) => new(stamp, samples)
            )
        );
    }

    private static List<T> Named<T>(
        BindContext context,
        IEnumerable<IReadOnlyList<T>> parts,
        Func<T, string> name,
        Func<string, T, T> prefixed
    )
    {
        var all = parts
            .Zip(context.InputIds)
            .SelectMany(part => part.First.Select(item => (Id: part.Second, Item: item)))
            .ToList();
        var clash = all.DistinctBy(each => name(each.Item)).Count() < all.Count;
        return [.. all.Select(each => clash ? prefixed(each.Id, each.Item) : each.Item)];
    }

    private sealed class Joiner<T>(
        int rows,
        int columns,
        Func<T, ReadOnlyMemory<double>> numbersOf,
        Func<Stamp, ReadOnlyMemory<double>, T> make
    ) : Processor<IReadOnlyList<T>, T>
        where T : struct, IStreamItem<T>
    {
        private readonly Memory<double> joined = new AlignedBuffer(rows * columns).Memory;

        public override void Process(IReadOnlyList<T> item)
        {
            for (int part = 0, column = 0; part < item.Count; part++)
            {
                var numbers = numbersOf(item[part]).Span;
                var width = numbers.Length / rows;
                if (rows == 1)
                    numbers.CopyTo(joined.Span[column..]);
                else
                    RowCopy.Copy(new MatrixView(numbers, rows, width, width), joined.Span[column..], columns);
                column += width;
            }
            Emit(make(Stamp.Covering(item), joined));
        }
    }
}
