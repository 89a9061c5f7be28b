using System.Globalization;
using System.Text;

namespace SignalFlow.Cli;

/// <summary>Keeps text from steering a terminal, turning its direction or hiding in it.</summary>
internal static class ControlCharacters
{
    /// <summary>Makes controls and line breaks spaces, and leaves out format characters, such as U+202E.</summary>
    public static string Strip(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        return string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    Rune.GetUnicodeCategory(rune) switch
                    {
                        UnicodeCategory.Format => "",
                        UnicodeCategory.Control
                        or UnicodeCategory.LineSeparator
                        or UnicodeCategory.ParagraphSeparator => " ",
                        _ => rune.ToString(),
                    }
                )
        );
    }

    /// <summary>
    /// Spells format characters as JSON does, so that a program reads the same text and a screen is safe.
    /// </summary>
    public static ReadOnlySpan<byte> Escape(ReadOnlySpan<byte> utf8)
    {
        var at = IndexOfFormat(utf8);
        if (at < 0)
            return utf8;
        var escaped = new List<byte>();
        for (; at >= 0; at = IndexOfFormat(utf8))
        {
            Rune.DecodeFromUtf8(utf8[at..], out var rune, out var length);
            escaped.AddRange(utf8[..at]);
            foreach (var unit in rune.ToString())
                escaped.AddRange(Encoding.ASCII.GetBytes($"\\u{(int)unit:X4}"));
            utf8 = utf8[(at + length)..];
        }
        escaped.AddRange(utf8);
        return escaped.ToArray();
    }

    private static int IndexOfFormat(ReadOnlySpan<byte> utf8)
    {
        for (var at = 0; ; )
        {
            var ascii = utf8[at..].IndexOfAnyExceptInRange((byte)0, (byte)127);
            if (ascii < 0)
                return -1;
            at += ascii;
            Rune.DecodeFromUtf8(utf8[at..], out var rune, out var length);
            if (Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format)
                return at;
            at += length;
        }
    }
}
