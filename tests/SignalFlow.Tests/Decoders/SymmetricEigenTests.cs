using SignalFlow.Dsp;

namespace SignalFlow.Tests.Decoders;

public sealed class SymmetricEigenTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, 2, 1e-150)]
    [InlineData(9, 0, 1)]
    [InlineData(9, 1, 1e150)]
    [InlineData(33, 20, 1)]
    [InlineData(64, 200, 1)]
    public void Its_vectors_are_orthonormal_and_rebuild_a_matrix_of_any_rank_and_scale(int size, int rank, double scale)
    {
        var random = new Random(size);
        var matrix = Matrix.Of(rank, size, (_, _) => random.NextDouble() - 0.5).Gram();
        Near.Equal(matrix.Values, (scale * matrix).Apply(value => value / scale).Values, 1e-12);
        Near.Equal(
            Matrix.Of(size, size, (i, j) => i == j ? 1 : 0).Values,
            (scale * matrix).Apply(_ => 1).Values,
            1e-12
        );
        Assert.Equal(Math.Min(size, rank), (scale * matrix).Whitening().Columns);
    }

    [Fact]
    public void The_second_difference_has_its_closed_form_values_from_the_largest_down()
    {
        var eigen = new SymmetricEigen(12);
        eigen.Decompose(
            Matrix
                .Of(12, 12, (i, j) => i == j ? 2
                    : Math.Abs(i - j) == 1 ? -1
                    : 0)
                .Values
        );
        Near.Equal(
            [.. Enumerable.Range(1, 12).Select(k => 2 + 2 * double.CosPi(k / 13.0))],
            eigen.Values.ToArray(),
            1e-13
        );
    }
}
