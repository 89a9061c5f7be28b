using SignalFlow.Formats;

namespace SignalFlow.Studies;

/// <summary>What a pattern makes of a path.</summary>
/// <param name="Text">Empty if it finds no name.</param>
/// <param name="Rival">Another name that fits as well, where nothing decides between them.</param>
/// <param name="Numbered">A name that fits too and adds a number, as sub_01 does to sub.</param>
internal sealed record SubjectName(string Text, string? Rival = null, string? Numbered = null);

/// <summary>
/// A pattern of full paths in which <c>{subject}</c> stands for a part of a file's or folder's name, and
/// <c>{subject:number}</c> for all the digits in that place.
/// </summary>
/// <param name="pattern">With forward slashes.</param>
internal sealed class SubjectPattern(string pattern)
{
    public const string Placeholder = "{subject}";
    public const string Number = "{subject:number}";

    // Takes the place of the name in both the pattern and the path, which then match only if the name was there.
    private const string Mark = "\u0001";

    /// <summary>The pattern with <see cref="Placeholder"/> for both kinds.</summary>
    public static string Plain(string pattern) => pattern.Replace(Number, Placeholder, StringComparison.Ordinal);

    /// <summary>What the last placeholder stands for, in a path that matches or lies in a folder that does.</summary>
    public SubjectName NameIn(string path)
    {
        path = path.Replace('\\', '/');
        var parts = Plain(pattern).Split(Placeholder);
        var known = parts[0];
        var name = new SubjectName("");
        for (var next = 1; next < parts.Length; next++)
        {
            var after = string.Join("?*", parts[next..]);
            var places = Places(known, after, path);
            // A name that stands twice is the same both times.
            if (
                next == 1
                || !places.Exists(place => path[place.Start..place.End] == name.Text)
                || name.Rival is not null
            )
            {
                var isNumber = pattern.Contains(Number, StringComparison.Ordinal);
                name = isNumber ? ChooseNumber(path, places) : Choose(path, places, known, after);
            }
            if (name.Text == "")
                break;
            known += name.Text + parts[next];
        }
        return name;
    }

    /// <summary>Every place where the name could be: the last start first, and then the shortest.</summary>
    private static List<Place> Places(string before, string after, string path)
    {
        var file = new PathPattern(before + Mark + after);
        var inFolder = new PathPattern($"{before}{Mark}{after}/**");
        var upToName = new PathPattern(before + Mark);
        List<Place> places = [];
        for (var start = path.Length - 1; start >= 0; start--)
        {
            if (!upToName.IsMatch(path[..start] + Mark))
                continue;
            for (var end = start + 1; end <= path.Length && path[end - 1] != '/'; end++)
            {
                var marked = path[..start] + Mark + path[end..];
                if (file.IsMatch(marked) || inFolder.IsMatch(marked))
                    places.Add(new Place(start, end));
            }
        }
        return places;
    }

    /// <summary>
    /// Wildcards before the name take all that they can. A name may have one digit in one file and two in the next, so
    /// it reaches only as far as the text after it. Where it could reach further, it must end at a clear border.
    /// </summary>
    private static SubjectName Choose(string path, List<Place> places, string before, string after)
    {
        if (places is not [var place, ..])
            return new SubjectName("");
        var name = path[place.Start..place.End];
        var longer = places.Where(other => other.Start == place.Start && other.End > place.End);
        var earlier = places.Where(other => other.End == place.End && other.Start < place.Start);
        string? Text(Place? other) => other is null ? null : path[other.Start..other.End];
        if (longer.Any() && !IsBorder(name[^1], path[place.End], after.TrimStart('?').StartsWith('*')))
            return new SubjectName(name, Rival: Text(longer.First()));
        if (earlier.Any() && !IsBorder(name[0], path[place.Start - 1], before.TrimEnd('?').EndsWith('*')))
            return new SubjectName(name, Rival: Text(earlier.First()));
        var next = Text(longer.FirstOrDefault());
        var addsNumber = !name.Any(char.IsAsciiDigit) && next is not null && IsNumber(next.AsSpan(name.Length + 1));
        return new SubjectName(name, Numbered: addsNumber ? next : null);
    }

    // The end of a number is a border, and so is punctuation that the pattern spells out.
    private static bool IsBorder(char inside, char outside, bool isAtWildcard) =>
        (char.IsAsciiDigit(inside) && !char.IsAsciiDigit(outside)) || (!isAtWildcard && !char.IsLetterOrDigit(outside));

    private static SubjectName ChooseNumber(string path, List<Place> places)
    {
        var numbers = places.FindAll(place => IsNumber(path.AsSpan(place.Start..place.End)));
        var whole = numbers
            .Where(place =>
                !numbers.Exists(other => other != place && other.Start <= place.Start && other.End >= place.End)
            )
            .Select(place => path[place.Start..place.End])
            .Distinct()
            .ToList();
        return new SubjectName(whole.FirstOrDefault(""), Rival: whole.ElementAtOrDefault(1));
    }

    private static bool IsNumber(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    private sealed record Place(int Start, int End);
}
