namespace SignalFlow.Evaluation;

/// <summary>How to train a graph.</summary>
public record WorkOptions
{
    /// <summary>Seeds the folds and every fit. The same seed gives the same result.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; all cores if null. It changes no result.</summary>
    public int? Threads { get; init; }

    /// <summary>Is told what is being done, from any thread.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Reads only this many seconds of each input.</summary>
    public double? Duration { get; init; }

    /// <summary>The warnings about stray files that were left out of the inputs.</summary>
    internal WarningLog? Skipped { get; init; }
}
