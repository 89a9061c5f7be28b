using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class CcaTests
{
    private static readonly double[] Frequencies = [.. Enumerable.Range(0, 11).Select(k => 6 + 0.7 * k)];
    private static readonly double[] Four = Noise(300, 4);

    [Theory, InlineData(300, 15, 3), InlineData(301, 3, 5), InlineData(64, 1, 2), InlineData(500, 9, 5)]
    public void It_agrees_with_SciPy(int length, int channels, int harmonics) =>
        AgreeWithSciPy($"cca {length} {channels} {harmonics}", width =>
            Correlate(Noise(length, channels), channels, harmonics, width)
        );

    [Theory, InlineData(1e-200), InlineData(1e-6), InlineData(1e90)]
    public void The_scale_does_not_matter(double scale) =>
        Near.Equal(Correlate(Four, 4), Correlate([.. Four.Select(value => (value + 1000) * scale)], 4), 1e-9);

    [Fact]
    public void Flat_duplicated_and_derived_channels_add_nothing() =>
        Near.Equal(
            Correlate(Four, 4),
            Correlate(
                [.. Four.Chunk(4).SelectMany(x => new[] { 4200.1, x[0], x[0], x[1], 0, x[2], x[3], x[1] - 2 * x[3] })],
                8
            ),
            1e-9
        );

    [Fact]
    public void The_rank_lost_to_an_average_reference_does_no_harm()
    {
        var referenced = Into(Four.Length, output =>
            new AverageReference(4, null).Apply([.. Four.Select((value, i) => value + 4000 * (i % 4))], output)
        );
        Near.Equal(Correlate([.. referenced.Chunk(4).SelectMany(x => x[..3])], 3), Correlate(referenced, 4), 1e-9);
    }

    [Fact]
    public void A_flat_epoch_correlates_with_nothing() =>
        Assert.All(Correlate([.. Four.Select(_ => 0.1)], 4), value => Assert.Equal(0, value));

    [Fact]
    public void Two_equal_correlations_are_found_exactly()
    {
        double[] circle =
        [
            .. Enumerable
                .Range(0, 250)
                .SelectMany(t => new[] { double.SinPi(12 * t / Rate), double.CosPi(12 * t / Rate) }),
        ];
        Assert.Equal(1, Correlate(circle, 2)[0], 1e-12);
    }

    private static double[] Correlate(
        double[] epoch,
        int channels,
        int harmonics = 3,
        VectorWidth width = VectorWidth.Best
    ) =>
        Into(Frequencies.Length, result =>
            new SineCorrelator(
                new SineReferences(Frequencies, harmonics, epoch.Length / channels, Rate),
                channels,
                width
            ).Compute(epoch, result)
        );
}
