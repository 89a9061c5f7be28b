namespace SignalFlow;

/// <summary>The one clock of a run with several sources.</summary>
internal sealed class SharedClock
{
    /// <summary>The time of the first sample that any source gave.</summary>
    public double? Start { get; set; }
}
