namespace SignalFlow.Dsp;

/// <summary>
/// The recursion of Levinson and Durbin, for the a in x[t] = a[0] x[t - 1] + a[1] x[t - 2] + … + noise.
/// </summary>
internal static class Levinson
{
    /// <summary>The share of the power below which only rounding error is left to predict.</summary>
    private const double Exhausted = 1e-14;

    /// <summary>Solves the Yule-Walker equations. Terms that the correlations cannot settle are 0.</summary>
    /// <param name="correlation">From lag 0 to the number of coefficients.</param>
    public static void Solve(ReadOnlySpan<double> correlation, Span<double> coefficients)
    {
        var error = correlation[0];
        for (var known = 0; known < coefficients.Length; known++)
        {
            var unexplained = correlation[known + 1];
            for (var j = 0; j < known; j++)
                unexplained -= coefficients[j] * correlation[known - j];
            var reflection = error > Exhausted * correlation[0] ? unexplained / error : 0;
            error *= 1 - reflection * reflection;
            Extend(coefficients, known, reflection);
        }
    }

    /// <summary>Raises the order of a model from <paramref name="known"/> by one.</summary>
    public static void Extend(Span<double> a, int known, double reflection)
    {
        for (int i = 0, j = known - 1; i <= j; i++, j--)
            (a[i], a[j]) = (a[i] - reflection * a[j], a[j] - reflection * a[i]);
        a[known] = reflection;
    }
}
