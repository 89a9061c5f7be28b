namespace SignalFlow.Formats;

/// <summary>Opens a recording in any format that we read.</summary>
internal static class Recordings
{
    public static SignalSource Open(string path, ReadOptions options) =>
        throw new SignalFlowException($"{path} is in no format that SignalFlow reads.");
}
