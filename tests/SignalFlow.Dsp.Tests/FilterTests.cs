using CsCheck;
using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class FilterTests
{
    private static readonly double[] Signal = Noise(300, offset: 3);

    public static MatrixTheoryData<string, int> Designs =>
        new(["lowpass", "highpass", "bandpass", "bandstop"], [1, 2, 3, 4, 5, 9]);

    [Theory, MemberData(nameof(Designs))]
    public void Butterworth_agrees_with_SciPy(string kind, int order) =>
        AgreeWithSciPy($"{kind} {order}", width => Filter(Design(kind, order), Signal, width));

    [Theory, MemberData(nameof(Designs))]
    public void Zero_phase_agrees_with_SciPy(string kind, int order) =>
        AgreeWithSciPy($"{kind} {order} zero phase", width =>
            Into(Signal.Length, output =>
                new EpochFilter(Design(kind, order), 300, Channels, true, width).Process(Signal, output)
            )
        );

    [Fact]
    public void The_notch_agrees_with_SciPy() =>
        AgreeWithSciPy("notch", width => Filter(FilterDesign.Notch([50, 100], 30, Rate), Signal, width));

    [Theory, InlineData("linear"), InlineData("constant")]
    public void Detrending_agrees_with_SciPy(string trend) =>
        AgreeWithSciPy($"detrend {trend}", width =>
            Into(Signal.Length, output => Detrender.Apply(Signal, output, Channels, trend == "linear", width))
        );

    [Fact]
    public void Every_width_gives_the_same_bits() =>
        Assert.All(Widths, width =>
            Assert.Equal(
                Filter(Design("bandpass", 5), Signal, VectorWidth.Scalar),
                Filter(Design("bandpass", 5), Signal, width)
            )
        );

    [Fact]
    public void A_large_offset_does_not_ring()
    {
        Assert.All(Filter(Design("bandpass", 4), [.. Signal.Select(_ => 4.2e6)]), value => Assert.Equal(0, value));
        Assert.All(Filter(Design("lowpass", 4), [.. Signal.Select(_ => 4.2e6)]), value => Assert.Equal(4.2e6, value));
        Near.Equal(
            Filter(Design("bandpass", 4), Signal),
            Filter(Design("bandpass", 4), [.. Signal.Select(value => value + 4.2e6)]),
            1e-8
        );
    }

    [Theory, InlineData(double.NaN), InlineData(double.NegativeInfinity), InlineData(1e308)]
    public void A_missing_value_restarts_only_its_channel(double missing)
    {
        const int At = 100 * Channels + 3;
        double[] spoiled = [.. Signal];
        spoiled[At] = missing;
        var design = Design("bandpass", 4);
        var (clean, fresh) = (Filter(design, Signal), Filter(design, Signal[(101 * Channels)..]));
        var expected = clean.Select(
            (value, i) =>
                i % Channels != 3 || i < At ? value
                : i == At ? double.NaN
                : fresh[i - 101 * Channels]
        );
        Assert.Equal(expected, Filter(design, spoiled));
    }

    [Theory, InlineData(1, 2), InlineData(3, 2), InlineData(25, 64), InlineData(4, 1)]
    public void Resampling_agrees_with_SciPy(int up, int down) =>
        AgreeWithSciPy($"resample {up}/{down}", width => Resample(up, down, Signal, 300, width));

    [Fact]
    public void Resampling_removes_what_would_alias()
    {
        // 95 Hz would fold to 30 Hz at 125 Hz.
        double[] tone =
        [
            .. Enumerable.Range(0, 1000 * Channels).Select(i => double.SinPi(2 * 95 * (i / Channels) / Rate)),
        ];
        Assert.All(Resample(1, 2, tone, 1000)[(20 * Channels)..^(20 * Channels)], value =>
            Assert.InRange(value, -0.003, 0.003)
        );
    }

    [Fact]
    public void Resampling_gives_the_same_in_any_blocks() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[1, 700], Gen.Int[1, 50])
            .Check(40, (up, down, length, block) =>
            {
                var whole = Resample(up, down, Noise(length), length);
                Assert.Equal((length * up + down - 1) / down * Channels, whole.Length);
                Assert.Equal(whole, Resample(up, down, Noise(length), block));
            });

    [Theory, InlineData(100.0 / 256, 25, 64), InlineData(250.0 / 2048, 125, 1024), InlineData(3.0, 3, 1)]
    public void Rates_reduce_to_their_lowest_terms(double ratio, int up, int down) =>
        Assert.Equal((up, down), Resampler.Factors(ratio));

    private static FilterDesign Design(string kind, int order) =>
        kind switch
        {
            "lowpass" => FilterDesign.Butterworth(order, null, 30, false, Rate),
            "highpass" => FilterDesign.Butterworth(order, 2, null, false, Rate),
            "bandpass" => FilterDesign.Butterworth(order, 5, 45, false, Rate),
            _ => FilterDesign.Butterworth(order, 48, 52, true, Rate),
        };

    private static double[] Filter(FilterDesign design, double[] input, VectorWidth width = VectorWidth.Best) =>
        Into(input.Length, output => new IirFilter(design, Channels, width).Process(input, output));

    private static double[] Resample(int up, int down, double[] input, int block, VectorWidth width = VectorWidth.Best)
    {
        var resampler = new Resampler(up, down, Channels, width);
        var (room, all) = (new double[resampler.MaxOutput(block) * Channels], new List<double>());
        foreach (var part in input.Chunk(block * Channels))
            all.AddRange(room.AsSpan(0, resampler.Process(part, room) * Channels));
        all.AddRange(room.AsSpan(0, resampler.Flush(room) * Channels));
        return [.. all];
    }
}
