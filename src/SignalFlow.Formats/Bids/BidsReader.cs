using System.Text.Json;

namespace SignalFlow.Formats;

/// <summary>Adds what the side files of BIDS say to a recording of any format.</summary>
internal sealed class BidsReader(Recording recording, BidsFiles files)
{
    private const int MaxJsonBytes = 1 << 22;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public double? Rate => Numbers.TryParse(Stated("SamplingFrequency") ?? "", out var rate) && rate > 0 ? rate : null;

    private List<Dictionary<string, string>> Descriptions =>
        field ??= [.. files.Find($"{files.Suffix}.json").Select(ReadJson)];

    /// <summary>Call it once the format has read the recording.</summary>
    public void Apply(ReadOptions options)
    {
        if (Rate is { } rate && Math.Abs(rate / recording.Rate - 1) > 1e-3)
            recording.Warnings.Add(
                $"The _{files.Suffix}.json gives a rate of {Phrase.Number(rate)} Hz, "
                    + $"but the recording is read at {Phrase.Number(recording.Rate)} Hz."
            );
        if (files.Find("channels.tsv").FirstOrDefault() is { } channels)
            BidsChannels.Describe(recording, new BidsTable(recording, channels));
        if (files.Find("electrodes.tsv", extra: "space-").FirstOrDefault() is { } electrodes)
            Try(() => BidsChannels.Place(recording, new BidsTable(recording, electrodes), SystemOf(electrodes)));
        ApplyEvents(options);
    }

    private void ApplyEvents(ReadOptions options)
    {
        var column = options.Labels is [var name] && Labels.Given(recording.File, options.Labels) is null ? name : null;
        if (BidsEvents.Embedded.Equals(column, StringComparison.OrdinalIgnoreCase))
        {
            recording.IsLabelled = true;
            return;
        }
        // Stored trials bear their labels at their first samples, and a trigger that was asked for is meant.
        var hasTrials = Stated("RecordingType") == "epoched" && recording.Gaps.Count > 0 && recording.Markers.Count > 0;
        var hasTrigger = options.Trigger?.ToUpperInvariant() is not (null or "NONE");
        var keepsOwn = column is null ? hasTrials || hasTrigger : recording.IsLabelled;
        if ((hasTrials && keepsOwn) || files.Find("events.tsv").FirstOrDefault() is not { } events)
            return;
        if (keepsOwn)
            Try(() => new BidsEvents(recording, new BidsTable(recording, events)).AddBadSpans());
        else
            new BidsEvents(recording, new BidsTable(recording, events)).Apply(column);
    }

    // The nearest file that has a key decides it.
    private string? Stated(string key) =>
        Descriptions.Select(each => each.GetValueOrDefault(key)).FirstOrDefault(value => value is not null);

    private string? SystemOf(string electrodes)
    {
        var twin = electrodes[..^"electrodes.tsv".Length] + "coordsystem.json";
        var path = File.Exists(twin) ? twin : files.Find("coordsystem.json").FirstOrDefault();
        var entries = path is null ? [] : ReadJson(path);
        return entries.GetValueOrDefault("EEGCoordinateSystem") ?? entries.GetValueOrDefault("iEEGCoordinateSystem");
    }

    private Dictionary<string, string> ReadJson(string path)
    {
        var entries = new Dictionary<string, string>();
        Try(() =>
        {
            var text = TextFiles.ReadAll(path, MaxJsonBytes);
            recording.SideFiles.Add(path);
            try
            {
                using var document = JsonDocument.Parse(text, Lenient);
                foreach (var entry in document.RootElement.EnumerateObject())
                    entries[entry.Name] = entry.Value.ToString();
            }
            catch (Exception e) when (e is JsonException or InvalidOperationException)
            {
                throw new SignalFlowException($"{path} is not a JSON object.", e);
            }
        });
        return entries;
    }

    // Samples and markers are right without these files, so a bad one does not keep the recording shut.
    private void Try(Action read)
    {
        try
        {
            read();
        }
        catch (SignalFlowException e)
        {
            recording.Warnings.Add($"A side file was not used: {e.Message}");
        }
    }
}
