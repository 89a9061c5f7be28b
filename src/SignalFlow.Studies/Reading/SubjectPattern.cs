using SignalFlow.Formats;

namespace SignalFlow.Studies;

/// <summary>A pattern of full paths in which <c>{subject}</c> stands for a part of a file's or folder's name.</summary>
/// <param name="pattern">With forward slashes.</param>
internal sealed class SubjectPattern(string pattern)
{
    public const string Placeholder = "{subject}";

    // Takes the place of the name in both the pattern and the path, which then match only if the name was there.
    private const string Mark = "\u0001";

    /// <summary>
    /// What the last placeholder stands for, in a path that matches or lies in a folder that does. Empty for any other.
    /// </summary>
    public string NameIn(string path)
    {
        var parts = pattern.Split(Placeholder);
        var known = parts[0];
        var name = "";
        for (var next = 1; next < parts.Length; next++)
        {
            name = Between(known, string.Join("?*", parts[next..]), path.Replace('\\', '/'));
            if (name == "")
                break;
            known += name + parts[next];
        }
        return name;
    }

    /// <summary>
    /// Wildcards before the name take all that they can. A name may have one digit in one file and two in the next, so
    /// it reaches only as far as the text after it.
    /// </summary>
    private static string Between(string before, string after, string path)
    {
        var file = new PathPattern(before + Mark + after);
        var inFolder = new PathPattern($"{before}{Mark}{after}/**");
        var upToName = new PathPattern(before + Mark);
        for (var start = path.Length - 1; start >= 0; start--)
        {
            if (!upToName.IsMatch(path[..start] + Mark))
                continue;
            for (var end = start + 1; end <= path.Length && path[end - 1] != '/'; end++)
            {
                var marked = path[..start] + Mark + path[end..];
                if (file.IsMatch(marked) || inFolder.IsMatch(marked))
                    return path[start..end];
            }
        }
        return "";
    }
}
