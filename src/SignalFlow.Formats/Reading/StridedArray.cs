namespace SignalFlow.Formats;

/// <summary>An array of samples in any storage order.</summary>
/// <param name="Steps">How many elements lie between neighbours along each dimension.</param>
/// <param name="Load">Gives all elements, little-endian.</param>
internal sealed record StridedArray(NumberType Type, int[] Shape, long[] Steps, Func<ReadOnlyMemory<byte>> Load)
{
    /// <summary>Where it can be read piece by piece, if it lies uncompressed in a file.</summary>
    public ArrayInFile? InFile { get; init; }

    public static StridedArray Of(NumberArray array) =>
        new(array.Type, array.Shape, ArrayOrder.Steps(array.Shape, isRowMajor: false), () => array.Bytes);
}

internal sealed record ArrayInFile(InputFile File, long Start, bool IsBigEndian)
{
    /// <summary>Reads little-endian elements, from the one with the given number.</summary>
    public void Read(NumberType type, long element, Span<byte> bytes)
    {
        File.Read(Start + element * type.Size(), bytes);
        if (IsBigEndian)
            Numbers.Swap(bytes, type.Size());
    }
}

/// <summary>The two orders of an array's elements: C's by rows, and MATLAB's and Fortran's by columns.</summary>
internal static class ArrayOrder
{
    public static long[] Steps(int[] shape, bool isRowMajor)
    {
        var steps = new long[shape.Length];
        var step = 1L;
        for (var i = 0; i < shape.Length; i++)
        {
            var dimension = isRowMajor ? shape.Length - 1 - i : i;
            steps[dimension] = step;
            step = checked(step * shape[dimension]);
        }
        return steps;
    }

    /// <summary>Where an element lies, given its number by columns.</summary>
    public static long Offset(long number, int[] shape, long[] steps)
    {
        var offset = 0L;
        for (var d = 0; d < shape.Length; d++)
        {
            offset += number % shape[d] * steps[d];
            number /= shape[d];
        }
        return offset;
    }

    /// <summary>Puts elements that come by columns in order by rows.</summary>
    public static T[] ByRows<T>(T[] elements, int[] shape)
    {
        var steps = Steps(shape, isRowMajor: true);
        var ordered = new T[elements.Length];
        for (var i = 0; i < elements.Length; i++)
            ordered[Offset(i, shape, steps)] = elements[i];
        return ordered;
    }
}
