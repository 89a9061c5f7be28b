using System.Text.Json.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>An inspection as <c>inspect --json</c> prints it.</summary>
internal static class InspectionJson
{
    public static JsonObject ToJson(this Inspection inspection) =>
        new()
        {
            ["version"] = 1,
            ["channels"] = Channels(inspection.Electrodes),
            ["markers"] = new JsonArray([.. inspection.Markers.Select(ToJson)]),
            ["responses"] = new JsonArray([.. inspection.Responses.Select(response => ToJson(response, inspection))]),
            ["recordings"] = new JsonArray([.. inspection.Recordings.Select(ToJson)]),
            ["warnings"] = SettingValues.Write(inspection.Warnings),
        };

    private static JsonObject ToJson(InspectedRecording recording) =>
        new()
        {
            ["name"] = recording.Name,
            ["rate"] = recording.Signal.Rate,
            ["samples"] = recording.Samples,
            ["markers"] = recording.Markers,
            ["channels"] = Channels(recording.Channels),
        };

    private static JsonObject ToJson(MarkerSummary marker) =>
        new()
        {
            ["text"] = marker.Text,
            ["count"] = marker.Count,
            ["cue"] = marker.IsCue,
            ["spacing"] = double.IsFinite(marker.Spacing) ? marker.Spacing : null,
        };

    private static JsonObject ToJson(Response response, Inspection inspection) =>
        new()
        {
            ["marker"] = response.Marker,
            ["kind"] = response.Kind,
            ["channel"] = inspection.ChannelOf(response).Name,
            ["frequency"] = response.Frequency,
            ["sign"] = response.IsPositive ? 1 : -1,
            ["start"] = response.Start,
            ["end"] = response.End,
            ["strength"] = response.Strength,
        };

    private static JsonArray Channels(IEnumerable<InspectedChannel> channels) =>
        [
            .. channels.Select(channel => new JsonObject
            {
                ["name"] = channel.Name,
                ["verdict"] = channel.Verdict.Word,
                ["usable"] = channel.Verdict.IsUsable,
                ["advice"] = channel.Advice,
                ["unit"] = channel.Info.Unit,
                ["rms"] = channel.Verdict.Level,
                ["hum"] = channel.Verdict.Hum,
                ["badShare"] = channel.Verdict.BadShare,
            }),
        ];
}
