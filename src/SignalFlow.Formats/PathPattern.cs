using System.Text.RegularExpressions;
using DotNet.Globbing;

namespace SignalFlow.Formats;

/// <summary>
/// A pattern of paths, in any letter case and with either slash. <c>?</c> is one character of a name, <c>*</c> any
/// number of them, and <c>**</c> also crosses folders. All else stands for itself.
/// </summary>
/// <remarks>DotNet.Glob does the matching, because Microsoft.Extensions.FileSystemGlobbing knows no "?".</remarks>
internal sealed partial class PathPattern(string pattern)
{
    private static readonly GlobOptions AnyCase = new() { Evaluation = { CaseInsensitive = true } };

    private readonly Glob[] globs = [.. Spellings(Plain(pattern)).Select(each => Glob.Parse(each, AnyCase))];

    public bool IsMatch(string path)
    {
        var plain = Plain(path);
        return globs.Any(glob => glob.IsMatch(plain));
    }

    // To the library "[" starts a set, and its escape fails for "[]". No path holds a NUL, so that can stand in.
    private static string Plain(string text) => text.Replace('\\', '/').Replace('[', '\0');

    /// <summary>
    /// The library knows <c>**</c> only as a whole name. Inside one, as in <c>**.edf</c>, it either stays in the name
    /// or crosses folders, and each is a pattern of its own.
    /// </summary>
    private static IEnumerable<string> Spellings(string pattern)
    {
        if (StarsInName().Match(pattern) is not { Success: true } stars)
            return [WithLastName(pattern)];
        var before = pattern[..stars.Index];
        var after = pattern[(stars.Index + stars.Length)..];
        if (!after.StartsWith('/'))
            return [.. Spellings($"{before}*{after}"), .. Spellings($"{before}*/**/*{after}")];
        // "**/" may stand for nothing at all, slash included.
        var otherStars = stars.Value[2..];
        return [.. Spellings($"{before}{otherStars}{after[1..]}"), .. Spellings($"{before}*/**{after}")];
    }

    // Unless a character is asked for, the library lets "s*/**" match s1.edf, which is in no folder.
    private static string WithLastName(string pattern)
    {
        if (pattern.EndsWith("/**", StringComparison.Ordinal))
            return pattern + "/?*";
        return pattern.EndsWith("/**/*", StringComparison.Ordinal) ? pattern[..^1] + "?*" : pattern;
    }

    [GeneratedRegex(@"\*{3,}|(?<=[^/])\*\*|\*\*(?=[^/])")]
    private static partial Regex StarsInName();
}
