namespace SignalFlow.Evaluation;

/// <summary>
/// What scoring needs besides the decisions. A study stores it with them, and so scores without reading the recordings
/// again.
/// </summary>
internal interface IScoredData
{
    IReadOnlyList<IScoredRecording> Recordings { get; }

    int Rejected { get; }

    WarningLog Warnings { get; }
}

internal interface IScoredRecording
{
    string Name { get; }

    double EpochRate { get; }
}
