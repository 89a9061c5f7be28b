using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>A model that keeps its training rows and scores by the distances to them.</summary>
internal abstract class ExemplarModel : Classifier
{
    private readonly PackedRows packed;

    protected ExemplarModel(ImmutableArray<int> classes, ImmutableArray<int> rowCounts, ImmutableArray<double> rows)
        : base(classes, Stored.Width(rows, Stored.Total(rowCounts, classes, nameof(rowCounts)), nameof(rows)))
    {
        (RowCounts, Rows) = (rowCounts, rows);
        packed = new(rows.AsSpan(), FeatureCount);
    }

    public ImmutableArray<int> Classes => KnownClasses;

    /// <summary>How many of the rows each class has.</summary>
    public ImmutableArray<int> RowCounts { get; }

    /// <summary>One row after another, class by class.</summary>
    public ImmutableArray<double> Rows { get; }

    internal sealed override void Score(ReadOnlySpan<double> features, Span<double> scores)
    {
        using var scratch = new Scratch<double>(packed.Count);
        packed.SquaredDistances(features, scratch.Span);
        Weigh(scratch.Span);
        for (int i = 0, start = 0; i < scores.Length; start += RowCounts[i++])
            scores[i] = TensorPrimitives.Sum<double>(scratch.Span.Slice(start, RowCounts[i]));
        TensorPrimitives.Divide(scores, TensorPrimitives.Sum<double>(scores), scores);
    }

    /// <summary>Replaces the squared distance to each row by the weight of that row's vote.</summary>
    protected abstract void Weigh(Span<double> distances);
}
