namespace SignalFlow;

/// <summary>The rate and channels that a source must give.</summary>
public sealed class ExpectedSignal
{
    internal ExpectedSignal(string owner, SignalInfo signal)
    {
        Owner = owner;
        Signal = signal;
    }

    /// <summary>Who expects it, to start a sentence: "The model", or the name of a recording.</summary>
    public string Owner { get; }

    /// <summary>What the source gave then.</summary>
    public SignalInfo Signal { get; }
}

/// <summary>What each source of a graph must give.</summary>
/// <param name="Signals">By the id of the source.</param>
internal sealed record Expectation(string Owner, IReadOnlyDictionary<string, SignalInfo> Signals)
{
    public ExpectedSignal? For(string source) => Signals.OfSource(source) is { } signal ? new(Owner, signal) : null;
}
