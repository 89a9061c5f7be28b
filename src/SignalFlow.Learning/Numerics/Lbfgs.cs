using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>Limited-memory BFGS (Liu and Nocedal, 1989) for smooth convex functions.</summary>
internal static class Lbfgs
{
    private const int Memory = 20;
    private const int MostHalvings = 60;

    /// <summary>Returns the value at <paramref name="point"/> and writes the gradient there.</summary>
    public delegate double Objective(double[] point, double[] gradient);

    /// <summary>
    /// Moves <paramref name="point"/> to the minimum. False if the iterations ran out before it settled.
    /// </summary>
    public static bool Minimise(
        Objective objective,
        double[] point,
        double tolerance,
        int iterations,
        CancellationToken cancellation
    )
    {
        double[] New() => new double[point.Length];
        var (gradient, trial, trialGradient, direction) = (New(), New(), New(), New());
        var history = new List<Change>();
        var value = objective(point, gradient);

        // Where the classes separate, the value nears 0 and every gradient is small, so small is judged against the
        // value.
        while (Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient)) > tolerance * Math.Clamp(value, 1e-4, 1))
        {
            if (iterations-- == 0)
                return false;
            Direct(history, gradient, direction);
            var (slope, before) = (Matrices.Dot(gradient, direction), value);
            for (var halvings = 0; ; halvings++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (halvings == MostHalvings)
                    return true; // Rounding hides any further gain.
                var step = Math.ScaleB(1, -halvings);
                TensorPrimitives.MultiplyAdd<double>(direction, step, point, trial);
                value = objective(trial, trialGradient);
                if (value < before + 1e-4 * step * slope)
                    break;
            }

            var change = history.Count == Memory ? history[0] : new Change(New(), New());
            history.Remove(change);
            TensorPrimitives.Subtract<double>(trial, point, change.Point);
            TensorPrimitives.Subtract<double>(trialGradient, gradient, change.Gradient);
            change.Curvature = Matrices.Dot(change.Point, change.Gradient);
            if (change.Curvature > 0)
                history.Add(change);
            trial.CopyTo(point, 0);
            trialGradient.CopyTo(gradient, 0);
        }
        return true;
    }

    private static void Direct(List<Change> history, double[] gradient, double[] direction)
    {
        TensorPrimitives.Negate<double>(gradient, direction);
        Span<double> amounts = stackalloc double[Memory];
        for (var i = history.Count - 1; i >= 0; i--)
        {
            amounts[i] = Matrices.Dot(history[i].Point, direction) / history[i].Curvature;
            Matrices.AddScaled(direction, -amounts[i], history[i].Gradient);
        }
        if (history is [.., var last])
            Matrices.Scale(direction, last.Curvature / Matrices.Dot(last.Gradient, last.Gradient));
        for (var i = 0; i < history.Count; i++)
            Matrices.AddScaled(
                direction,
                amounts[i] - Matrices.Dot(history[i].Gradient, direction) / history[i].Curvature,
                history[i].Point
            );
    }

    private sealed record Change(double[] Point, double[] Gradient)
    {
        public double Curvature { get; set; }
    }
}
