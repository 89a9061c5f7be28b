using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>How far away <see cref="Laplacian"/> looks for a channel's neighbours.</summary>
public enum LaplacianSize
{
    /// <summary>One 10-10 step, about 3 cm.</summary>
    Small,

    /// <summary>Two 10-10 steps.</summary>
    Large,
}

[Node(
    "laplacian",
    "Subtracts from each channel its neighbours in four directions, weighted by 1 / distance. "
        + "Positions come from the recording or the source's \"positions\" file, "
        + "or else from the 10-20 and 10-10 names.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Laplacian : Node
{
    [Setting("Small takes the electrodes nearest to one 10-10 step away (about 3 cm), large those nearest to two.")]
    public LaplacianSize Size { get; init; }

    [Setting("The channels to give. All if left out; any channel can be a neighbour.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Setting("Neighbours to use instead for some channels, as in { \"C3\": [\"F3\", \"T7\", \"Cz\", \"P3\"] }.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Neighbours { get; init; }

    public override Binding Bind(BindContext context)
    {
        var all = context.Signal.Channels;
        var centres = context.ChannelsOrAll(nameof(Channels), Channels);
        var points = ScalpPoints.Of(all, [.. centres.Select(c => all[c])]);
        var given = new Dictionary<int, int[]>();
        foreach (var (name, around) in Neighbours ?? new Dictionary<string, IReadOnlyList<string>>())
        {
            if (context.Channels(nameof(Neighbours), [name]) is [var centre])
                given[centre] = context.ChannelsOrAll(nameof(Neighbours), around);
        }

        var unplaced = centres
            .Concat(given.Values.SelectMany(around => around))
            .Distinct()
            .Where(c => points[c] is null)
            .ToList();
        if (unplaced.Count > 0)
        {
            throw context.Fail(
                null,
                $"The position of {Phrase.List(unplaced.Select(c => all[c].Name))} is not known. "
                    + "Give the source node a \"positions\" file, or list only placed channels in \"channels\"."
            );
        }
        var spacing = Size == LaplacianSize.Small ? SurfaceLaplacian.SmallSpacing : SurfaceLaplacian.LargeSpacing;
        var rows = centres
            .Select(c =>
                SurfaceLaplacian.Weights(
                    points,
                    c,
                    given.GetValueOrDefault(c) ?? SurfaceLaplacian.Neighbours(points, c, spacing)
                )
            )
            .ToList();
        if (rows.Where(row => row.Length == 1).Select(row => all[row[0].Channel].Name).ToList() is { Count: > 0 } alone)
            context.Error(
                null,
                $"No electrode is near enough to {Phrase.List(alone)}. "
                    + "Name some in \"neighbours\", or list the other channels in \"channels\"."
            );
        if (rows.FirstOrDefault(row => row.Any(term => double.IsNaN(term.Weight))) is { } clash)
            context.Error(
                nameof(Neighbours),
                $"A neighbour of {all[clash[0].Channel].Name} has the same position as it. Remove that neighbour."
            );
        var output = context.WithChannels(centres.Length > 0 ? centres.Select(c => all[c]) : all);
        return Binding.Map(context.Inputs[0], output, () => new SparseSpatialFilter(all.Count, rows).Apply);
    }
}
