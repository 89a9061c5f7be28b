using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class SlidingWelchTests
{
    private const int Length = 430;
    private const int Width = 11;
    private const int Segments = 7;

    private static readonly double[] Signal = Noise(3000, Width);

    private readonly Welch welch = new(Length, Width, Rate, segment: 100, overlap: 50);

    private int Size => welch.BinCount * Width;

    [Theory, InlineData(10, 1), InlineData(50, 1), InlineData(75, 3), InlineData(100, 2)]
    public void Only_new_segments_are_transformed_and_no_bit_changes(int step, int newSegments)
    {
        var shared = SlidingWelch.For(welch, step, 0, Size)!;
        for (var index = 0; index < 10; index++)
            AssertAsAlone(shared, Window(index * step));
        var before = shared.Transformed;
        AssertAsAlone(shared, Window(10 * step));
        Assert.Equal(newSegments, shared.Transformed - before);
    }

    [Fact]
    public void A_window_that_does_not_repeat_the_one_before_shares_nothing_with_it()
    {
        var shared = SlidingWelch.For(welch, 50, 0, Size)!;
        var changed = Window(50);
        changed[379 * Width] += 1;
        double[][] windows = [Window(0), changed, Window(100), Window(100), new double[Length * Width]];
        foreach (var window in windows)
            AssertAsAlone(shared, window);
        Assert.Equal(windows.Length * Segments, shared.Transformed);
    }

    [Theory, InlineData(0), InlineData(25.6), InlineData(49), InlineData(200), InlineData(double.NaN)]
    public void Windows_with_few_segments_in_common_share_nothing(double step) =>
        Assert.Null(SlidingWelch.For(welch, step, 0, Size));

    private static double[] Window(int place) => Signal[(place * Width)..((place + Length) * Width)];

    private void AssertAsAlone(SlidingWelch shared, double[] window) =>
        Assert.Equal(
            Into(Size, result => welch.Compute(window, result)),
            Into(Size, result => shared.Compute(window, result))
        );
}
