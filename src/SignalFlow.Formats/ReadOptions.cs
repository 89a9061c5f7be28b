namespace SignalFlow.Formats;

/// <summary>What a file may leave unsaid. Each option is the <c>source</c> setting of the same name.</summary>
internal sealed record ReadOptions;
