namespace SignalFlow.Dsp;

/// <summary>
/// Sums over the short stretches that the quality checks look at. Every run makes these checks, and vector code cannot
/// be compiled ahead: with TensorPrimitives here, a short run took 80 ms longer.
/// </summary>
internal static class PlainSums
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var t = 0; t < a.Length; t++)
            sum += a[t] * b[t];
        return sum;
    }

    public static void AddScaled(Span<double> sums, ReadOnlySpan<double> values, double factor)
    {
        for (var t = 0; t < sums.Length; t++)
            sums[t] += factor * values[t];
    }
}
