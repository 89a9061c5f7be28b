namespace SignalFlow.Nodes;

internal static class Logarithm
{
    /// <summary>A flat channel gets the logarithm of this, not minus infinity.</summary>
    private const double LeastPower = 1e-100;

    public static void OfPowers(Span<double> powers)
    {
        foreach (ref var power in powers)
            power = Math.Log(Math.Max(power, LeastPower));
    }
}
