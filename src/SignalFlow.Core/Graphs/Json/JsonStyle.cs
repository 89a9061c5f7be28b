using System.Text.Encodings.Web;
using System.Text.Json;

namespace SignalFlow;

/// <summary>How we write JSON. It goes to files and pipes, never into HTML, so µ and é stay readable.</summary>
internal static class JsonStyle
{
    public static JsonSerializerOptions Compact { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };
}
