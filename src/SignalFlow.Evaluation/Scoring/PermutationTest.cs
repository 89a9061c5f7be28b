namespace SignalFlow.Evaluation;

/// <summary>
/// How often the whole evaluation, fits and all, reaches the same balanced accuracy once the classes are shuffled
/// among the trials (Ojala and Garriga, 2010).
/// </summary>
public sealed class PermutationTest
{
    /// <summary>The most that can be asked for.</summary>
    internal const int MaxPermutations = 100_000;

    /// <param name="scores">Null for a shuffle that could not be scored. It counts against the graph.</param>
    internal PermutationTest(double observed, IReadOnlyList<double?> scores)
    {
        Permutations = scores.Count;
        P = (1.0 + scores.Count(score => score is null || score >= observed - 1e-12)) / (1 + scores.Count);
        Mean = scores.Average();
    }

    /// <summary>The number of shuffles.</summary>
    public int Permutations { get; }

    /// <summary>The share that did at least as well, with the true classes counted as one of them.</summary>
    public double P { get; }

    /// <summary>Their mean balanced accuracy. Null if none could be scored.</summary>
    public double? Mean { get; }
}
