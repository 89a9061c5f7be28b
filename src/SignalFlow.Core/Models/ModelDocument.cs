using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow;

/// <summary>A model file, property for property.</summary>
/// <param name="Learned">What each learning node learned, by its id.</param>
internal sealed record ModelDocument(
    string Format,
    int Version,
    Provenance Provenance,
    double Rate,
    IReadOnlyList<StoredChannel> Channels,
    JsonObject Graph,
    IReadOnlyDictionary<string, JsonElement> Learned
);

/// <param name="Software">The version of SignalFlow that trained it.</param>
/// <param name="Trials">The number of training trials per class.</param>
internal sealed record Provenance(
    string Software,
    DateTimeOffset Trained,
    int Seed,
    IReadOnlyList<TrainingRecording> Recordings,
    IReadOnlyDictionary<string, int> Trials
);

/// <param name="Name">Without its folder, which could name the subject or the machine.</param>
/// <param name="Fingerprint">A hash of its samples.</param>
internal sealed record TrainingRecording(string Name, long Samples, string Fingerprint);

internal sealed record StoredChannel(string Name, string Unit, ChannelKind Kind, Position? Position = null)
{
    public static StoredChannel Of(ChannelInfo channel) =>
        new(channel.Name, channel.Unit, channel.Kind, channel.Position);

    public ChannelInfo ToInfo() =>
        new(Name)
        {
            Unit = Unit,
            Kind = Kind,
            Position = Position,
        };
}
