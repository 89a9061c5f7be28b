namespace SignalFlow.Dsp;

/// <summary>The range of some samples, and their mean, which is not finite where one of them is not.</summary>
/// <param name="Count">Of the samples at the lowest and at the highest value.</param>
internal readonly record struct Extremes(double Lowest, double Highest, int Count, double Mean)
{
    public static Extremes Of(ReadOnlySpan<double> samples)
    {
        var lowest = samples[0];
        var highest = samples[0];
        var sum = 0.0;
        foreach (var value in samples)
        {
            lowest = double.MinNative(value, lowest);
            highest = double.MaxNative(value, highest);
            sum += value;
        }
        var count = 0;
        foreach (var value in samples)
        {
            if (value == lowest || value == highest)
                count++;
        }
        return new Extremes(lowest, highest, count, sum / samples.Length);
    }
}
