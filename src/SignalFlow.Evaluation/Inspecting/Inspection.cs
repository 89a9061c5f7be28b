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
    public required IReadOnlyList<InspectedChannel> Electrodes { get; init; }

    /// <summary>The same without an auxiliary electrode that the source was not asked to keep.</summary>
    public required IReadOnlyList<InspectedChannel> Channels { get; init; }

    /// <summary>The names of the channels that were not looked at, such as motion sensors.</summary>
    public required IReadOnlyList<string> Others { get; init; }

    public required IReadOnlyList<MarkerSummary> Markers { get; init; }

    /// <summary>The first markers of the first recording.</summary>
    public required IReadOnlyList<(double Time, string Text)> Timeline { get; init; }

    /// <summary>Of the recordings that are like the first; null for a signal that is too slow to be EEG.</summary>
    public required CueAverages? Averages { get; init; }

    /// <summary>At most one of each kind for each marker.</summary>
    public required IReadOnlyList<Response> Responses { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public double Seconds => Recordings.Sum(recording => recording.Seconds);

    public ChannelInfo ChannelOf(Response response) => Averages!.Signal.Channels[response.Channel];
}
