using SignalFlow.Dsp;

namespace SignalFlow.Evaluation;

/// <summary>One channel, and what the judge made of it.</summary>
/// <param name="Advice">The cause and the cure; empty for a good channel.</param>
internal sealed record InspectedChannel(ChannelInfo Info, ChannelVerdict Verdict, string Advice)
{
    public string Name => Info.Name;
}

/// <summary>One file or stream.</summary>
/// <param name="Signal">Its electrodes, with voltages in microvolts.</param>
internal sealed record InspectedRecording(string Name, SignalInfo Signal, long Samples)
{
    public required IReadOnlyList<InspectedChannel> Channels { get; init; }

    public required long Markers { get; init; }

    public double Seconds => Samples / Signal.Rate;
}

/// <summary>What is in some recordings.</summary>
internal sealed class Inspection
{
    public required IReadOnlyList<InspectedRecording> Recordings { get; init; }

    /// <summary>
    /// Each channel of any recording. It has a fault here if it has one in half of its recordings or more.
    /// </summary>
    public required IReadOnlyList<InspectedChannel> Channels { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public double Seconds => Recordings.Sum(recording => recording.Seconds);
}
