using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class AlgebraTests
{
    [Fact]
    public void Products_in_blocks_are_those_of_the_definition()
    {
        var a = new Matrix(5, 200, Noise(5, 200));
        var expected = Matrix.Of(200, 200, (i, j) => Enumerable.Range(0, 5).Sum(k => a[k, i] * a[k, j]));
        Near.Equal(expected.Values, a.Gram().Values, 1e-14);
        Near.Equal(expected.Values, a.Transposed().Times(a, CancellationToken.None).Values, 1e-14);
    }

    [Theory, InlineData(1), InlineData(4), InlineData(37)]
    public void Cholesky_recovers_a_known_solution(int size)
    {
        var gram = new Matrix(3 * size, size, Noise(3 * size, size)).Gram();
        var solution = new Matrix(size, 1, Noise(size, 1, offset: 1));
        var side = (gram * solution).Values;
        var cholesky = new Cholesky(size, tolerance: 0);
        cholesky.Factor(gram.Values, size);
        cholesky.Solve(side);
        Near.Equal(solution.Values, side, 1e-12);
    }

    [Theory, InlineData(2, 4), InlineData(20, 37), InlineData(50, 64)]
    public void Cholesky_whitens_a_singular_matrix_up_to_its_rank(int rank, int size)
    {
        var gram = new Matrix(rank, size, Noise(rank, size)).Gram();
        var cholesky = new Cholesky(size, tolerance: 1e-12);
        cholesky.Factor(gram.Values, size);
        Assert.Equal(rank, cholesky.Rank);
        var weights = new Matrix(rank, size);
        cholesky.Whitening(weights.Values);
        var identity = Matrix.Of(rank, rank, (i, j) => i == j ? 1 : 0);
        Near.Equal(identity.Values, (weights * gram * weights.Transposed()).Values, 1e-12);
        var rows = new Matrix(size, 21, Noise(size, 21));
        foreach (var width in Widths)
            Near.Equal(
                (weights * rows).Values,
                Into(rank * 21, result => cholesky.Whiten(rows.Values, result, width)),
                1e-12
            );
    }

    [Theory, InlineData(5), InlineData(19)]
    public void Eigenvectors_rebuild_their_matrix_at_every_width(int size)
    {
        var gram = new Matrix(size - 2, size, Noise(size - 2, size)).Gram();
        foreach (var width in Widths)
        {
            var eigen = new SymmetricEigen(size, width);
            eigen.Decompose(Noise(size, size));
            eigen.Decompose(gram.Values);
            Near.Equal(gram.Values, Into(size * size, result => eigen.Rebuild(value => value, result)), 1e-13);
        }
    }

    [Fact]
    public void Levinson_recovers_a_process_from_its_correlations()
    {
        // x[t] = 0.5 x[t - 1] + 0.25 x[t - 2] + noise
        double[] correlation = [1, 2 / 3.0, 7 / 12.0, 11 / 24.0];
        Near.Equal([0.5, 0.25, 0], Into(3, result => Levinson.Solve(correlation, result)), 1e-14);
        Assert.Equal([0, 0], Into(2, result => Levinson.Solve([0, 0, 0], result)));
    }
}
