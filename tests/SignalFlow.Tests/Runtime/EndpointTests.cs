using System.Globalization;

namespace SignalFlow.Tests;

/// <summary>The inputs, outputs and resources that a plugin brings.</summary>
public sealed class EndpointTests
{
    [Fact]
    public void The_example_plugin_is_scored_trained_and_run()
    {
        using var folder = new TempFolder();
        string[] graph = [Repo.File("tests/Examples/Plugin/graph.json"), "--plugin", DocsTests.Built("Plugin")];
        Assert.Equal(1, Tool.Run(["evaluate", .. graph, "--json"]).Accuracy());
        Tool.Run(["train", .. graph, "--model", folder["model.json"]]).Succeeded();

        using var process = Tool.Start(["run", .. graph, "--model", folder["model.json"]]);
        Assert.Equal(["15 of 8, 15 of 12"], Child.Finish(process).Succeeded().Lines);
        Tool.Run(["check", .. graph, "--input", "tones:long"]).Refused("Give seconds");
        Assert.Equal(300, (int)Tool.Run("info", "tones:3", "--plugin", graph[2], "--json").Json()["samples"]!);
    }

    [Fact]
    public async Task A_format_is_read_from_a_folder_and_written_whole_or_not_at_all()
    {
        using var folder = new TempFolder();
        folder.Write("in/day1.Column", "1\n2\n3\n");
        var graph = new Graph { Catalog = BuiltInNodes.Catalog.WithFormat(new Column()) }
            .Add("eeg", new Source())
            .Add("squares", new Square(), "eeg")
            .Add("out", new Output { To = folder["out.column"] }, "squares");

        using var sources = graph.OpenInputs(folder["in"]);
        using (var abandoned = graph.BindSources(sources.Infos).Start())
            abandoned.Push(new double[] { 7 });
        Assert.Equal([folder["in"]], Directory.GetFileSystemEntries(Path.GetDirectoryName(folder["in"])!));

        using var run = graph.BindSources(sources.Infos).Start();
        await run.ReadSourcesAsync(sources);
        Assert.Equal(["1", "4", "9"], File.ReadAllLines(folder["out.column"]));
    }

    [Fact]
    public void An_output_scheme_gets_each_decision_with_its_truth()
    {
        var scheme = new Memory();
        var graph = new Graph { Catalog = BuiltInNodes.Catalog.WithOutput(scheme) }
            .Add("eeg", new Source())
            .Add("trials", new EpochNode { Length = 4 }, "eeg")
            .Add("scores", new Cca { Frequencies = [12, 15] }, "trials")
            .Add("choice", new Argmax(), "scores");
        var signal = TestSignal.Read("sim:ssvep,trials=4,frequencies=12/15,strength=5");
        using (var run = graph.Add("out", new Output { To = "memory:" }, "choice").Bind(signal.Info).Start())
        {
            signal.Blocks(100).ToList().ForEach(run.Push);
            run.Complete();
        }

        Assert.Equal(
            [.. signal.Markers.Select(marker => $"{marker.Text} {marker.Text}"), "commit", "dispose"],
            scheme.Log
        );
        Assert.Contains(
            "setting \"to\": Only decisions.",
            graph.Add("out", new Output { To = "memory:" }, "scores").Errors(signal.Info)
        );
    }

    [Fact]
    public void Two_schemes_cannot_have_one_name() =>
        Assert.Contains(
            "both claim lsl",
            Assert.Throws<SignalFlowException>(() => BuiltInNodes.Catalog.WithOutput(new Memory("lsl"))).Message
        );

    [Fact]
    public void Processors_are_disposed_once_however_the_work_ends()
    {
        var holder = new Holder();
        var signal = TestSignal.Read("sim:ssvep,trials=20");
        var graph = Rig.Chain(
            new EpochNode { Length = 1 },
            new Statistics(),
            holder,
            new Standardise(),
            holder,
            new Lda()
        );
        graph.Evaluate([signal.Opener()], new EvaluationOptions { Threads = 1 }, default);
        Assert.Equal((11, 11), (holder.Opened, holder.Closed));

        // The output cannot be opened, so the run never starts.
        var failing = Rig.Chain(
            new EpochNode { Length = 1 },
            new Statistics(),
            holder,
            new Output { To = "no/such/folder/out.csv" }
        );
        Assert.Throws<SignalFlowException>(() => failing.Bind(signal.Info).Start());
        Assert.Equal((12, 12), (holder.Opened, holder.Closed));
    }

    [Fact]
    public void The_built_in_nodes_see_no_internals_of_the_core() =>
        Assert.DoesNotContain(
            typeof(Node)
                .Assembly.GetCustomAttributes(false)
                .OfType<System.Runtime.CompilerServices.InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == typeof(Source).Assembly.GetName().Name
        );

    private sealed class Column : FileFormat
    {
        public override IReadOnlyList<string> Extensions => [".column"];

        public override StreamKinds Writes => StreamKinds.Signal;

        public override SignalSource Open(string path, InputOptions options) =>
            new TestSignal(
                new SignalInfo(1, ["a"]),
                [.. File.ReadLines(path).Select(line => double.Parse(line, CultureInfo.InvariantCulture))]
            ).AsSource(path);

        public override Sink Create(Stream file, SinkContext context) => new Writer(new StreamWriter(file));

        private sealed class Writer(StreamWriter text) : Sink
        {
            public override void Write(SignalBlock block) => Array.ForEach(block.Samples.ToArray(), text.WriteLine);

            protected override void Dispose(bool disposing)
            {
                text.Dispose();
                base.Dispose(disposing);
            }
        }
    }

    private sealed class Memory(string name = "memory") : OutputScheme
    {
        public List<string> Log { get; } = [];

        public override string Name => name;

        public override void Check(StreamAddress address, StreamInfo stream)
        {
            if (stream is not DecisionsInfo)
                throw new SignalFlowException("Only decisions.");
        }

        public override Sink Open(StreamAddress address, SinkContext context) => new Logger(Log);

        private sealed class Logger(List<string> log) : Sink
        {
            public override void Write(Decision decision) => log.Add($"{decision.Stamp.Truth} {decision.Label}");

            public override void Commit() => log.Add("commit");

            protected override void Dispose(bool disposing)
            {
                log.Add("dispose");
                base.Dispose(disposing);
            }
        }
    }

    [Node("holder", "Counts its processors.", In = StreamKinds.Features, Out = StreamKinds.Features)]
    private sealed record Holder : Node
    {
        public int Opened { get; private set; }

        public int Closed { get; private set; }

        public override Binding Bind(BindContext context) =>
            Binding.Of(context.Input<FeaturesInfo>(), context.Input<FeaturesInfo>(), () =>
            {
                Opened++;
                return new Passer(this);
            });

        private sealed class Passer(Holder holder) : Processor<FeatureVector, FeatureVector>, IDisposable
        {
            public override void Process(FeatureVector item) => Emit(item);

            public void Dispose() => holder.Closed++;
        }
    }
}
