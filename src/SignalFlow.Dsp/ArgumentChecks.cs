using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Name = System.Runtime.CompilerServices.CallerArgumentExpressionAttribute;

namespace SignalFlow.Dsp;

/// <summary>
/// The checks of public members. Kernels use pointers, so nothing may reach one unchecked. Messages are built out of
/// line, which leaves a comparison as the whole cost of a check that passes.
/// </summary>
internal static class ArgumentChecks
{
    /// <summary>Low enough that working buffers, which are padded and some times longer, have int indices.</summary>
    private const int MostValues = 1 << 27;

    public static void Positive(double value, [Name(nameof(value))] string? name = null)
    {
        if (!(value > 0 && double.IsFinite(value)))
            Fail(name, $"It must be a finite number above 0, and is {value}.");
    }

    public static void InRange(int value, int least, int most, [Name(nameof(value))] string? name = null)
    {
        if (value < least || value > most)
            Fail(name, $"It must be from {least} to {most}, and is {value}.");
    }

    public static void BelowNyquist(double frequency, double rate, [Name(nameof(frequency))] string? name = null)
    {
        if (!(frequency > 0 && frequency < rate / 2))
            Fail(name, $"{frequency} Hz is not above 0 and below the Nyquist frequency, {rate / 2} Hz.");
    }

    /// <summary>A buffer that several arguments size together; a double, so that their product cannot wrap.</summary>
    public static void Size(double values, string name)
    {
        if (values > MostValues)
            Fail(name, $"It needs a buffer of {values} values, and {MostValues} is the most.");
    }

    public static void Shape(int length, int channels)
    {
        Positive(length);
        Positive(channels);
        Size((double)length * channels, nameof(length));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Length(ReadOnlySpan<double> buffer, int expected, [Name(nameof(buffer))] string? name = null)
    {
        if (buffer.Length != expected)
            FailLength(buffer.Length, expected, name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apart(
        ReadOnlySpan<double> input,
        ReadOnlySpan<double> output,
        [Name(nameof(output))] string? name = null
    )
    {
        if (input.Overlaps(output))
            FailOverlap("It must not share memory with the input.", name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SameOrApart(
        ReadOnlySpan<double> input,
        ReadOnlySpan<double> output,
        [Name(nameof(output))] string? name = null
    )
    {
        if (input.Overlaps(output, out var offset) && offset != 0)
            FailOverlap("It may be the input itself, but must not overlap a part of it.", name);
    }

    [DoesNotReturn]
    public static void Fail(string? name, FormattableString message) =>
        throw new ArgumentOutOfRangeException(name, FormattableString.Invariant(message));

    [DoesNotReturn]
    private static void FailLength(int length, int expected, string? name) =>
        throw new ArgumentException($"It must hold {expected} values, and holds {length}.", name);

    [DoesNotReturn]
    private static void FailOverlap(string message, string? name) => throw new ArgumentException(message, name);
}
