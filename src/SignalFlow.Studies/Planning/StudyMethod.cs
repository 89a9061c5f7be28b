using System.Text.Json.Nodes;
using SignalFlow.Nodes;

namespace SignalFlow.Studies;

/// <summary>The part of a graph that a score depends on, and its identity.</summary>
internal sealed class StudyMethod
{
    /// <param name="node">The node whose decisions are scored.</param>
    /// <exception cref="GraphException">A file that the graph names cannot be read.</exception>
    public StudyMethod(Graph graph, string node, double? continuous, ContentHashes hashes)
    {
        Continuous = continuous;
        var files = new List<string>();
        var needed = graph.UpTo([node]);
        Plan = new GraphPlan(needed, [node], model: null);
        Runnable = Write(needed, Path.GetFullPath);
        Identity = Write(needed, Hash);
        // A plugin's code is not covered by our version.
        string[] code =
        [
            Trainer.Version,
            .. needed
                .Nodes.Select(each => each.Type!.Class.Assembly)
                .Distinct()
                .Where(assembly => assembly != typeof(Source).Assembly)
                .Select(assembly => $"{assembly.ManifestModule.ModuleVersionId}"),
        ];
        Key = ContentHashes.OfTexts([
            .. code,
            Identity.ToJsonString(),
            node,
            FormattableString.Invariant($"{continuous}"),
        ]);
        FrontKey = ContentHashes.OfTexts([Write(Plan.Front, Hash).ToJsonString(), $"{Plan.Learns}", .. Plan.Frontier]);
        Files = files;

        string Hash(string path)
        {
            files.Add(path);
            return "sha256:" + hashes.OfFile(path);
        }
    }

    public GraphPlan Plan { get; }

    /// <summary>The seconds between decisions, where it is scored without cues.</summary>
    public double? Continuous { get; }

    /// <summary>A graph file that runs from any folder.</summary>
    public JsonObject Runnable { get; }

    /// <summary>The graph with every setting, and with a hash in place of each path.</summary>
    public JsonObject Identity { get; }

    /// <summary>The files that its settings name.</summary>
    public IReadOnlyList<string> Files { get; }

    public string Key { get; }

    /// <summary>The same for methods that differ only from their first learning node on.</summary>
    public string FrontKey { get; }

    private static JsonObject Write(Graph graph, Func<string, string> rewrite)
    {
        var nodes = new JsonObject();
        foreach (
            var node in graph.Nodes.Select(node =>
                node.Node is Source source ? node with { Node = source with { Input = null } } : node
            )
        )
        {
            var json = nodes[node.Id] = GraphWriter.ToJson(node);
            foreach (
                var name in node.Type!.Settings.Where(setting =>
                        setting.Declaration.IsPath && json[setting.Name] is not null
                    )
                    .Select(setting => setting.Name)
            )
            {
                try
                {
                    json[name] = json[name] is JsonArray paths
                        ? SettingValues.Write(paths.Select(path => rewrite((string)path!)))
                        : rewrite((string)json[name]!);
                }
                catch (Exception e) when (e is SignalFlowException || FileErrors.Is(e))
                {
                    throw new GraphException([node.Error(name, e.Message)]);
                }
            }
        }
        return new JsonObject { ["version"] = Graph.FormatVersion, ["nodes"] = nodes };
    }
}
