using System.Globalization;

namespace SignalFlow;

/// <summary>Pieces of messages, so that those of every node read alike.</summary>
public static class Phrase
{
    /// <summary>Such as "1 epoch" or "3 classes".</summary>
    public static string Count(long count, string noun) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{count} {noun}{(count == 1 ? "" : noun.EndsWith('s') ? "es" : "s")}"
        );

    /// <summary>A number as a user would type it, whatever the locale.</summary>
    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    /// <summary>Such as "a signal or epochs".</summary>
    public static string Kinds(StreamKinds kinds) =>
        kinds == StreamKinds.None
            ? "nothing"
            : string.Join(" or ", KindNames(kinds).Select(name => name == "signal" ? "a signal" : name));

    internal static IEnumerable<string> KindNames(StreamKinds kinds) =>
        kinds == StreamKinds.None ? [] : kinds.ToString().ToLowerInvariant().Split(", ");

    /// <summary>Names with commas between them. Those past <paramref name="most"/> are only counted.</summary>
    public static string List(IEnumerable<string> names, int most = 24)
    {
        var all = names.ToList();
        return all.Count <= most
            ? string.Join(", ", all)
            : $"{string.Join(", ", all.Take(most))} and {all.Count - most} more";
    }

    /// <summary>The cure for a mistyped name: the nearest one, or else all of them.</summary>
    public static string Suggest(string typed, IEnumerable<string> names, string listIntro)
    {
        var all = names.ToList();
        return Nearest(typed, all) is { } nearest ? $"Did you mean \"{nearest}\"?" : $"{listIntro} {List(all, 40)}.";
    }

    internal static string? Nearest(string typed, IEnumerable<string> names)
    {
        if (typed.Length is 0 or > 100)
            return null;
        typed = typed.ToUpperInvariant();
        return names
            .Select(name => (Name: name, Upper: name.ToUpperInvariant()))
            .Select(n => (n.Name, n.Upper, Distance: Distance(typed, n.Upper)))
            .Where(n => n.Distance <= Math.Max(1, typed.Length / 3) || SharesStart(typed, n.Upper))
            .OrderBy(n => n.Distance)
            .Select(n => n.Name)
            .FirstOrDefault();
    }

    private static bool SharesStart(string a, string b) =>
        a.AsSpan().CommonPrefixLength(b) >= Math.Max(3, Math.Min(a.Length, b.Length) - 1);

    // Edit distance in which swapping two neighbours is one edit.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
