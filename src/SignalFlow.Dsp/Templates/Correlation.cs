namespace SignalFlow.Dsp;

internal static class Correlation
{
    /// <summary>A product over the root of the energies. What is flat correlates with nothing.</summary>
    public static double Ratio(double product, double energies) => energies > 0 ? product / Math.Sqrt(energies) : 0;
}
