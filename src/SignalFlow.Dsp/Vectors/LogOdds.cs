using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

internal static class LogOdds
{
    // Lower exponents add nothing to a sum, yet lead to slow subnormal numbers and push the vector exponential onto a
    // scalar path.
    private const double LowestExponent = -200;

    /// <summary>Replaces values of at most 0 by their exponentials.</summary>
    public static void Exp(Span<double> values)
    {
        TensorPrimitives.Max(values, LowestExponent, values);
        TensorPrimitives.Exp(values, values);
    }

    /// <summary>
    /// Turns log odds into probabilities, and returns the logarithm of the sum of their exponentials.
    /// </summary>
    public static double Softmax(Span<double> values)
    {
        var highest = TensorPrimitives.Max<double>(values);
        TensorPrimitives.Subtract(values, highest, values);
        Exp(values);
        var sum = TensorPrimitives.Sum<double>(values);
        TensorPrimitives.Divide(values, sum, values);
        return highest + Math.Log(sum);
    }
}
