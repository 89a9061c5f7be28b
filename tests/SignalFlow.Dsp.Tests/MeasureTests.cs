using System.Numerics;
using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

/// <summary>The fast routes against their definitions, at every vector width.</summary>
public sealed class MeasureTests
{
    public static TheoryData<int> Lengths => [1, 2, 3, 4, 5, 6, 7, 16, 33, 100, 301];

    [Theory, MemberData(nameof(Lengths))]
    public void Summaries_agree_with_their_definitions(int length)
    {
        // Whole numbers give ties, and values on the edges of bins.
        double[] rows = [.. Noise(length).Select(value => Math.Round(40 * value) + 20)];
        Check<MeanSummary>(rows, x => x.Average());
        Check<EnergySummary>(rows, x => x.Sum(value => value * value));
        Check<VarianceSummary>(rows, x => x.Average(value => Math.Pow(value - x.Average(), 2)));
        Check<MedianSummary>(rows, x => (x.Order().ElementAt((length - 1) / 2) + x.Order().ElementAt(length / 2)) / 2);
        Check<Entropy.OfWeights>(rows, Shannon);
        Check<Entropy.OfAmplitudes>(rows, x => Shannon(Histogram(x)));
        Check<Entropy.OfSequencies>(rows, x => Shannon(WalshPower(x)));
    }

    // From 2602 values on there are too many bins for a bit each.
    [Theory]
    [InlineData(500)]
    [InlineData(1024)]
    [InlineData(2601)]
    [InlineData(2602)]
    public void Scaled_whole_numbers_fall_in_the_bins_that_a_division_gives(int length)
    {
        // Every level is on the edge of a bin, but for rounding. The first channel is flat.
        var bins = (int)Math.Ceiling(Math.Sqrt(length));
        double[] rows =
        [
            .. Noise(length, offset: 0.5).Select((x, i) => Math.Round(x * bins) * (i % Channels) * 0.0977),
        ];
        Check<Entropy.OfAmplitudes>(rows, x => Shannon(Histogram(x)));
    }

    [Theory]
    [InlineData(50, 0)]
    [InlineData(50, 20)]
    [InlineData(51, 50)]
    [InlineData(2602, 20)]
    public void A_missing_value_spoils_its_own_channel_alone(int length, int time)
    {
        var rows = Noise(length, offset: 1);
        rows[time * Channels + 3] = double.NaN;
        Assert.All(Widths, width =>
        {
            double[][] results =
            [
                Take<MedianSummary>(rows, width),
                Take<Entropy.OfAmplitudes>(rows, width),
                Take<Entropy.OfWeights>(rows, width),
            ];
            Assert.All(results, values =>
                Assert.Equal([3], Enumerable.Range(0, Channels).Where(c => double.IsNaN(values[c])))
            );
        });
    }

