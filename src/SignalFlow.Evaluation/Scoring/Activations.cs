namespace SignalFlow.Evaluation;

/// <summary>The labels that a graph gave while it ran without cues.</summary>
public sealed class Activations
{
    internal Activations() { }

    /// <summary>The trials that called for a command.</summary>
    public int Trials { get; internal set; }

    /// <summary>Those whose first label was the right one.</summary>
    public int Hits { get; internal set; }

    /// <summary>The labels of another class during those trials.</summary>
    public int Wrong { get; internal set; }

    /// <summary>The labels while no command was called for: in idle trials, and between trials.</summary>
    public int False { get; internal set; }

    /// <summary>For how long no command was called for.</summary>
    public double IdleSeconds { get; internal set; }

    /// <summary>Null where there was no idle time.</summary>
    public double? FalsePerMinute => IdleSeconds > 0 ? 60 * False / IdleSeconds : null;
}
