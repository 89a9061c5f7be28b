using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>
/// Cross-validates RBF machines for many values of C and gamma. Distances are worked out once for all candidates, the
/// folds of a pair of classes share their kernel rows, and each fold starts from the solution for all rows. Nothing
/// passes from one candidate to the next, so a score does not depend on the order of candidates or on threads. The
/// start changes the path to a fold's optimum, and not the optimum.
/// </summary>
internal sealed class RbfValidator
{
    /// <summary>
    /// Enough for 8192 rows. With more, distances are worked out as they are needed, to the same bits.
    /// </summary>
    public const long MatrixBytes = 512 << 20;

    private readonly Dataset sorted;
    private readonly PackedRows packed;
    private readonly double[][]? distances;
    private readonly int[] starts;
    private readonly int[] foldOf;
    private readonly int folds;

    // For each fold, whether each row trains it.
    private readonly bool[][] trains;

    // For each fold, the classes that have training rows, in the order in which SvmTrainer would settle tied votes.
    private readonly int[][] precedence;

    public RbfValidator(Dataset data, InnerFolds inner, CancellationToken cancellation, long matrixBytes = MatrixBytes)
    {
        int[] order = [.. data.RowsByClass().SelectMany(rows => rows)];
        (sorted, foldOf, folds) = (
            data.Subset(order),
            Array.ConvertAll(order, row => inner.OfRow[row]),
            inner.Parts.Count
        );
        trains =
        [
            .. inner
                .Parts.Select(part => part.Training.ToHashSet())
                .Select(rows => Array.ConvertAll(order, rows.Contains)),
        ];
        packed = new(sorted.Values, sorted.FeatureCount);
        starts = [.. Enumerable.Range(0, Classes + 1).Select(c => TensorPrimitives.Sum(data.Counts[..c]))];
        precedence =
        [
            .. inner.Parts.Select(part => part.Training.Select(row => data.Targets[row]).Distinct().ToArray()),
        ];
        if ((long)order.Length * order.Length * sizeof(double) > matrixBytes)
            return;
        distances = new double[order.Length][];
        for (var row = 0; row < order.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            packed.SquaredDistances(
                sorted.Row(row),
                distances[row] = GC.AllocateUninitializedArray<double>(order.Length, pinned: true)
            );
        }
    }

    private int Classes => sorted.Classes.Length;

    public double Accuracy(double c, double gamma, SmoSolver solver, CancellationToken cancellation)
    {
        var kernel = new Kernel(KernelKind.Rbf, gamma);
        // For each fold: a row of coefficients against each other class, laid out as in SvmModel, and a bias per pair.
        double[][] coefficients = [.. precedence.Select(_ => new double[(Classes - 1) * sorted.RowCount])];
        double[][] biases = [.. precedence.Select(_ => new double[Classes * Classes])];
        for (var first = 0; first < Classes; first++)
        {
            for (var second = first + 1; second < Classes; second++)
            {
                foreach (
                    var (fold, solution) in SolvePair(
                        new PairRows(this, kernel, first, second),
                        c,
                        solver,
                        cancellation
                    )
                )
                {
                    solution
                        .Coefficients.AsSpan(0, sorted.Counts[first])
                        .CopyTo(Against(coefficients[fold], first, second));
                    solution
                        .Coefficients.AsSpan(sorted.Counts[first])
                        .CopyTo(Against(coefficients[fold], second, first));
                    biases[fold][first * Classes + second] = solution.Bias;
                }
            }
        }

        var (correct, kernels, votes) = (0, new double[sorted.RowCount], new int[Classes]);
        foreach (var row in Enumerable.Range(0, sorted.RowCount).OrderBy(row => foldOf[row]))
        {
            cancellation.ThrowIfCancellationRequested();
            Distances(row, kernels).CopyTo(kernels);
            kernel.Finish(kernels);
            var fold = foldOf[row];
            correct +=
                Vote(kernels, coefficients[fold], biases[fold], precedence[fold], votes) == sorted.Targets[row] ? 1 : 0;
        }
        return (double)correct / sorted.RowCount;
    }