    [Fact]
    public void The_logarithm_agrees_with_the_runtime_at_every_size()
    {
        for (var x = 1e-300; x < 1e300; x *= 1.37)
            Assert.Equal(Math.Log(x), Lanes2.Sum(LaneMath.Log(Lanes2.All(x))) / 2, 1e-15 * (1 + Math.Abs(Math.Log(x))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-320)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Logarithms_of_powers_have_a_floor_and_keep_what_is_missing(double odd)
    {
        double[] powers = [odd, .. Noise(203, channels: 1).Select(x => Math.Exp(80 * x))];
        Assert.All(Widths, width =>
        {
            double[] logarithms = [.. powers];
            Logarithm.OfPowers(logarithms, width);
            foreach (var (power, logarithm) in powers.Zip(logarithms))
                Assert.Equal(Math.Log(Math.Max(power, 1e-100)), logarithm, 1e-13);
        });
    }

    [Theory]
    [InlineData("haar", 7)]
    [InlineData("db2", 12)]
    [InlineData("db2", 13)]
    [InlineData("db3", 20)]
    [InlineData("db3", 21)]
    public void Merging_undoes_a_wavelet_split_at_either_edge(string name, int length)
    {
        // Four, two and one of the widest vectors, and each narrower one.
        const int Wide = 63;
        var rows = Noise(length, Wide);
        foreach (var periodic in new[] { false, true })
        {
            Assert.All(Widths, width =>
            {
                var level = new WaveletLevel(Wavelet.Find(name)!, length, Wide, periodic, width);
                var detail = new double[level.Rows * Wide];
                var approximation = Into(detail.Length, low => level.Split(rows, low, detail));
                Near.Equal(rows, Into(rows.Length, signal => level.Merge(approximation, detail, signal)), 1e-13);
            });
        }
    }

    [Theory]
    [InlineData(500, 10)]
    [InlineData(203, 7)]
    [InlineData(9, 4)]
    [InlineData(3, 1)]
    public void Least_squares_keeps_its_digits_however_smooth_the_signal(int length, int order)
    {
        // Channel c is low-passed c times, so neighbouring lanes need no correction, several, or the orthogonal route.
        var rows = Noise(length + 300);
        for (var pass = 1; pass < Channels; pass++)
        {
            for (var i = Channels; i < rows.Length; i++)
                rows[i] += i % Channels >= pass ? 0.7 * rows[i - Channels] : 0;
        }
        rows = rows[(300 * Channels)..];
        double[] expected = [.. Enumerable.Range(0, Channels).SelectMany(c => Orthogonal(Column(rows, c), order))];
        Assert.All(Widths, width =>
            Near.Equal(
                expected,
                Into(expected.Length, terms =>
                    new Autoregression(length, order, Channels, width).ByLeastSquares(rows, terms)
                ),
                1e-9
            )
        );
    }

    [Fact]
    public void Terms_that_a_series_cannot_settle_are_0()
    {
        double[] rows = [.. Enumerable.Range(0, 100).SelectMany(t => new[] { 0, 4200, Math.Sin(t), Math.Pow(0.9, t) })];
        Near.Equal(
            [0, 0, 0, 1, 0, 0, 2 * Math.Cos(1), -1, 0, 0.9, 0, 0],
            Into(12, terms => new Autoregression(100, 3, 4).ByLeastSquares(rows, terms)),
            1e-10
        );
    }

    [Theory]
    [InlineData(100, 100, 7)] // The slow wavelet is longer than the epoch.
    [InlineData(250, 250, 3)] // The fast one is not transformed back.
    [InlineData(250, 40, 3)]
    [InlineData(1100, 1100, 2)] // Several blocks.
    [InlineData(1100, 73, 2)]
    [InlineData(30, 1, 1)]
    public void Morlet_power_agrees_with_the_convolution(int length, int segment, double cycles)
    {
        double[] frequencies = [0.31, 0.05];
        var rows = Noise(length, offset: 2);
        double[] expected =
        [
            .. from frequency in frequencies
            let powers = Enumerable
                .Range(0, Channels)
                .Select(c => MorletPower(Column(rows, c), frequency, cycles))
                .ToArray()
            from s in Enumerable.Range(0, length / segment)
            from power in powers
            select power.Skip(s * segment).Take(segment).Average(),
        ];
        Assert.All(Widths, width =>
            Near.Equal(
                expected,
                Into(expected.Length, power =>
                    new MorletTransform(frequencies, cycles, length, segment, Channels, width).Compute(rows, power)
                ),
                1e-12
            )
        );
    }

    private static double[] Column(double[] rows, int channel) => [.. rows.Where((_, i) => i % Channels == channel)];

    private static double[] Take<TSummary>(double[] rows, VectorWidth width)
        where TSummary : struct, ISummary =>
        Into(Channels, values => new Summariser(rows.Length / Channels, Channels, width).Take<TSummary>(rows, values));

    private static void Check<TSummary>(double[] rows, Func<double[], double> definition)
        where TSummary : struct, ISummary
    {
        double[] expected = [.. Enumerable.Range(0, Channels).Select(c => definition(Column(rows, c)))];
        Assert.All(Widths, width => Near.Equal(expected, Take<TSummary>(rows, width), 1e-11));
    }

    private static double Shannon(double[] weights)
    {
        var total = weights.Sum();
        return -weights.Where(weight => weight > 0).Sum(weight => weight / total * Math.Log(weight / total));
    }

    private static double[] Histogram(double[] x)
    {
        var bins = (int)Math.Ceiling(Math.Sqrt(x.Length));
        var lowest = x.Min();
        var range = x.Max() - lowest;
        return
        [
            .. x.CountBy(value => range == 0 ? 0 : Math.Min(bins - 1, (int)((value - lowest) * bins / range)))
                .Select(bin => (double)bin.Value),
        ];
    }

    private static double[] WalshPower(double[] x) =>
        [
            .. Enumerable
                .Range(0, (int)BitOperations.RoundUpToPowerOf2((uint)x.Length))
                .Select(k => Math.Pow(x.Select((value, t) => int.PopCount(k & t) % 2 == 0 ? value : -value).Sum(), 2)),
        ];

    private static double[] Orthogonal(double[] x, int order)
    {
        var regression = new LeastSquares(x.Length - order, order);
        for (var lag = 1; lag <= order; lag++)
            x.AsSpan(order - lag, x.Length - order).CopyTo(regression.Column(lag - 1));
        x.AsSpan(order).CopyTo(regression.Target);
        return Into(order, terms => regression.Solve(terms));
    }

    private static double[] MorletPower(double[] x, double frequency, double cycles)
    {
        var spread = cycles / (Math.Tau * frequency);
        var half = (int)(5 * spread);
        var power = new double[x.Length];
        for (var t = 0; t < x.Length; t++)
        {
            var sum = Complex.Zero;
            for (var u = Math.Max(-half, -t); u <= half && t + u < x.Length; u++)
                sum += x[t + u] * Complex.Exp(new(-0.5 * u * u / (spread * spread), Math.Tau * frequency * u));
            power[t] = sum.Magnitude * sum.Magnitude / (spread * Math.Sqrt(Math.PI));
        }
        return power;
    }
}
