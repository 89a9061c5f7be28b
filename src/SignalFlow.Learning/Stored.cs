using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>Checks on the parts of a model, which may come from a damaged file.</summary>
internal static class Stored
{
    public static void Require(bool condition, string fault)
    {
        if (!condition)
            throw new ArgumentException($"The model is damaged: {fault}.");
    }

    public static int Length<T>(ImmutableArray<T> values) => values.IsDefault ? 0 : values.Length;

    public static ImmutableArray<T> Sized<T>(ImmutableArray<T> values, long length, string name)
    {
        Require(!values.IsDefault, $"'{name}' is missing");
        Require(values.Length == length, $"'{name}' has {values.Length} values where {length} are needed");
        return values;
    }

    public static ImmutableArray<double> Finite(ImmutableArray<double> values, long length, string name)
    {
        Sized(values, length, name);
        Require(
            values.IsEmpty || TensorPrimitives.IsFiniteAll(values.AsSpan()),
            $"'{name}' has a value that is not finite"
        );
        return values;
    }

    public static ImmutableArray<double> Positive(ImmutableArray<double> values, long length, string name)
    {
        Require(Finite(values, length, name).All(value => value > 0), $"'{name}' has a value that is not above 0");
        return values;
    }

    /// <summary>The width of a matrix of finite values with this many rows.</summary>
    public static int Width(ImmutableArray<double> matrix, long rows, string name)
    {
        var length = Length(matrix);
        Require(
            rows > 0 && length > 0 && length % rows == 0,
            $"'{name}' has {length} values, which do not make {rows} rows"
        );
        Finite(matrix, length, name);
        return (int)(length / rows);
    }

    /// <summary>The sum of a count for each class.</summary>
    public static long Total(ImmutableArray<int> counts, ImmutableArray<int> classes, string name)
    {
        Require(Sized(counts, Length(classes), name).All(count => count >= 0), $"'{name}' has a negative count");
        return counts.Sum(count => (long)count);
    }
}
