using System.Numerics;
using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class SpectrumTests
{
    // Each radix, odd and even lengths, and the primes 67 and 257, which take Bluestein's route.
    public static TheoryData<int> Lengths => [2, 3, 8, 45, 77, 128, 134, 250, 257, 512, 1025, 1250];

    [Theory, MemberData(nameof(Lengths))]
    public void The_power_spectrum_agrees_with_NumPy(int length) =>
        AgreeWithSciPy($"power {length}", width =>
            Into((length / 2 + 1) * Channels, power =>
                new PowerSpectrum(Ones(length), Channels, removeMean: false, width).Compute(Noise(length), power)
            )
        );

    [Fact]
    public void Any_run_of_bins_at_any_length_agrees_with_the_plain_sums()
    {
        foreach (var length in Enumerable.Range(2, 150).Concat([384, 750, 1001, 2048]))
        {
            var epoch = Noise(length, offset: 3);
            var first = length % 7 * (length / 2) / 6;
            var count = Math.Min(1 + length % 11, length / 2 + 1 - first);
            var frequencies = Enumerable.Range(first, count).Select(bin => bin * Rate / length).ToList();
            var expected = new TonePower(frequencies, length, Channels, Rate).Compute(epoch).ToArray();
            var spectrum = new PowerSpectrum(Ones(length), Channels, removeMean: true, Widths[length % Widths.Length]);
            var power = new double[expected.Length];
            spectrum.Compute(epoch, first, 1 / (Rate * length), add: false, power);
            spectrum.Compute(epoch, first, 1 / (Rate * length), add: true, power);
            Near.Equal(expected, power, 1e-13);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(100)]
    [InlineData(601)]
    public void Tones_between_bins_agree_with_their_definition(int length)
    {
        double[] frequencies = [0.3, 8.57, 124.9];
        var epoch = Noise(length, offset: 3);
        double[] expected =
        [
            .. from frequency in frequencies
            from c in Enumerable.Range(0, Channels)
            let x = epoch.Where((_, i) => i % Channels == c).ToArray()
            let mean = x.Average()
            let sum = x.Select(
                    (value, t) => Complex.FromPolarCoordinates(value - mean, Math.Tau * frequency * t / Rate)
                )
                .Aggregate(Complex.Add)
            select 2 * sum.Magnitude * sum.Magnitude / (Rate * length),
        ];
        Assert.All(Widths, width =>
            Near.Equal(expected, [.. new TonePower(frequencies, length, Channels, Rate, width).Compute(epoch)], 1e-12)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Leaving_out_the_lowest_bins_does_not_change_the_others(int first)
    {
        var epoch = Noise(300, offset: 1000);
        var welch = new Welch(300, Channels, Rate, 100, 50);
        var all = Into(51 * Channels, density => welch.Compute(epoch, density));
        Near.Equal(
            all[(first * Channels)..],
            Into((51 - first) * Channels, density => welch.Compute(epoch, first, density)),
            1e-15
        );
    }

    [Fact]
    public void Welch_agrees_with_SciPy() =>
        AgreeWithSciPy(
            "welch",
            width =>
                Into(51 * Channels, density =>
                    new Welch(300, PowerSpectrum.Hann(100), 50, Channels, Rate, width).Compute(
                        Noise(300, offset: 3),
                        0,
                        density
                    )
                ),
            1e-13
        );

    [Fact]
    public void The_periodogram_agrees_with_SciPy() =>
        AgreeWithSciPy(
            "periodogram",
            width =>
                Into(150 * Channels, density =>
                    new Welch(299, Ones(299), 299, Channels, Rate, width).Compute(Noise(299, offset: 3), 0, density)
                ),
            1e-13
        );

    [Fact]
    public void Band_power_agrees_with_SciPy() =>
        AgreeWithSciPy(
            "band power",
            width =>
                Into(Channels, power =>
                    new BandPowerMeter(250, Channels, Rate, 8, 12, width).Compute(Noise(250, offset: 3), power)
                ),
            1e-13
        );

    private static double[] Ones(int length) => [.. Enumerable.Repeat(1.0, length)];
}