    // Held-out points leave the coefficients with a sum other than 0. Taking it from a few points leaves most of them
    // at their optimum.
    private static double[] StartFrom(double[] whole, double[] signs, double c)
    {
        double[] start = [.. whole.Zip(signs, (coefficient, sign) => sign == 0 ? 0 : coefficient)];
        var excess = start.Sum();
        for (var i = 0; i < start.Length && excess != 0; i++)
        {
            var taken = excess > 0 ? Math.Clamp(start[i], 0, excess) : Math.Clamp(start[i], excess, 0);
            (start[i], excess) = (start[i] - taken, excess - taken);
        }
        // A point that rounding has left just off its bound would count as free, and move the bias.
        return Array.ConvertAll(start, value => Math.Abs(value) < 1e-12 * c ? 0
            : Math.Abs(value) > (1 - 1e-12) * c ? Math.CopySign(c, value)
            : value);
    }

    private IEnumerable<(int Fold, SmoSolution Solution)> SolvePair(
        PairRows pair,
        double c,
        SmoSolver solver,
        CancellationToken cancellation
    )
    {
        using var cache = new KernelCache(pair, pair.Count, solver.CacheBytes);
        // A rough solution is as good a start as an exact one.
        var whole = (solver with { Tolerance = 0.1 }).Solve(pair, cache, pair.Signs(-1), c, [], cancellation);
        for (var fold = 0; fold < folds; fold++)
        {
            var signs = pair.Signs(fold);
            if (signs.Contains(1) && signs.Contains(-1))
                yield return (
                    fold,
                    solver.Solve(pair, cache, signs, c, StartFrom(whole.Coefficients, signs, c), cancellation)
                );
        }
    }

    private int Vote(double[] kernels, double[] coefficients, double[] biases, int[] present, int[] votes)
    {
        Array.Clear(votes);
        foreach (var first in present)
        {
            foreach (var second in present)
            {
                if (first < second)
                    votes[
                        Pull(first, second) + Pull(second, first) + biases[first * Classes + second] > 0
                            ? first
                            : second
                    ]++;
            }
        }
        return present.MaxBy(c => votes[c]);

        double Pull(int own, int other) =>
            Matrices.Dot(Against(coefficients, own, other), kernels.AsSpan(starts[own]..starts[own + 1]));
    }

    private Span<double> Against(double[] coefficients, int own, int other) =>
        coefficients.Row(other > own ? other - 1 : other, sorted.RowCount)[starts[own]..starts[own + 1]];

    private double[] Distances(int row, double[] spare)
    {
        if (distances is not null)
            return distances[row];
        packed.SquaredDistances(sorted.Row(row), spare);
        return spare;
    }

    private sealed class PairRows(RbfValidator all, Kernel kernel, int first, int second) : IKernelRows
    {
        private readonly int split = all.sorted.Counts[first];
        private readonly double[] spare = all.distances is null ? new double[all.sorted.RowCount] : [];

        public int Count => split + all.sorted.Counts[second];

        public double[] Signs(int heldOut) =>
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(i =>
                        heldOut >= 0 && !all.trains[heldOut][RowOf(i)] ? 0
                        : i < split ? 1.0
                        : -1.0
                    ),
            ];

        public double Diagonal(int index) => 1;

        public void Fill(int index, Span<double> row)
        {
            var whole = all.Distances(RowOf(index), spare);
            whole.AsSpan(all.starts[first], split).CopyTo(row);
            whole.AsSpan(all.starts[second], row.Length - split).CopyTo(row[split..]);
            kernel.Finish(row);
        }

        private int RowOf(int index) => index < split ? all.starts[first] + index : all.starts[second] + index - split;
    }
}
