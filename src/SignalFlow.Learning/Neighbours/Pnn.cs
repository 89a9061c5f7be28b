using System.Collections.Immutable;
using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// Specht's probabilistic neural network: a Gaussian window on every training row, with priors from the class sizes.
/// </summary>
internal sealed record PnnTrainer : ITrainer<PnnModel>
{
    /// <summary>The standard deviation of the window, in the units of the features.</summary>
    public double Smoothing { get; init; } = 1;

    public PnnModel Fit(Dataset data, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        LearningException.Unless(
            PnnModel.Allows(Smoothing),
            "Set the smoothing to a number above 0, between 1e-150 and 1e150."
        );
        data.RequireTwoClasses();
        return new(data.Classes, [.. data.Counts], data.ValuesByClass(), Smoothing)
        {
            Warning = Moments.Of(data).WarnIfFaint(1 / (Smoothing * Smoothing), "lower the smoothing"),
        };
    }
}

/// <summary>
/// A class's probability is in proportion to the sum of exp(-distance² / 2 smoothing²) over its rows.
/// </summary>
internal sealed class PnnModel : ExemplarModel
{
    public PnnModel(
        ImmutableArray<int> classes,
        ImmutableArray<int> rowCounts,
        ImmutableArray<double> rows,
        double smoothing
    )
        : base(classes, rowCounts, rows)
    {
        Stored.Require(Allows(smoothing), "'smoothing' is out of range");
        Smoothing = smoothing;
    }

    public double Smoothing { get; }

    public static bool Allows(double smoothing) => smoothing is >= 1e-150 and <= 1e150;

    // Measured from the nearest row, so that far from all rows the windows do not all round to 0.
    protected override void Weigh(Span<double> distances)
    {
        TensorPrimitives.Subtract(distances, TensorPrimitives.Min<double>(distances), distances);
        Matrices.Scale(distances, -0.5 / (Smoothing * Smoothing));
        LogOdds.Exp(distances);
    }
}
