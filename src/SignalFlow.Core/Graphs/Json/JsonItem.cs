using System.Text;
using System.Text.Json;

namespace SignalFlow;

/// <summary>A JSON value that knows where it was written, which System.Text.Json's trees do not.</summary>
/// <param name="Text">A string's value, or a number or boolean as it was written.</param>
internal sealed record JsonItem(JsonValueKind Kind, Place Place, string Text = "")
{
    private const int MaxDepth = 32;

    public List<JsonItem> Items { get; } = [];

    /// <summary>In the order of the file, with any duplicates.</summary>
    public List<(string Name, JsonItem Value)> Members { get; } = [];

    /// <summary>True for a value typed on the command line, where quotes and brackets may be left out.</summary>
    public bool IsBare { get; init; }

    /// <summary>
    /// True for an object that changes only the members it names, as <c>--set tuned.ranges.c=[1,10]</c> does.
    /// </summary>
    public bool IsPatch { get; init; }

    /// <exception cref="GraphException">The text is not JSON.</exception>
    public static JsonItem Parse(string text, Place place)
    {
        var parser = new Parser(Encoding.UTF8.GetBytes(text), place);
        try
        {
            return parser.ReadDocument();
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var line = (int?)(e as JsonException)?.LineNumber + 1 ?? parser.Line;
            throw new GraphException([
                (place with { Line = line }).Error(
                    Explain(e.Message, text, text.Split('\n').ElementAtOrDefault(line - 1) ?? "")
                ),
            ]);
        }
    }

    /// <summary>How a message quotes it.</summary>
    public override string ToString() =>
        Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => $"\"{(Text.Length > 60 ? Text[..60] + "..." : Text)}\"",
            _ => Text,
        };

    private static string Explain(string message, string text, string line)
    {
        if (string.IsNullOrWhiteSpace(text))
            return "The file is empty. A graph looks like { \"version\": 1, \"nodes\": { \"eeg\": { \"type\": "
                + "\"source\" } } }.";
        if (message.Contains("depth of", StringComparison.Ordinal))
            return $"The JSON is nested more than {MaxDepth} levels deep, which no graph needs. "
                + "Check that it is the right file.";
        var cure =
            line.AsSpan().ContainsAny("“”‘’") ? "Replace the curly quotes with straight double quotes."
            : message.Contains("escap", StringComparison.Ordinal) ? "In a path, write / or \\\\ for each backslash."
            : message.Contains("'''", StringComparison.Ordinal) ? "Put text in double quotes, not single ones."
            : "Look for a missing comma, double quote or bracket here or on the line before.";
        return $"This is not valid JSON: {message.Split(" LineNumber")[0]} {cure}";
    }

    private ref struct Parser(ReadOnlySpan<byte> bytes, Place place)
    {
        private readonly ReadOnlySpan<byte> bytes = bytes;
        private Utf8JsonReader reader = new(
            bytes,
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = MaxDepth,
            }
        );
        private int counted;

        public int Line { get; private set; } = 1;

        public JsonItem ReadDocument()
        {
            reader.Read();
            var root = ReadValue(Here());
            reader.Read();
            return root;
        }

        private Place Here()
        {
            Line += bytes[counted..(int)reader.TokenStartIndex].Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
            return place with { Line = Line };
        }

        private JsonItem ReadValue(Place at)
        {
            switch (reader.TokenType)
            {
                case JsonTokenType.StartObject:
                    var members = new JsonItem(JsonValueKind.Object, at);
                    while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                    {
                        var (namePlace, name) = (Here(), reader.GetString()!);
                        reader.Read();
                        members.Members.Add((name, ReadValue(namePlace)));
                    }
                    return members;
                case JsonTokenType.StartArray:
                    var list = new JsonItem(JsonValueKind.Array, at);
                    while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                        list.Items.Add(ReadValue(Here()));
                    return list;
                case JsonTokenType.String:
                    return new JsonItem(JsonValueKind.String, at, reader.GetString()!);
                default:
                    var kind = reader.TokenType switch
                    {
                        JsonTokenType.Number => JsonValueKind.Number,
                        JsonTokenType.True => JsonValueKind.True,
                        JsonTokenType.False => JsonValueKind.False,
                        _ => JsonValueKind.Null,
                    };
                    return new JsonItem(kind, at, Encoding.UTF8.GetString(reader.ValueSpan));
            }
        }
    }
}
