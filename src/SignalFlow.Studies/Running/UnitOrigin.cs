using System.Text;
using System.Text.Json;

namespace SignalFlow.Studies;

/// <summary>The version and the graph that made a stored unit. Many units share one.</summary>
/// <param name="Graph">Its JSON, with every setting that the version knew.</param>
internal sealed record UnitOrigin(string Software, string Graph)
{
    /// <summary>Stops before the decisions, which are most of the file. Null for a damaged one.</summary>
    public static UnitOrigin? Parse(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        string? software = null;
        string? graph = null;
        try
        {
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString();
                reader.Read();
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                if (name == "software" && reader.TokenType == JsonTokenType.String)
                    software = reader.GetString();
                else if (name == "graph" && reader.TokenType == JsonTokenType.EndObject)
                    graph = Encoding.UTF8.GetString(json[start..(int)reader.BytesConsumed]);
                if (software is not null && graph is not null)
                    return new UnitOrigin(software, graph);
            }
            return null;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The numbers of the version, without any suffix or commit.</summary>
    public Version? Release => Version.TryParse(Software.Split('+', '-')[0], out var numbers) ? numbers : null;
}
