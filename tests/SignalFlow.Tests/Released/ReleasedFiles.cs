using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

/// <summary>The files that releases made, which README.md in their folder describes.</summary>
internal static class ReleasedFiles
{
    private const double Tolerance = 1e-9;

    public static string Plugin => PathOf("plugin/ReleasedPlugin.dll");

    public static string PathOf(string name) => Repo.File($"tests/SignalFlow.Tests/Released/{name}");

    /// <summary>Each line of JSON still says what the stored one does. It may have gained fields.</summary>
    public static void AssertStillSays(string name, IReadOnlyList<string> lines)
    {
        var stored = File.ReadAllLines(PathOf(name));
        Assert.NotEmpty(stored);
        Assert.Equal(stored.Length, lines.Count);
        for (var i = 0; i < stored.Length; i++)
            AssertSame(JsonNode.Parse(stored[i]), JsonNode.Parse(lines[i]), $"Line {i + 1}: $");
    }

    private static void AssertSame(JsonNode? then, JsonNode? now, string place)
    {
        if (then is JsonObject fields && now is JsonObject newFields)
        {
            AssertSameFields(fields, newFields, place);
        }
        else if (then is JsonArray items && now is JsonArray newItems && items.Count == newItems.Count)
        {
            for (var i = 0; i < items.Count; i++)
                AssertSame(items[i], newItems[i], $"{place}[{i}]");
        }
        else if (!JsonNode.DeepEquals(then, now) && !AreNear(then, now))
        {
            Assert.Fail($"{place} is {now?.ToJsonString() ?? "null"}, not {then?.ToJsonString() ?? "null"}.");
        }
    }

    private static void AssertSameFields(JsonObject then, JsonObject now, string place)
    {
        foreach (var (name, value) in then)
        {
            Assert.True(now.ContainsKey(name), $"{place}.{name} is missing.");
            // Warnings are for people, so they may be reworded or added to.
            if (name == "warnings")
                Assert.True(now[name]!.AsArray().Count >= value!.AsArray().Count, $"{place} has lost a warning.");
            else
                AssertSame(value, now[name], $"{place}.{name}");
        }
    }

    private static bool AreNear(JsonNode? then, JsonNode? now) =>
        then?.GetValueKind() == JsonValueKind.Number
        && now?.GetValueKind() == JsonValueKind.Number
        && Math.Abs((double)then - (double)now) <= Tolerance;
}
