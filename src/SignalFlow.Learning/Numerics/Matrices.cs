using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>Short names for work on the rows of row-major arrays. Products and factorisations are in Dsp.</summary>
internal static class Matrices
{
    public static Span<double> Row(this double[] matrix, int row, int width) => matrix.AsSpan(row * width, width);

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => TensorPrimitives.Dot(x, y);

    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x) =>
        TensorPrimitives.MultiplyAdd(x, factor, sum, sum);

    public static void Scale(Span<double> x, double factor) => TensorPrimitives.Multiply(x, factor, x);
}
