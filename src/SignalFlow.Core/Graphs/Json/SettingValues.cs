using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow;

/// <summary>Converts settings from and to JSON.</summary>
internal static class SettingValues
{
    /// <summary>Null where the item does not have the shape.</summary>
    public static object? Read(JsonItem item, ValueShape shape, bool isPath = false)
    {
        var isScalar = item.Kind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null);
        var text = item.Text.Trim();
        return shape.Kind switch
        {
            ValueKind.List => ReadList(item, shape.Element!, isPath),
            ValueKind.Map => item.Kind == JsonValueKind.Object ? ReadMap(item, shape.Element!) : null,
            _ when !isScalar => null,
            ValueKind.Number => LabelOrder.Number(text),
            ValueKind.Integer => LabelOrder.Number(text) is { } number
            && double.IsInteger(number)
            && Math.Abs(number) <= int.MaxValue
                ? (int)number
                : null,
            ValueKind.Boolean => bool.TryParse(text, out var flag) ? flag : null,
            ValueKind.Choice => shape.Choices.Contains(text, StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse(shape.Type, text, ignoreCase: true)
                : null,
            _ => isPath ? Resolve(item) : item.Text,
        };
    }

    public static JsonNode? Write(object? value) =>
        value switch
        {
            null => null,
            double number => number,
            int number => number,
            bool flag => flag,
            string text => text,
            Enum choice => SettingInfo.NameOf(choice.ToString()),
            Node node => GraphWriter.ToJson(new GraphNode("", node, [])),
            IDictionary map => new JsonObject(
                map.Keys.Cast<string>().Select(key => KeyValuePair.Create(key, Write(map[key])))
            ),
            _ => new JsonArray([.. ((IEnumerable)value).Cast<object>().Select(Write)]),
        };

    /// <summary>A path as seen from the working folder. <c>lsl:</c> and <c>sim:</c> inputs are not paths.</summary>
    public static string Resolve(JsonItem path)
    {
        var hasScheme =
            path.Text.IndexOf(':', StringComparison.Ordinal) is > 1 and var colon
            && path.Text[..colon].All(char.IsAsciiLetter);
        if (hasScheme || path.Text == "" || path.Place.Folder is not { } folder)
            return path.Text;
        // A graph written on Windows should open anywhere.
        var (literal, portable) = (Path.Combine(folder, path.Text), Path.Combine(folder, path.Text.Replace('\\', '/')));
        return Path.Exists(literal) ? literal : portable;
    }

    private static Array? ReadList(JsonItem item, ValueShape element, bool isPath)
    {
        var items =
            item.Kind == JsonValueKind.Array ? item.Items
            : item.IsBare && !isPath ? [.. SplitBare(item.Text).Select(text => item with { Text = text.Trim() })]
            : [item];
        var list = Array.CreateInstance(element.Type, items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            if (Read(items[i], element, isPath) is not { } value)
                return null;
            list.SetValue(value, i);
        }
        return list;
    }

    // A comma between brackets belongs to its item, as in events(:,2)@events(:,3).
    private static List<string> SplitBare(string list)
    {
        list = list.StartsWith('[') ? list.Trim('[', ']') : list;
        var items = new List<string>();
        var start = 0;
        var depth = 0;
        for (var i = 0; i < list.Length; i++)
        {
            if (list[i] is '(' or '[' or '{')
                depth++;
            else if (list[i] is ')' or ']' or '}')
                depth = Math.Max(0, depth - 1);
            else if (list[i] == ',' && depth == 0)
            {
                items.Add(list[start..i]);
                start = i + 1;
            }
        }
        return depth == 0 ? [.. items, list[start..]] : [.. list.Split(',')];
    }

    private static IDictionary? ReadMap(JsonItem item, ValueShape element)
    {
        var map = (IDictionary)
            Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), element.Type))!;
        foreach (var (key, member) in item.Members)
        {
            if (Read(member, element) is not { } value)
                return null;
            map[key] = value;
        }
        return map;
    }
}
