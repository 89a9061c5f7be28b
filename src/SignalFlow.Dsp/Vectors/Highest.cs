namespace SignalFlow.Dsp;

internal static class Highest
{
    /// <summary>The index of the highest value; of equal ones, the first.</summary>
    public static int IndexIn(ReadOnlySpan<double> values)
    {
        var best = 0;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] > values[best])
                best = i;
        }
        return best;
    }
}
