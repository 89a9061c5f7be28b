using System.Text.Json;

namespace SignalFlow.Studies;

/// <summary>Reads the pieces of a study file, and gathers what is wrong with them.</summary>
internal sealed class StudyJson
{
    public List<GraphError> Errors { get; } = [];

    /// <summary>The items of a list; anything else is a list of one.</summary>
    public static IReadOnlyList<JsonItem> Each(JsonItem item) => item.Kind == JsonValueKind.Array ? item.Items : [item];

    public void Error(JsonItem at, string message) => Errors.Add(at.Place.Error(message));

    /// <summary>The members of an object, without those that repeat a name.</summary>
    public List<(string Name, JsonItem Value)> Members(JsonItem item)
    {
        var seen = new Dictionary<string, Place>(StringComparer.OrdinalIgnoreCase);
        var members = new List<(string, JsonItem)>();
        foreach (var (name, value) in item.Members.Select(member => (member.Name.Trim(), member.Value)))
        {
            if (seen.TryAdd(name, value.Place))
                members.Add((name, value));
            else
                Error(value, $"\"{name}\" is given twice, first on line {seen[name].Line}. Remove or rename one.");
        }
        return members;
    }

    /// <summary>The members of an object whose keys are fixed. A null counts as left out.</summary>
    public Dictionary<string, JsonItem> Keys(JsonItem item, string owner, params string[] known)
    {
        var members = new Dictionary<string, JsonItem>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in Members(item))
        {
            if (!known.Contains(name, StringComparer.OrdinalIgnoreCase))
                Error(value, $"{owner} has no key \"{name}\". {Phrase.Suggest(name, known, "Its keys are")}");
            else if (value.Kind != JsonValueKind.Null)
                members[name] = value;
        }
        return members;
    }

    /// <summary>Null, with an error, unless the item is text that says something.</summary>
    /// <param name="rule">A sentence without its end, such as "A graph is given by its path".</param>
    public string? Text(JsonItem item, string rule)
    {
        if (item.Kind == JsonValueKind.String && !string.IsNullOrWhiteSpace(item.Text) && !item.Text.Contains('\0'))
            return item.Text;
        Error(item, $"{rule}, not {item}.");
        return null;
    }

    public int? Whole(JsonItem item, string what, int min, int max)
    {
        if (SettingValues.Read(item, ValueShape.Of(typeof(int))!) is int value && value >= min && value <= max)
            return value;
        Error(item, $"{what} must be a whole number from {min} to {max}, not {item}.");
        return null;
    }

    public double? Seconds(JsonItem item, string key, double min)
    {
        if (LabelOrder.Number(item.Text) is { } seconds && seconds >= min && seconds <= 3600)
            return seconds;
        Error(
            item,
            $"\"{key}\" must be a number of seconds from {Phrase.Number(min)} to 3600, such as 0.5, not {item}."
        );
        return null;
    }

    /// <summary>
    /// Reads one value or a list of different ones. <paramref name="read"/> reports a wrong one, and gives null for it.
    /// </summary>
    public List<T> Values<T>(JsonItem item, string key, Func<JsonItem, T?> read)
    {
        if (Each(item).Count == 0)
            Error(item, $"\"{key}\" is empty. Give at least one value.");
        var (values, seen) = (new List<T>(), new HashSet<T>());
        foreach (var each in Each(item))
        {
            if (read(each) is not { } value)
                continue;
            if (seen.Add(value))
                values.Add(value);
            else
                Error(each, $"\"{key}\" has {value} twice. Remove one.");
        }
        return values;
    }
}
