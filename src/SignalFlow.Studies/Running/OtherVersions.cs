using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Studies;

/// <summary>
/// Finds the results that other versions stored for a plan's units. A key covers the version and every setting that it
/// knew, so theirs differ from ours. But each file names its version and its graph, and where that graph is one of
/// ours, we can work out the keys that the version gave our units. Those cover the recordings, the fold and any plugin
/// too, so a file that has such a key is the same work.
/// </summary>
internal sealed class OtherVersions
{
    private readonly Dictionary<string, NodeType> types;
    private readonly ILookup<string, IGrouping<StudyMethod, StudyUnit>> methodsByNodes;

    private OtherVersions(IEnumerable<StudyUnit> units)
    {
        var methods = units.GroupBy(unit => unit.Method).ToList();
        types = methods.SelectMany(method => method.Key.Types).Distinct().ToDictionary(type => type.Name);
        methodsByNodes = methods.ToLookup(method => method.Key.Identity["nodes"]!.ToJsonString());
    }

    /// <summary>
    /// For the key of each unit that has no file, those of the same work, from the latest version down.
    /// </summary>
    public static ILookup<string, string> Find(IReadOnlyList<StudyUnit> units, StudyFolder folder)
    {
        var stored = folder.StoredKeys();
        var missing = units.Where(unit => !stored.Contains(unit.Key)).ToList();
        stored.ExceptWith(units.Select(unit => unit.Key));
        var matches = missing.Count > 0 && stored.Count > 0 ? new OtherVersions(missing).Match(stored, folder) : [];
        // Builds of one release differ only in their commits, which have no order, so there the later file wins.
        return matches
            .GroupBy(match => match.Unit.Key)
            .SelectMany(same =>
                same.OrderByDescending(match => match.Origin.Release)
                    .ThenByDescending(match => folder.StoredAt(match.Key))
                    .ThenBy(match => match.Key, StringComparer.Ordinal)
            )
            .ToLookup(match => match.Unit.Key, match => match.Key);
    }

    private List<StoredUnit> Match(HashSet<string> stored, StudyFolder folder)
    {
        var matches = new List<StoredUnit>();
        var origins = new HashSet<UnitOrigin>();
        foreach (var key in stored.ToList())
        {
            // One file accounts for all others of its origin, which then need not be read.
            if (!stored.Contains(key) || folder.Origin(key) is not { } origin || !origins.Add(origin))
                continue;
            foreach (var candidate in AsStoredBy(origin))
            {
                if (stored.Remove(candidate.Key))
                    matches.Add(candidate);
            }
        }
        return matches;
    }

    /// <summary>Our units of the origin's graph, with the keys that its version would have given them.</summary>
    private IEnumerable<StoredUnit> AsStoredBy(UnitOrigin origin)
    {
        if (Parse(origin.Graph) is not { } graph || StoredGraph.Nodes(graph, types) is not { } nodes)
            yield break;
        foreach (var units in methodsByNodes[nodes.ToJsonString()])
        {
            var methodKey = units.Key.KeyIn(origin.Software, graph);
            foreach (var unit in units)
                yield return new StoredUnit(unit, origin, StudyUnit.KeyOf(methodKey, unit.Data, unit.Fold));
        }
    }

    private static JsonNode? Parse(string graph)
    {
        try
        {
            return JsonNode.Parse(graph, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private sealed record StoredUnit(StudyUnit Unit, UnitOrigin Origin, string Key);
}
