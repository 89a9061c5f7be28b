using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class SlidingGramTests
{
    private const int Length = 401;
    private const int Wide = 39;

    private static readonly double[] Signal = Noise(2000, Wide);
    private static readonly SineReferences References = new([8, 10.5, 13], 2, Length, Rate);

    [Theory, InlineData(200), InlineData(62.5), InlineData(7)]
    public void A_window_has_the_same_bits_whichever_came_before(double step)
    {
        var shared = SlidingGram.For(Length, Wide, step)!;
        foreach (var index in new[] { 0, 1, 2, 5, 6, 3, 3, 7 })
        {
            var place = (int)Math.Round(index * step);
            var window = Window(Signal, place);
            var correlations = Correlate(window, shared, place);
            Assert.Equal(Correlate(window, SlidingGram.For(Length, Wide, step), place), correlations);
            Near.Equal(Correlate(window), correlations, 1e-12);
        }
    }

    [Theory, InlineData(300), InlineData(333), InlineData(257.5)]
    public void Long_pieces_of_some_channels_of_a_wider_signal_give_what_a_copy_of_the_window_does(double step)
    {
        const int Long = 777;
        const int Used = 33;
        var correlator = new SineCorrelator(new SineReferences([8, 13], 2, Long, Rate), Used);
        var shared = SlidingGram.For(Long, Used, step)!;
        for (var index = 0; index < 4; index++)
        {
            var place = (int)Math.Round(index * step);
            double[] copy = [.. Signal.Chunk(Wide).Skip(place).Take(Long).SelectMany(row => row[^Used..])];
            var expected = Into(2, result => correlator.Compute(copy, result));
            MatrixView InPlace() => new(Signal.AsSpan((place + 1) * Wide - Used), Long, Used, Wide);
            Assert.Equal(expected, Into(2, result => correlator.Compute(InPlace(), result)));
            Near.Equal(expected, Into(2, result => correlator.Compute(InPlace(), shared, place, result)), 1e-12);
        }
        Assert.InRange(shared.Multiplied, Long + 3 * step - 1, 4 * Long - 3 * (Long - 2 * step));
    }

    [Fact]
    public void Only_new_samples_are_multiplied()
    {
        var shared = SlidingGram.For(Length, Wide, 100)!;
        Correlate(Window(Signal, 0), shared, 0);
        Correlate(Window(Signal, 100), shared, 100);
        Assert.Equal(Length + 101, shared.Multiplied);
    }

    [Fact]
    public void Other_samples_in_the_same_place_are_not_taken_for_the_old()
    {
        var shared = SlidingGram.For(Length, Wide, 100)!;
        Correlate(Window(Signal, 0), shared, 0);
        var changed = Window(Signal, 100);
        changed[150 * Wide + 3] += 5;
        Near.Equal(Correlate(changed), Correlate(changed, shared, 100), 1e-12);
    }

    [Theory, InlineData(1e-200), InlineData(1e-6), InlineData(1e90)]
    public void Neither_offset_nor_scale_matters(double scale)
    {
        var window = Window(Signal, 30);
        foreach (var width in Widths)
        {
            var shared = SlidingGram.For(Length, Wide, 100, width);
            double[] moved = [.. window.Select(value => (value + 1e6) * scale)];
            Near.Equal(Correlate(window), Correlate(moved, shared, 30, width), 1e-9);
        }
    }

    [Fact]
    public void Flat_and_derived_channels_add_nothing()
    {
        var rows = Window(Signal, 0).Chunk(Wide).ToList();
        double[] fewer = [.. rows.SelectMany(x => x[4..])];
        double[] padded = [.. rows.SelectMany(x => x[4..].Concat([4200.1, 1e-14 * x[0], x[4], x[5] - 2 * x[6]]))];
        Near.Equal(Correlate(fewer), Correlate(padded, SlidingGram.For(Length, Wide, 100), 0), 1e-9);
    }

    [Theory, InlineData(Wide, 0), InlineData(Wide, 300), InlineData(Wide, double.NaN), InlineData(8, 100)]
    public void Windows_with_little_in_common_share_nothing(int channels, double step) =>
        Assert.Null(SlidingGram.For(Length, channels, step));

    [Fact]
    public void A_wide_epoch_has_the_correlations_of_the_definition_on_one_core_or_two()
    {
        const int Many = 150;
        var window = Noise(Length, Many);
        var centred = new Matrix(Length, Many, window).Centred();
        var waves = Matrix
            .Of(Length, 4, (t, k) => double.CosPi(2 * 8 * (k / 2 + 1) * t / Rate + k % 2 / 2.0))
            .Centred();
        var explained = (waves * waves.Gram().Whitening()).Cross(centred).Gram();
        var expected = Math.Sqrt(Matrix.Maximise(explained, centred.Gram()).Ratios[0]);
        var alone = Correlate(window);
        var sliding = Correlate(window, SlidingGram.For(Length, Many, 200), 0);
        Assert.Equal(expected, alone[0], 1e-10);
        Assert.Equal(expected, sliding[0], 1e-10);

        using var core = new SecondCore();
        using var loan = SecondCore.Lend(core);
        Assert.Equal(alone, Correlate(window));
        Assert.Equal(sliding, Correlate(window, SlidingGram.For(Length, Many, 200), 0));
    }

    private static double[] Window(double[] signal, int place) => signal[(place * Wide)..((place + Length) * Wide)];

    private static double[] Correlate(
        double[] window,
        SlidingGram? shared = null,
        int place = 0,
        VectorWidth width = VectorWidth.Best
    ) => Into(References.Frequencies, result =>
        {
            var channels = window.Length / Length;
            var correlator = new SineCorrelator(References, channels, width);
            if (shared is null)
                correlator.Compute(window, result);
            else
                correlator.Compute(new(window, Length, channels, channels), shared, place, result);
        });
}
