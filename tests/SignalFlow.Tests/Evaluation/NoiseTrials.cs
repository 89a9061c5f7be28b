namespace SignalFlow.Tests;

/// <summary>Simulated recordings whose classes change nothing in the signal.</summary>
internal static class NoiseTrials
{
    public const int Rate = 64;

    /// <param name="classes">A letter per trial.</param>
    /// <param name="apart">The samples from one cue to the next.</param>
    public static TestSignal Of(string classes, int apart = Rate, int seed = 0, int channels = 4)
    {
        var random = new Random(seed);
        string[] names = [.. Enumerable.Range(0, channels).Select(c => $"E{c}")];
        var length = classes.Length * apart + 10 * Rate;
        return TestSignal.Of(Rate, names, length, (_, _) => 40 * (random.NextDouble() - random.NextDouble())) with
        {
            Markers = [.. classes.Select((name, n) => new Marker(n * apart, $"{name}"))],
        };
    }

    public static string Runs(int runs, int length) =>
        string.Concat(Enumerable.Range(0, runs).Select(run => new string("ab"[run % 2], length)));

    public static string Mixed(int a, int b, int seed = 0)
    {
        var classes = (new string('a', a) + new string('b', b)).ToCharArray();
        new Random(seed).Shuffle(classes);
        return new string(classes);
    }

    public static Graph Means(double length = 1) =>
        Rig.Chain(new EpochNode { Length = length }, new Statistics(), new Lda());

    public static EvaluationResult Score(this Graph graph, TestSignal signal, EvaluationOptions? options = null) =>
        graph.Evaluate([signal.Opener()], options ?? new(), default);
}
