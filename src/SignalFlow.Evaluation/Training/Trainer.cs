using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

public sealed class TrainingResult
{
    internal TrainingResult(Model model, IEnumerable<string> warnings) => (Model, Warnings) = (model, [.. warnings]);

    public Model Model { get; }

    public IReadOnlyList<string> Warnings { get; }

    internal IReadOnlyList<FittedNode> Searches { get; init; } = [];
}

public static class Trainer
{
    internal static string Version { get; } =
        typeof(Trainer).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Fits every learning node of a graph, in order, on all labelled epochs of the inputs.</summary>
    /// <param name="inputs">Files, folders, patterns or <c>sim:ssvep</c>; none for the graph's own input.</param>
    /// <exception cref="SignalFlowException">The graph or the data does not allow it.</exception>
    public static TrainingResult Train(
        this Graph graph,
        IEnumerable<string> inputs,
        WorkOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        graph.Train(graph.Openers(inputs, options?.Duration, cancellation), options ?? new WorkOptions(), cancellation);

    internal static TrainingResult Train(
        this Graph graph,
        IReadOnlyList<Func<SignalSource>> inputs,
        WorkOptions options,
        CancellationToken cancellation,
        SearchControl? search = null
    )
    {
        var learners = graph.Checked().Nodes.Where(node => node.Type!.Learns).Select(node => node.Id).ToList();
        if (learners.Count == 0)
            throw new SignalFlowException(
                "The graph has no node that learns, so it needs no model: "
                    + "run it as it is, or add a classifier such as lda or svm."
            );
        var plan = new GraphPlan(graph, learners, model: null);
        var examples = Examples.Read(plan, inputs, options, cancellation);
        var progress = new WorkProgress(options, "Training", "model", 1);
        search = (search ?? new()) with { Threads = () => progress.ThreadsEach };
        var fitting = new Fitting(plan, examples.Streams, options.Seed, progress.Report, cancellation, search);

        var signal = examples.Recordings[0].Signal;
        var provenance = new Provenance(
            Version,
            DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            options.Seed,
            [
                .. examples.Recordings.Select(each => new TrainingRecording(
                    Path.GetFileName(each.Name),
                    each.Fingerprint.Samples,
                    each.Fingerprint.Hash
                )),
            ],
            Examples.CountTrials(examples.Epochs)
        );
        var document = new ModelDocument(
            Model.Format,
            ModelFile.Version,
            provenance,
            signal.Rate,
            [.. signal.Channels.Select(StoredChannel.Of)],
            Portable(graph),
            fitting.Learned.ToDictionary(fitted => fitted.Node.Id, Store)
        );
        return new TrainingResult(new Model(document, "The model"), examples.Warnings.Concat(fitting.Warnings))
        {
            Searches = [.. fitting.Searches],
        };
    }

    internal static IReadOnlyList<Func<SignalSource>> Openers(
        this Graph graph,
        IEnumerable<string> inputs,
        double? duration,
        CancellationToken cancellation
    ) =>
        [
            .. InputList
                .For(graph, [.. inputs])
                .Select<string, Func<SignalSource>>(input =>
                    () =>
                        Inputs.Open(
                            input,
                            graph.Source(),
                            new InputOptions { Duration = duration, Cancellation = cancellation }
                        )
                ),
        ];

    // Paths mean nothing on another machine. Positions need no file there, because they are stored with the channels.
    private static JsonObject Portable(Graph graph) =>
        GraphWriter.ToJson(
            new Graph(
                graph
                    .Nodes.Where(node => !node.Type!.IsSink)
                    .Select(node =>
                        node.Node is Source source
                            ? node with
                            {
                                Node = source with { Input = null, Positions = null },
                            }
                            : node
                    ),
                graph
            )
        );

    // The model that runs must be the one that was fitted, so what would not survive the file is refused now.
    private static JsonElement Store(FittedNode fitted)
    {
        var type = ((LearningNode)fitted.Node.Node!).ModelType;
        var keys = fitted.Examples.Stamps.Take(4).Select(stamp => stamp.Key).ToHashSet();
        StreamData[] sample = [fitted.Examples.Where(stamp => keys.Contains(stamp.Key))];
        try
        {
            var json = ModelFile.WriteLearned(fitted.Model, type);
            if (
                Outputs(fitted.Binding)
                    .SequenceEqual(Outputs(Fitting.Bind(fitted.Node, sample, ModelFile.ReadLearned(json, type))))
            )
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

        IEnumerable<double> Outputs(Binding binding) =>
            StreamData
                .Run(fitted.Node, binding, sample, new WarningLog(), CancellationToken.None)
                .Numbers.SelectMany(numbers => numbers.ToArray());
    }
}
