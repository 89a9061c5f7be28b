using CsCheck;

namespace SignalFlow.Testing;

/// <summary>Checks the same generated cases in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void Check<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
            check(cases.Generate(random, null, out _));
    }

    public static void Check<T1, T2>(this Gen<(T1, T2)> cases, int count, Action<T1, T2> check) =>
        cases.Check(count, c => check(c.Item1, c.Item2));

    public static void Check<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, int count, Action<T1, T2, T3> check) =>
        cases.Check(count, c => check(c.Item1, c.Item2, c.Item3));

    public static void Check<T1, T2, T3, T4>(
        this Gen<(T1, T2, T3, T4)> cases,
        int count,
        Action<T1, T2, T3, T4> check
    ) => cases.Check(count, c => check(c.Item1, c.Item2, c.Item3, c.Item4));

    public static void Check<T1, T2, T3, T4, T5>(
        this Gen<(T1, T2, T3, T4, T5)> cases,
        int count,
        Action<T1, T2, T3, T4, T5> check
    ) => cases.Check(count, c => check(c.Item1, c.Item2, c.Item3, c.Item4, c.Item5));
}
