using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>A kernel and its parameters. What a kind does not use is 0.</summary>
internal sealed record Kernel(
    [property: JsonRequired] KernelKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double Gamma = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Degree = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double Offset = 0
)
{
    public const int HighestDegree = 100;

    internal bool IsValid =>
        double.IsFinite(Gamma)
        && double.IsFinite(Offset)
        && Kind switch
        {
            KernelKind.Linear => true,
            KernelKind.Polynomial => Gamma > 0 && Degree is >= 1 and <= HighestDegree,
            KernelKind.Rbf => Gamma > 0,
            _ => false,
        };

    /// <summary>The kernel of <paramref name="x"/> with each of the rows.</summary>
    public void Evaluate(PackedRows rows, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Kind == KernelKind.Rbf)
            rows.SquaredDistances(x, result);
        else
            rows.Dots(x, result);
        Finish(result);
    }

    public double OfItself(ReadOnlySpan<double> x)
    {
        var value = Kind == KernelKind.Rbf ? 0 : Matrices.Dot(x, x);
        Finish(new(ref value));
        return value;
    }

    /// <summary>Turns squared distances (for RBF) or dot products (for the others) into kernel values.</summary>
    public void Finish(Span<double> values)
    {
        if (Kind == KernelKind.Rbf)
        {
            Matrices.Scale(values, -Gamma);
            LogOdds.Exp(values);
        }
        else if (Kind == KernelKind.Polynomial)
        {
            using var scratch = new Scratch<double>(values.Length);
            TensorPrimitives.Multiply(values, Gamma, scratch.Span);
            TensorPrimitives.Add(scratch.Span, Offset, scratch.Span);
            scratch.Span.CopyTo(values);
            for (var power = 1; power < Degree; power++)
                TensorPrimitives.Multiply(values, scratch.Span, values);
        }
    }
}
