using System.Text.Json;
using System.Text.Json.Nodes;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>Puts what a training has learned into the form of a model file.</summary>
internal static class ModelWriter
{
    public static ModelDocument Describe(Graph graph, Examples examples, Fitting fitting)
    {
        var provenance = new Provenance(
            Trainer.Version,
            DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            fitting.Seed,
            [
                .. examples.Recordings.Select(each => new TrainingRecording(
                    NameOf(each.Name),
                    each.Fingerprint.Samples,
                    each.Fingerprint.Hash
                )
                {
                    Sketch = each.Sketch?.ToString(),
                }),
            ],
            Examples.CountTrials(examples.Epochs.Where(stamp => stamp.Fault is null))
        );
        var signals = examples.Recordings[0].Signals;
        var first = StoredSignal.Of(signals.Values.First());
        var hasSeveral = signals.Count > 1;
        var files = GraphBinder
            .Bind(graph.WithoutSinks(), signals, model: null, examples.Recordings[0].AsExpectation)
            .ReadFiles;
        var portable = Portable(graph);
        var builtIn = TypeOrigins.BuiltInOf(portable);
        return new ModelDocument(
            Model.Format,
            hasSeveral || files.Count > 0 || builtIn is not null ? ModelFile.Version : ModelFile.FirstVersion,
            provenance,
            first.Rate,
            first.Channels,
            Holding(GraphWriter.ToJson(portable), files.Keys),
            fitting.Learned.ToDictionary(fitted => fitted.Node.Id, fitted => Store(fitted, fitting))
        )
        {
            BuiltIn = builtIn,
            Levels = LevelsOf(examples.Used),
            Files = files.Count > 0 ? files : null,
            Sources = hasSeveral
                ? signals.ToDictionary(source => source.Key, source => StoredSignal.Of(source.Value))
                : null,
        };
    }

    private static string NameOf(string recording) =>
        string.Join(SourceSet.NameSeparator, recording.Split(SourceSet.NameSeparator).Select(Path.GetFileName));

    private static Dictionary<string, IReadOnlyList<ChannelLevel>> LevelsOf(IEnumerable<RecordingData> recordings)
    {
        var levels = new Dictionary<string, IReadOnlyList<ChannelLevel>>();
        foreach (
            var source in recordings
                .SelectMany(recording => recording.Levels)
                .GroupBy(each => each.Key, each => each.Value)
        )
        {
            if (SignalLevels.Pooled(source) is { } pooled)
                levels[source.Key] = pooled;
        }
        return levels;
    }

    /// <param name="files">Each as <c>ID.SETTING</c>.</param>
    private static JsonObject Holding(JsonObject graph, IEnumerable<string> files)
    {
        foreach (var key in files)
        {
            var dot = key.LastIndexOf('.');
            graph["nodes"]![key[..dot]]![key[(dot + 1)..]] = BindContext.HeldPath;
        }
        return graph;
    }

    // Positions need no file on another machine, because they are stored with the channels.
    private static Graph Portable(Graph graph)
    {
        // A graph that was trained without its cues is stored as it was written, and so runs with or without them.
        graph = new Graph(graph.Nodes.Select(node => node with { Node = node.StandsFor ?? node.Node }), graph)
            .WithoutSinks()
            .WithoutInputs();
        foreach (var node in graph.Sources)
        {
            if (node.Node is Source source)
                graph = graph.Replace(node.Id, source with { Positions = null });
        }
        return graph;
    }

    // The model that runs must be the one that was fitted, so what would not survive the file is refused now.
    private static JsonElement Store(FittedNode fitted, Fitting fitting)
    {
        var type = ((LearningNode)fitted.Node.Node!).ModelType;
        try
        {
            var json = ModelFile.ToElement(fitted.Model, type);
            var restored = fitting.Bind(fitted.Node, fitted.Bound.InputStreams, ModelFile.ReadLearned(json, type));
            if (Outputs(fitted.Bound).SequenceEqual(Outputs(restored)))
                return json;
        }
        catch (Exception e) when (e is not SignalFlowException)
        {
            throw new GraphException([
                fitted.Node.Error(null, $"What it learned cannot be stored as JSON: {e.Message}"),
            ]);
        }
        throw new GraphException([
            fitted.Node.Error(
                null,
                $"What it learned gives other results once stored. Keep all state of {type.Name} in public properties."
            ),
        ]);

        IEnumerable<double> Outputs(BoundNode node) =>
            StreamData
                .Run(node, [fitted.Sample], new RunOptions(), new WarningLog(), CancellationToken.None)
                .Numbers.SelectMany(numbers => numbers.ToArray());
    }
}
