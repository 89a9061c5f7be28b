using System.Text.Json;

namespace SignalFlow.Formats;

/// <summary>A table from PLUX's OpenSignals, in which a comment of JSON describes each device's columns.</summary>
internal static class OpenSignalsLayout
{
    /// <summary>False for any other table.</summary>
    public static bool Apply(List<string> notes, ChannelInfo[] columns)
    {
        var note = notes.Find(note => note.Contains("\"column\"", StringComparison.Ordinal));
        if (note is null || Read(note.TrimStart('#', ' ')) is not { } described || described.Count != columns.Length)
            return false;
        // RAW is an input whose sensor nobody chose.
        var hasEeg = described.Exists(column => IsEeg(column.Sensor));
        foreach (var (c, (name, sensor)) in described.Index())
        {
            var kind = ChannelTypes.FromName(sensor);
            if (kind is not (ChannelKind.Eog or ChannelKind.Emg or ChannelKind.Ecg))
                kind = IsEeg(sensor) || (sensor == "RAW" && !hasEeg) ? ChannelKind.Eeg : ChannelKind.Other;
            columns[c] = columns[c].Recast(kind, name);
        }
        return true;
    }

    private static bool IsEeg(string sensor) => sensor.Contains("EEG", StringComparison.OrdinalIgnoreCase);

    private static List<(string Name, string Sensor)>? Read(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return
            [
                .. document
                    .RootElement.EnumerateObject()
                    .Select(device => device.Value)
                    .OrderBy(device => device.TryGetProperty("position", out var place) ? place.GetDouble() : 0)
                    .SelectMany(Columns),
            ];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    // The sensors are the last columns, after the counter and the digital lines.
    private static IEnumerable<(string Name, string Sensor)> Columns(JsonElement device)
    {
        var names = Texts(device, "column");
        var sensors = Texts(device, "sensor") is [_, ..] listed
            ? listed
            : Array.ConvertAll(Texts(device, "label"), _ => "RAW");
        return names.Select((name, c) => (name, sensors.ElementAtOrDefault(c - names.Length + sensors.Length) ?? ""));
    }

    private static string[] Texts(JsonElement device, string name) =>
        device.TryGetProperty(name, out var list) ? [.. list.EnumerateArray().Select(item => item.ToString())] : [];
}
