namespace SignalFlow.Dsp.Tests;

/// <summary>Every public member refuses a bad argument by its name.</summary>
public sealed class BadArgumentTests
{
    private const int Huge = int.MaxValue;
    private static readonly FilterDesign LowPass = FilterDesign.Butterworth(4, null, 30, false, 250);

    [Theory]
    [InlineData("order", 0, 5.0, 45.0, false, 250)]
    [InlineData("order", 21, 5.0, 45.0, false, 250)]
    [InlineData("low", 4, null, null, false, 250)]
    [InlineData("low", 4, 0.0, null, false, 250)]
    [InlineData("low", 4, double.NaN, 45.0, false, 250)]
    [InlineData("low", 4, 45.0, 5.0, false, 250)]
    [InlineData("high", 4, 5.0, 125.0, false, 250)]
    [InlineData("stop", 4, 5.0, null, true, 250)]
    [InlineData("rate", 4, 5.0, 45.0, false, double.PositiveInfinity)]
    public void Butterworth_design(string name, int order, double? low, double? high, bool stop, double rate) =>
        Refused(name, () => FilterDesign.Butterworth(order, low, high, stop, rate));

    [Fact]
    public void Notch_design()
    {
        Refused("frequencies", () => FilterDesign.Notch(null!, 30, 250));
        Refused("frequencies", () => FilterDesign.Notch([], 30, 250));
        Refused("frequencies", () => FilterDesign.Notch([50, 150], 30, 250));
        Refused("quality", () => FilterDesign.Notch([50], 0.2, 250));
        Refused("quality", () => FilterDesign.Notch([50], double.NaN, 250));
        Refused("rate", () => FilterDesign.Notch([50], 30, 0));
    }

    [Fact]
    public void Stream_filter()
    {
        Refused("design", () => new IirFilter(null!, 2));
        Refused("channels", () => new IirFilter(LowPass, 0));
        Refused("channels", () => new IirFilter(LowPass, Huge));
        var filter = new IirFilter(LowPass, 2);
        Refused("input", () => filter.Process(new double[5], new double[5]));
        Refused("output", () => filter.Process(new double[6], new double[4]));
        RefusesOverlap("output", 6, 6, filter.Process);
    }

    [Fact]
    public void Epoch_filter()
    {
        Refused("design", () => new EpochFilter(null!, 100, 2, true));
        Refused("length", () => new EpochFilter(LowPass, 15, 2, true));
        Refused("length", () => new EpochFilter(LowPass, 1 << 16, 1 << 16, false));
        Refused("channels", () => new EpochFilter(LowPass, 100, -1, false));
        var filter = new EpochFilter(LowPass, 16, 2, true);
        RefusesLengths("epoch", 32, "output", 32, filter.Process);
        RefusesOverlap("output", 32, 32, filter.Process);
    }

    [Fact]
    public void Spectra()
    {
        Refused("segment", () => new Welch(100, 2, 250, 101, 0));
        Refused("segment", () => new Welch(100, 2, 250, 1, 0));
        Refused("overlap", () => new Welch(100, 2, 250, 50, 50));
        Refused("overlap", () => new Welch(100, 2, 250, 50, -1));
        Refused("rate", () => new Welch(100, 2, double.NaN, 50, 25));
        Refused("length", () => Welch.Periodogram(1, 2, 250));
        Refused("length", () => Welch.Periodogram(Huge, 2, 250));
        Refused("channels", () => Welch.Periodogram(100, 0, 250));
        var welch = new Welch(100, 2, 250, 50, 25);
        RefusesLengths("epoch", 200, "density", 52, welch.Compute);
        RefusesOverlap("density", 200, 52, welch.Compute);
    }

    [Fact]
    public void Band_power()
    {
        Refused("low", () => new BandPowerMeter(250, 2, 250, -1, 12));
        Refused("low", () => new BandPowerMeter(250, 2, 250, 12, 8));
        Refused("high", () => new BandPowerMeter(250, 2, 250, 8, 126));
        Refused("length", () => new BandPowerMeter(10, 2, 250, 8, 12));
        RefusesLengths("epoch", 500, "power", 2, new BandPowerMeter(250, 2, 250, 8, 12).Compute);
    }

    [Fact]
    public void Wavelets()
    {
        Refused("wavelet", () => new WaveletTransform(null!, 1, 64, 2, false));
        Refused("wavelet", () => new WaveletTransform("db21", 1, 64, 2, false));
        Refused("depth", () => new WaveletTransform("db4", 0, 64, 2, false));
        Refused("depth", () => new WaveletTransform("db4", 4, 64, 2, false));
        Refused("depth", () => new WaveletTransform("db4", 1, 3, 2, false));
        Refused("length", () => new WaveletTransform("db4", 1, Huge, 2, false));
        var transform = new WaveletTransform("db4", 3, 64, 2, periodic: true);
        RefusesLengths("epoch", 128, "coefficients", 128, transform.Decompose);
        RefusesLengths("coefficients", 128, "epoch", 128, transform.Reconstruct);
        RefusesOverlap("coefficients", 128, 128, transform.Decompose);
        RefusesOverlap("epoch", 128, 128, transform.Reconstruct);
        Refused("band", () => transform.Band(new double[128], 4));
        Refused("coefficients", () => transform.Band(new double[127], 0));
    }

    [Fact]
    public void Correlation()
    {
        Refused("frequencies", () => new SineCorrelator([], 3, 250, 2, 250));
        Refused("frequencies", () => new SineCorrelator([10, double.NaN], 3, 250, 2, 250));
        Refused("frequencies", () => new SineCorrelator([1], 20, 1 << 26, 1, 250));
        Refused("harmonics", () => new SineCorrelator([10], 0, 250, 2, 250));
        Refused("harmonics", () => new SineCorrelator([50], 3, 250, 2, 250));
        Refused("length", () => new SineCorrelator([10], 3, 8, 2, 250));
        Refused("channels", () => new SineCorrelator([10], 3, 250, 0, 250));
        RefusesLengths("epoch", 500, "correlations", 3, new SineCorrelator([10, 12, 15], 3, 250, 2, 250).Compute);
    }

    private static void Refused(string name, Action call) =>
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(call).ParamName);

    private static void Refused(string name, Func<object> make) =>
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(make).ParamName);

    private static void RefusesLengths(
        string input,
        int inputLength,
        string output,
        int outputLength,
        Action<ReadOnlySpan<double>, Span<double>> call
    )
    {
        call(new double[inputLength], new double[outputLength]);
        foreach (var off in new[] { -2, -1, 2 })
        {
            Refused(input, () => call(new double[inputLength + off], new double[outputLength]));
            Refused(output, () => call(new double[inputLength], new double[outputLength + off]));
        }
    }

    private static void RefusesOverlap(
        string output,
        int inputLength,
        int outputLength,
        Action<ReadOnlySpan<double>, Span<double>> call
    )
    {
        var shared = new double[inputLength + outputLength];
        Refused(output, () => call(shared.AsSpan(0, inputLength), shared.AsSpan(2, outputLength)));
    }
}
