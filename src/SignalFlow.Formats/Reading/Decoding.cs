using System.Text;
using System.Text.Unicode;

namespace SignalFlow.Formats;

/// <summary>Text inside binary files: UTF-8 where it is valid, and else Windows-1252.</summary>
internal static class Decoding
{
    public static string Text(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Legacy(bytes);

    /// <summary>A field of fixed size, filled up with spaces or ended by a zero.</summary>
    public static string Field(ReadOnlySpan<byte> field) =>
        Text(field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field).Trim();

    // Apart, so that the code pages are only loaded for a file that needs them.
    private static string Legacy(ReadOnlySpan<byte> bytes) => TextFiles.Legacy.GetString(bytes);
}
