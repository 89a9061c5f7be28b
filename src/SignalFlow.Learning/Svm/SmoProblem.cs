using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Learning;

/// <summary>
/// The dual of a two-class SVM in signed coefficients b = yα: maximise y·b - bᵀKb / 2 with Σb = 0 and each b between 0
/// and yC.
/// Steps move one pair, chosen by the second-order rule of Fan, Chen and Lin (2005).
/// </summary>
internal sealed class SmoProblem
{
    // Stands in for the curvature between identical points, or of a kernel that is not positive definite.
    private const double LeastCurvature = 1e-12;

    private readonly KernelCache cache;
    private readonly double[] bounds;
    private readonly double[] diagonal;

    // 0 where a coefficient can move that way and infinite where not, so that adding them hides a point from a search
    // without a branch.
    private readonly double[] riseBar;
    private readonly double[] fallBar;
    private int rising;

    /// <param name="bounds">yC for each point.</param>
    public SmoProblem(
        IKernelRows rows,
        KernelCache cache,
        double[] bounds,
        double[] coefficients,
        ReadOnlySpan<double> gradient
    )
    {
        (this.cache, this.bounds, Coefficients) = (cache, bounds, coefficients);
        var padded = KernelCache.Padded(bounds.Length);
        (diagonal, riseBar, fallBar, Gradient) = (
            new double[padded],
            new double[padded],
            new double[padded],
            new double[padded]
        );
        gradient.CopyTo(Gradient);
        Array.Fill(riseBar, double.NegativeInfinity);
        Array.Fill(fallBar, double.PositiveInfinity);
        for (var i = 0; i < bounds.Length; i++)
        {
            diagonal[i] = rows.Diagonal(i);
            LearningException.Unless(
                diagonal[i] is > -1e250 and < 1e250,
                "The kernel overflows. Standardise the features, or lower gamma or the degree."
            );
            Place(i, coefficients[i]);
        }
        Survey();
    }

    public double[] Coefficients { get; }

    /// <summary>y - Kb, padded to whole vectors.</summary>
    public double[] Gradient { get; }

    /// <summary>The highest gradient of a coefficient that can rise.</summary>
    public double Highest { get; private set; }

    /// <summary>The lowest gradient of a coefficient that can fall.</summary>
    public double Lowest { get; private set; }

    /// <summary>By how much the worst pair breaks the conditions of the optimum.</summary>
    public double Gap => Highest - Lowest;

    public bool IsFree(int i) => riseBar[i] == 0 && fallBar[i] == 0;

    /// <summary>Whether a point could now be one of an improving pair.</summary>
    public bool IsInPlay(int i) => Gradient[i] + riseBar[i] >= Lowest || Gradient[i] + fallBar[i] <= Highest;

    /// <summary>Sets one coefficient and updates the gradient. Call <see cref="Survey()"/> after the last.</summary>
    public void Move(int i, double coefficient)
    {
        if (coefficient != Coefficients[i])
            Matrices.AddScaled(Gradient, Coefficients[i] - coefficient, cache.Row(i));
        Place(i, coefficient);
    }

    public void Survey() => Survey(0, diagonal, diagonal);

    /// <summary>
    /// Steps until the gap is below <paramref name="gap"/> or the steps run out, and returns how many it took.
    /// </summary>
    public int Improve(double gap, int steps, CancellationToken cancellation)
    {
        var taken = 0;
        for (; taken < steps && Gap >= gap; taken++)
        {
            cancellation.ThrowIfCancellationRequested();
            var i = rising;
            var rowI = cache.Row(i);
            var j = Partner(rowI);
            var (ceiling, floor) = (Math.Max(bounds[i], 0), Math.Min(bounds[j], 0));
            var (roomI, roomJ) = (ceiling - Coefficients[i], Coefficients[j] - floor);
            var curvature = Math.Max(diagonal[i] + diagonal[j] - 2 * rowI[j], LeastCurvature);
            var step = Math.Min((Gradient[i] - Gradient[j]) / curvature, Math.Min(roomI, roomJ));
            Place(i, step == roomI ? ceiling : Coefficients[i] + step);
            Place(j, step == roomJ ? floor : Coefficients[j] - step);
            Survey(step, rowI, cache.Row(j));
        }
        return taken;
    }

    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    // The first of equal values wins, so the path to the optimum is the same at every vector width.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Value, int Index) Best(Vector<double> values, Vector<long> indices)
    {
        var (value, index) = (values[0], indices[0]);
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            if (values[lane] > value || (values[lane] == value && indices[lane] < index))
                (value, index) = (values[lane], indices[lane]);
        }
        return (value, (int)index);
    }

    private void Place(int i, double coefficient)
    {
        Coefficients[i] = coefficient;
        riseBar[i] = coefficient < Math.Max(bounds[i], 0) ? 0 : double.NegativeInfinity;
        fallBar[i] = coefficient > Math.Min(bounds[i], 0) ? 0 : double.PositiveInfinity;
    }

    // Applies a step to the gradient and finds its extremes in the same pass.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey(double step, ReadOnlySpan<double> rowI, ReadOnlySpan<double> rowJ)
    {
        var gradient = MemoryMarshal.Cast<double, Vector<double>>(Gradient.AsSpan());
        ReadOnlySpan<Vector<double>> up = Vectors(rowI),
            down = Vectors(rowJ),
            rise = Vectors(riseBar),
            fall = Vectors(fallBar);
        Vector<double> highest = new(double.NegativeInfinity),
            lowest = new(double.PositiveInfinity),
            length = new(step);
        Vector<long> index = Vector<long>.Indices,
            best = default;
        for (var v = 0; v < gradient.Length; v++, index += new Vector<long>(Vector<long>.Count))
        {
            var slope = gradient[v] += length * (down[v] - up[v]);
            var candidate = slope + rise[v];
            best = Vector.ConditionalSelect(Vector.GreaterThan(candidate, highest), index, best);
            highest = Vector.MaxNative(highest, candidate);
            lowest = Vector.MinNative(lowest, slope + fall[v]);
        }
        (Highest, rising) = Best(highest, best);
        Lowest = -Best(-lowest, default).Value;
    }

    // The point whose fall, with the rise of the chosen one, would gain most: (difference of gradients)² / curvature.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partner(ReadOnlySpan<double> row)
    {
        ReadOnlySpan<Vector<double>> gradient = Vectors(Gradient),
            kernel = Vectors(row),
            own = Vectors(diagonal),
            fall = Vectors(fallBar);
        Vector<double> top = new(Highest),
            self = new(diagonal[rising]),
            least = new(LeastCurvature),
            most = default;
        Vector<long> index = Vector<long>.Indices,
            best = default;
        for (var v = 0; v < gradient.Length; v++, index += new Vector<long>(Vector<long>.Count))
        {
            var difference = Vector.MaxNative(top - gradient[v] - fall[v], Vector<double>.Zero);
            var gain = difference * difference / Vector.MaxNative(self + own[v] - (kernel[v] + kernel[v]), least);
            best = Vector.ConditionalSelect(Vector.GreaterThan(gain, most), index, best);
            most = Vector.MaxNative(most, gain);
        }
        return Best(most, best).Index;
    }
}
