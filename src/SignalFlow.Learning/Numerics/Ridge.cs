using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>The algebra of ridge regression, done in the smaller dimension of the data.</summary>
internal static class Ridge
{
    /// <summary>AᵀA or, if A has fewer rows than columns, AAᵀ. Both have the same nonzero eigenvalues.</summary>
    public static Matrix SmallerGram(Matrix a, CancellationToken cancellation) =>
        (a.Rows < a.Columns ? a.Transposed() : a).Gram(cancellation);

    /// <summary>Replaces each row b of <paramref name="sides"/> by the x with (I + AᵀA) x = b.</summary>
    public static void Solve(Matrix a, double[] sides, CancellationToken cancellation)
    {
        var gram = SmallerGram(a, cancellation);
        var size = gram.Rows;
        for (var i = 0; i < size; i++)
            gram.Values[i * size + i] += 1;
        var cholesky = new Cholesky(size, tolerance: 0);
        cholesky.Factor(gram.Values, size, cancellation);

        var width = a.Columns;
        var projected = new double[size];
        for (var s = 0; s < sides.Length / width; s++)
        {
            var side = sides.Row(s, width);
            if (a.Rows >= width)
            {
                cholesky.Solve(side);
                continue;
            }

            // Woodbury's identity: x = b - Aᵀ (I + AAᵀ)⁻¹ A b.
            for (var i = 0; i < a.Rows; i++)
                projected[i] = Matrices.Dot(a.Values.Row(i, width), side);
            cholesky.Solve(projected);
            for (var i = 0; i < a.Rows; i++)
                Matrices.AddScaled(side, -projected[i], a.Values.Row(i, width));
        }
    }
}
