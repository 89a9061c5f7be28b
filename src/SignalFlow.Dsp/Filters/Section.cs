using System.Numerics;

namespace SignalFlow.Dsp;

/// <summary>
/// (1 + B1/z + B2/z²) / (1 + A1/z + A2/z²). The filter holds the gain, which saves a multiplication per section.
/// </summary>
internal readonly record struct Section(double B1, double B2, double A1, double A2)
{
    public Complex Response(Complex z) => (z * z + B1 * z + B2) / (z * z + A1 * z + A2);
}
