using System.Text.Json;

namespace SignalFlow.Dsp.Tests;

/// <summary>The signal and the expected values of Expected/kernels.py.</summary>
internal static class Kernels
{
    public const double Rate = 250;

    // 8 + 4 + 2 + 1, so that every narrower vector has a share too.
    public const int Channels = 15;

    private static readonly Dictionary<string, double[]> Expected = JsonSerializer.Deserialize<
        Dictionary<string, double[]>
    >(File.ReadAllText(Repo.File("tests/SignalFlow.Dsp.Tests/Expected/kernels.json")))!;

    public static VectorWidth[] Widths { get; } =
    [VectorWidth.Scalar, VectorWidth.Bits128, VectorWidth.Bits256, VectorWidth.Bits512];

    public static double[] Noise(int length, int channels = Channels, double offset = 0)
    {
        var state = 1L;
        return
        [
            .. Enumerable
                .Range(0, length * channels)
                .Select(_ => (state = state * 48271 % int.MaxValue) / (double)int.MaxValue - 0.5 + offset),
        ];
    }

    public static void AgreeWithSciPy(string name, Func<VectorWidth, double[]> compute, double tolerance = 1e-10)
    {
        foreach (var width in Widths)
            AssertExpected(name, compute(width), tolerance);
    }

    /// <summary>Compares with the stored values, which are spread evenly over the whole result.</summary>
    public static void AssertExpected(string name, double[] actual, double tolerance = 1e-10)
    {
        var expected = Expected[name];
        var steps = Math.Max(1, expected.Length - 1);
        Near.Equal(expected, [.. expected.Select((_, i) => actual[(long)i * (actual.Length - 1) / steps])], tolerance);
    }

    public static double[] Into(int length, Action<double[]> fill)
    {
        var result = new double[length];
        fill(result);
        return result;
    }
}
