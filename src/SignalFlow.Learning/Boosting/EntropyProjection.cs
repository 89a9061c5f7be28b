using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

internal enum Projected
{
    Found,
    Infeasible,
    Stalled,
}

/// <summary>
/// Finds the distribution d of highest entropy with d·u ≤ bound for each margin vector u. It has the form d ∝ exp(-Σ λ
/// u), and the multipliers λ ≥ 0 minimise log Σ exp(-Σ λ u) + bound Σ λ, which damped Newton steps do, starting from
/// the last answer.
/// </summary>
internal sealed class EntropyProjection(int rows)
{
    private const double Tolerance = 1e-7;
    private const int PatientSteps = 12;
    private const int MostSteps = 300;

    private double[] multipliers = [];

    public double[] Shares { get; } = [.. Enumerable.Repeat(1.0 / rows, rows)];

    public Projected Project(List<double[]> margins, double bound, CancellationToken cancellation)
    {
        Array.Resize(ref multipliers, margins.Count);
        var value = Evaluate(margins, multipliers, bound);
        for (var step = 0; step < MostSteps; step++)
        {
            // The dual is never below the entropy of a feasible distribution, and no entropy is negative.
            if (value < 0 || (step == PatientSteps && SomeVoteReaches(margins, bound, cancellation)))
                return Projected.Infeasible;
            double[] slack = [.. margins.Select(margin => bound - Matrices.Dot(margin, Shares))];
            int[] moving = [.. Enumerable.Range(0, slack.Length).Where(q => multipliers[q] > 0 || slack[q] < 0)];
            var breach = moving.Select(q => Math.Abs(slack[q])).DefaultIfEmpty().Max();
            if (breach < Tolerance)
                return Projected.Found;

            var direction = NewtonStep(
                Curvature(margins, moving, slack, bound, cancellation),
                moving,
                slack,
                damping: 1e-3 * breach
            );
            var (slope, before) = (Matrices.Dot(slack, direction), value);
            for (var length = 1.0; ; length /= 2)
            {
                if (length < 1e-12)
                    return Projected.Stalled;
                double[] trial = [.. multipliers.Zip(direction, (now, change) => Math.Max(0, now + length * change))];
                value = Evaluate(margins, trial, bound);
                if (value <= before + 1e-4 * length * slope + 1e-12)
                {
                    multipliers = trial;
                    break;
                }
            }
        }
        return Projected.Stalled;
    }

    // Newton steps creep when the constraints only just conflict. By the minimax theorem, such a vote proves that they
    // do.
    private bool SomeVoteReaches(List<double[]> margins, double bound, CancellationToken cancellation)
    {
        var combined = new double[rows];
        foreach (var (margin, vote) in margins.Zip(MarginProgram.Solve(margins, cancellation).Votes))
            Matrices.AddScaled(combined, vote, margin);
        return combined.Min() >= bound - Tolerance;
    }

    private double Evaluate(List<double[]> margins, double[] at, double bound)
    {
        Array.Clear(Shares);
        for (var q = 0; q < at.Length; q++)
        {
            if (at[q] > 0)
                Matrices.AddScaled(Shares, -at[q], margins[q]);
        }
        return LogOdds.Softmax(Shares) + bound * at.Sum();
    }

    // The Hessian is the covariance of the margins under the current distribution.
    private double[] Curvature(
        List<double[]> margins,
        int[] moving,
        double[] slack,
        double bound,
        CancellationToken cancellation
    )
    {
        var (roots, centred) = (Array.ConvertAll(Shares, Math.Sqrt), new double[moving.Length * rows]);
        for (var i = 0; i < moving.Length; i++)
            TensorPrimitives.AddMultiply<double>(
                margins[moving[i]],
                slack[moving[i]] - bound,
                roots,
                centred.Row(i, rows)
            );

        // The matrix kernel would need these few long rows transposed, which makes a whole fit a tenth slower.
        var hessian = new double[moving.Length * moving.Length];
        for (var i = 0; i < moving.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var j = 0; j <= i; j++)
            {
                var covariance = Matrices.Dot(centred.Row(i, rows), centred.Row(j, rows));
                hessian[i * moving.Length + j] = covariance;
                hessian[j * moving.Length + i] = covariance;
            }
        }
        return hessian;
    }

    // Minimises the quadratic model one multiplier at a time, which keeps each at 0 or above.
    private double[] NewtonStep(double[] hessian, int[] moving, double[] slack, double damping)
    {
        var direction = new double[slack.Length];
        var gradient = Array.ConvertAll(moving, q => slack[q]);
        for (var i = 0; i < moving.Length; i++)
            hessian[i * moving.Length + i] += damping;
        for (var sweep = 0; sweep < 2000; sweep++)
        {
            var largest = 0.0;
            for (var i = 0; i < moving.Length; i++)
            {
                var row = hessian.Row(i, moving.Length);
                var change = Math.Max(-gradient[i] / row[i], -multipliers[moving[i]] - direction[moving[i]]);
                direction[moving[i]] += change;
                Matrices.AddScaled(gradient, change, row);
                largest = Math.Max(largest, Math.Abs(change * row[i]));
            }
            if (largest < damping)
                break;
        }
        return direction;
    }
}
