using System.Text.Json;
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
            Examples.CountTrials(examples.Epochs)
        );
        var signals = examples.Recordings[0].Signals;
        var first = StoredSignal.Of(signals.Values.First());
        var hasSeveral = signals.Count > 1;
        return new ModelDocument(
            Model.Format,
            hasSeveral ? ModelFile.SeveralSourcesVersion : ModelFile.OneSourceVersion,
            provenance,
            first.Rate,
            first.Channels,
            GraphWriter.ToJson(Portable(graph)),
            fitting.Learned.ToDictionary(fitted => fitted.Node.Id, fitted => Store(fitted, fitting))
        )
        {
            Sources = hasSeveral
                ? signals.ToDictionary(source => source.Key, source => StoredSignal.Of(source.Value))
                : null,
        };
    }

    private static string NameOf(string recording) =>
        string.Join(SourceSet.NameSeparator, recording.Split(SourceSet.NameSeparator).Select(Path.GetFileName));

    // Positions need no file on another machine, because they are stored with the channels.
    private static Graph Portable(Graph graph)
    {
        graph = graph.WithoutSinks().WithoutInputs();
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
            var json = ModelFile.WriteLearned(fitted.Model, type);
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
