using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

internal static class Scores
{
    // Lower exponents add nothing to a sum, yet lead to slow subnormal numbers and push the vector exponential onto a
    // scalar path.
    private const double LowestExponent = -200;

    public static int FirstHighest(ReadOnlySpan<double> scores) => Highest.IndexIn(scores);

    /// <summary>How far one score is above the highest of the others.</summary>
    public static double Lead(ReadOnlySpan<double> scores, int chosen)
    {
        var next = double.NegativeInfinity;
        for (var i = 0; i < scores.Length; i++)
            next = i == chosen ? next : Math.Max(next, scores[i]);
        return scores[chosen] - next;
    }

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
