using System.Text.Json.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>What tells the classes of a recording apart.</summary>
internal enum ResponseKind
{
    None,
    Ssvep,
    Evoked,
    Power,
}

/// <summary>How to draft a graph.</summary>
internal sealed record DraftOptions : WorkOptions
{
    /// <summary>The flicker frequencies, in any order; null to take them from the markers or the spectra.</summary>
    public IReadOnlyList<double>? Frequencies { get; init; }
}

/// <summary>A graph that decodes some recordings, or why there is none.</summary>
/// <param name="Findings">What was found and chosen, in sentences. The first is the verdict.</param>
internal sealed record Draft(ResponseKind Response, IReadOnlyList<string> Findings)
{
    /// <summary>The text of a graph file, with comments; null where there is no response.</summary>
    public string? Graph { get; init; }

    /// <summary>Null where the trials are too few to hold any out.</summary>
    public HonestScore? Score { get; init; }

    /// <summary>From marker text to class name.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>The epoch, in seconds from the cue.</summary>
    public Stretch? Epoch { get; init; }

    public double? Mains { get; init; }

    public string? Decoder { get; init; }

    public bool NeedsTraining { get; init; }

    public JsonObject ToJson() =>
        new()
        {
            ["response"] = Response.ToString().ToLowerInvariant(),
            ["findings"] = SettingValues.Write(Findings),
            ["labels"] = SettingValues.Write(Labels),
            ["channels"] = SettingValues.Write(Channels),
            ["start"] = Epoch?.Start,
            ["length"] = Epoch?.Length,
            ["mains"] = Mains,
            ["decoder"] = Decoder,
            ["needsTraining"] = NeedsTraining,
            ["honest"] = Score is null
                ? null
                : new JsonObject
                {
                    ["accuracy"] = Score.Accuracy,
                    ["interval"] = new JsonArray(Score.Interval.Low, Score.Interval.High),
                    ["chance"] = Score.Chance,
                    ["auc"] = Score.Auc,
                    ["p"] = Score.PValue,
                    ["trials"] = Score.Trials,
                },
        };
}
