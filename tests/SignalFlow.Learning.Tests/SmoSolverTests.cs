using CsCheck;

namespace SignalFlow.Learning.Tests;

public class SmoSolverTests
{
    [Fact]
    public void Solutions_meet_the_optimality_conditions_with_any_cache_and_shrinking() =>
        Gen.Select(Gen.Int[2, 300], Gen.Enum<KernelKind>(), Gen.Double[-2, 1.5], Gen.Bool, Gen.Bool)
            .Check(60, (count, kind, logC, shrinking, tinyCache) =>
            {
                var (rows, signs) = Problem(count, kind);
                var c = Math.Pow(10, logC);
                var solution = new SmoSolver { Shrinking = shrinking, CacheBytes = tinyCache ? 0 : 1 << 20 }.Solve(
                    rows,
                    signs,
                    c,
                    [],
                    default
                );
                Assert.True(solution.Converged);
                Assert.Equal(0, solution.Coefficients.Sum(), 1e-9);
                var row = new double[count];
                for (var i = 0; i < count; i++)
                {
                    rows.Fill(i, row);
                    var margin = signs[i] * (row.Zip(solution.Coefficients, (k, b) => k * b).Sum() + solution.Bias);
                    var alpha = signs[i] * solution.Coefficients[i];
                    Assert.InRange(alpha, 0, c);
                    Assert.InRange(
                        margin,
                        alpha < c ? 1 - 1e-3 : double.MinValue,
                        alpha > 0 ? 1 + 1e-3 : double.MaxValue
                    );
                }
            });

    [Fact]
    public void A_warm_start_reaches_the_same_optimum_sooner()
    {
        var (rows, signs) = Problem(400, KernelKind.Rbf);
        var solver = new SmoSolver { Tolerance = 1e-6 };
        var cold = solver.Solve(rows, signs, 10, [], default);
        var warm = solver.Solve(
            rows,
            signs,
            10,
            new SmoSolver().Solve(rows, signs, 10, [], default).Coefficients,
            default
        );
        Assert.Equal(cold.Bias, warm.Bias, 1e-4);
        Assert.InRange(warm.Iterations, 1, cold.Iterations - 1);
    }

    private static (IKernelRows Rows, double[] Signs) Problem(int count, KernelKind kind)
    {
        var data = Simulated.Clouds(count, 4, 2, spread: 0.7, seed: count);
        return (
            new FeatureKernelRows(new(kind, 0.3, 2, 1), data.Values.ToArray(), 4),
            [.. data.Labels.ToArray().Select(label => 2.0 * label - 1)]
        );
    }
}
