using System.Collections.Immutable;

namespace SignalFlow.Learning;

/// <summary>k nearest neighbours by Euclidean distance.</summary>
internal sealed record KnnTrainer : ITrainer<KnnModel>
{
    public int Neighbours { get; init; } = 5;

    public KnnModel Fit(Dataset data, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        LearningException.UnlessPositive(Neighbours, "The number of neighbours");
        data.RequireTwoClasses();
        LearningException.Unless(
            Neighbours <= data.RowCount,
            $"There are {data.RowCount} training rows, too few for {Neighbours} neighbours. "
                + "Ask for fewer neighbours, or add trials."
        );
        return new(data.Classes, [.. data.Counts], data.ValuesByClass(), Neighbours);
    }
}

/// <summary>
/// A class scores its share of the nearest rows. Of rows equally far away, the first stored is the nearer.
/// </summary>
internal sealed class KnnModel : ExemplarModel
{
    public KnnModel(
        ImmutableArray<int> classes,
        ImmutableArray<int> rowCounts,
        ImmutableArray<double> rows,
        int neighbours
    )
        : base(classes, rowCounts, rows)
    {
        Stored.Require(
            neighbours > 0 && neighbours <= rowCounts.Sum(),
            "'neighbours' is not between 1 and the number of rows"
        );
        Neighbours = neighbours;
    }

    public int Neighbours { get; }

    protected override void Weigh(Span<double> distances)
    {
        using var scratch = new Scratch<int>(Neighbours);
        var nearest = scratch.Span;
        var (found, farthest) = (0, double.PositiveInfinity);
        for (var row = 0; row < distances.Length; row++)
        {
            if (distances[row] >= farthest)
                continue;
            found = Math.Min(found + 1, Neighbours);
            var place = found - 1;
            for (; place > 0 && distances[nearest[place - 1]] > distances[row]; place--)
                nearest[place] = nearest[place - 1];
            nearest[place] = row;
            if (found == Neighbours)
                farthest = distances[nearest[^1]];
        }
        distances.Clear();
        foreach (var row in nearest[..found])
            distances[row] = 1;
    }
}
