using CsCheck;

namespace SignalFlow.Formats.Tests;

internal static class Seeded
{
    /// <summary>Checks the same cases in every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T1, T2>(this Gen<(T1, T2)> cases, int count, Action<T1, T2> check)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
        {
            var (first, second) = cases.Generate(random, null, out _);
            check(first, second);
        }
    }
}
