using System.Collections.Immutable;

namespace SignalFlow.Learning;

/// <summary>
/// A support vector machine for each pair of classes. A class scores its votes, plus a fraction of a vote that grows
/// with its margins, over the number of classes. Equal votes go to the class listed first in <see cref="Classes"/>, as
/// in LIBSVM.
/// </summary>
internal sealed class SvmModel : Classifier
{
    private readonly PackedRows packed;
    private readonly int[] starts;

    public SvmModel(
        ImmutableArray<int> classes,
        Kernel kernel,
        ImmutableArray<int> supportCounts,
        ImmutableArray<double> supportVectors,
        ImmutableArray<double> coefficients,
        ImmutableArray<double> biases
    )
        : base(
            classes,
            Stored.Width(
                supportVectors,
                Stored.Total(supportCounts, classes, nameof(supportCounts)),
                nameof(supportVectors)
            )
        )
    {
        Stored.Require(kernel is { IsValid: true }, "its kernel is missing or has a setting out of range");
        (Kernel, SupportCounts, SupportVectors) = (kernel, supportCounts, supportVectors);
        packed = new(supportVectors.AsSpan(), FeatureCount);
        Coefficients = Stored.Finite(coefficients, (classes.Length - 1L) * packed.Count, nameof(coefficients));
        Biases = Stored.Finite(biases, classes.Length * (classes.Length - 1L) / 2, nameof(biases));
        starts = new int[classes.Length];
        for (var i = 1; i < starts.Length; i++)
            starts[i] = starts[i - 1] + supportCounts[i - 1];
    }

    public ImmutableArray<int> Classes => KnownClasses;

    public Kernel Kernel { get; }

    /// <summary>How many of the support vectors each class has.</summary>
    public ImmutableArray<int> SupportCounts { get; }

    /// <summary>One row after another, class by class.</summary>
    public ImmutableArray<double> SupportVectors { get; }

    /// <summary>
    /// Row r holds each support vector's coefficient against the r-th of the classes other than its own.
    /// </summary>
    public ImmutableArray<double> Coefficients { get; }

    /// <summary>
    /// One for each pair, in the order (0, 1), (0, 2) … (1, 2) …. A positive decision favours the first of a pair.
    /// </summary>
    public ImmutableArray<double> Biases { get; }

    internal override void Score(ReadOnlySpan<double> features, Span<double> scores)
    {
        using var scratch = new Scratch<double>(packed.Count + scores.Length);
        var kernels = scratch.Span[..packed.Count];
        var margins = scratch.Span[packed.Count..];
        Kernel.Evaluate(packed, features, kernels);
        scores.Clear();
        margins.Clear();
        for (int first = 0, pair = 0; first < scores.Length; first++)
        {
            for (var second = first + 1; second < scores.Length; second++)
            {
                var decision = Pull(first, second - 1, kernels) + Pull(second, first, kernels) + Biases[pair++];
                scores[decision > 0 ? first : second]++;
                margins[first] += decision;
                margins[second] -= decision;
            }
        }

        var winner = Scores.FirstHighest(scores);
        for (var i = 0; i < scores.Length; i++)
        {
            var margin = margins[i] / (scores.Length - 1);
            scores[i] = (scores[i] + 0.5 + 0.5 * margin / (1 + Math.Abs(margin))) / scores.Length;
        }

        // Margins must not overturn a tied vote.
        for (var i = 0; i < scores.Length; i++)
        {
            if (i != winner && scores[i] >= scores[winner])
                scores[i] = Math.BitDecrement(scores[winner]);
        }
    }

    private double Pull(int own, int row, ReadOnlySpan<double> kernels) =>
        Matrices.Dot(
            Coefficients.AsSpan(row * packed.Count + starts[own], SupportCounts[own]),
            kernels.Slice(starts[own], SupportCounts[own])
        );
}
