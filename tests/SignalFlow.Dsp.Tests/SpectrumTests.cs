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
