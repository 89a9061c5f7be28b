using System.Numerics.Tensors;

namespace SignalFlow.Evaluation.Drafting;

internal static class Gains
{
    /// <summary>The mean gain from one merit per trial to another, less some standard errors.</summary>
    public static double Cautious(double[] merits, double[] before, double errors)
    {
        var gains = new double[merits.Length];
        TensorPrimitives.Subtract<double>(merits, before, gains);
        return gains.Average()
            - errors * TensorPrimitives.StdDev<double>(gains) / Math.Sqrt(Math.Max(1, gains.Length - 1));
    }
}
