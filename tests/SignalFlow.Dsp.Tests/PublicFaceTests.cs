using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

/// <summary>Uses public members only.</summary>
public sealed class PublicFaceTests
{
    private static readonly double[] Signal = Noise(300, offset: 3);
    private static readonly FilterDesign BandPass = FilterDesign.Butterworth(4, 5, 45, stop: false, Rate);

    [Fact]
    public void A_stream_filtered_in_place_and_in_blocks_agrees_with_SciPy()
    {
        var filter = new IirFilter(BandPass, Channels);
        filter.Process(Noise(20), new double[20 * Channels]);
        filter.Restart();
        var blocks = Signal.Chunk(7 * Channels).ToList();
        foreach (var block in blocks)
            filter.Process(block, block);
        AssertExpected("bandpass 4", [.. blocks.SelectMany(block => block)]);
    }

    [Theory, InlineData(false, "bandpass 4"), InlineData(true, "bandpass 4 zero phase")]
    public void An_epoch_filtered_in_place_agrees_with_SciPy(bool zeroPhase, string name)
    {
        double[] epoch = [.. Signal];
        new EpochFilter(BandPass, 300, Channels, zeroPhase).Process(epoch, epoch);
        AssertExpected(name, epoch);
    }

    [Fact]
    public void Welch_agrees_with_SciPy()
    {
        var welch = new Welch(300, Channels, Rate, segment: 100, overlap: 50);
        Assert.Equal(51, welch.BinCount);
        Assert.Equal(2.5, welch.BinWidth);
        AssertExpected("welch", Into(51 * Channels, density => welch.Compute(Signal, density)), 1e-13);
    }

    [Fact]
    public void Segments_without_overlap_average_their_own_spectra()
    {
        var one = new Welch(150, Channels, Rate, segment: 150, overlap: 0);
        var halves = Signal
            .Chunk(150 * Channels)
            .Select(half => Into(76 * Channels, to => one.Compute(half, to)))
            .ToList();
        var both = new Welch(300, Channels, Rate, segment: 150, overlap: 0);
        Near.Equal(
            [.. halves[0].Zip(halves[1], (first, second) => (first + second) / 2)],
            Into(76 * Channels, density => both.Compute(Signal, density)),
            1e-15
        );
    }

    [Fact]
    public void The_periodogram_agrees_with_SciPy()
    {
        var periodogram = Welch.Periodogram(299, Channels, Rate);
        var density = new double[periodogram.BinCount * Channels];
        periodogram.Compute(Signal.AsSpan(0, 299 * Channels), density);
        AssertExpected("periodogram", density, 1e-13);
    }

    [Fact]
    public void A_sine_has_half_its_squared_amplitude_as_band_power()
    {
        double[] sine = [.. Enumerable.Range(0, 250).Select(t => 6 * double.SinPi(2 * 10 * t / Rate))];
        Assert.Equal(18, Into(1, power => new BandPowerMeter(250, 1, Rate, 8, 12).Compute(sine, power))[0], 1e-10);
    }

    [Theory, InlineData(false, "dwt symmetric"), InlineData(true, "dwt periodization")]
    public void The_wavelet_transform_agrees_with_PyWavelets_and_is_undone(bool periodic, string name)
    {
        var epoch = Signal[..(299 * Channels)];
        var transform = new WaveletTransform("db4", 3, 299, Channels, periodic);
        var coefficients = Into(transform.Size, result => transform.Decompose(epoch, result));
        AssertExpected(name, coefficients);
        Near.Equal(epoch, Into(epoch.Length, result => transform.Reconstruct(coefficients, result)), 1e-12);
    }

    [Fact]
    public void Haar_bands_are_scaled_sums_and_differences()
    {
        var transform = new WaveletTransform("haar", 2, 4, 1, periodic: false);
        var coefficients = Into(4, result => transform.Decompose([1, 3, 8, 4], result));
        Near.Equal([8], transform.Band(coefficients, 0).ToArray(), 1e-14);
        Near.Equal([-4], transform.Band(coefficients, 1).ToArray(), 1e-14);
        Near.Equal([-Math.Sqrt(2), Math.Sqrt(8)], transform.Band(coefficients, 2).ToArray(), 1e-14);
    }

    [Fact]
    public void Canonical_correlations_agree_with_SciPy()
    {
        double[] frequencies = [.. Enumerable.Range(0, 11).Select(k => 6 + 0.7 * k)];
        var correlator = new SineCorrelator(frequencies, 3, 300, Channels, Rate);
        AssertExpected("cca 300 15 3", Into(11, result => correlator.Compute(Noise(300), result)));
    }
}
