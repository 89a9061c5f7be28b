using SignalFlow.Nodes;

namespace SignalFlow.Cli;

internal sealed record RunSettings(IReadOnlyList<string> Taps, string? Output, bool Json, int? BlockSize, bool Stats);

/// <summary>Runs a graph over each input in turn, into one set of outputs.</summary>
internal sealed class Runner(GraphRequest request, RunSettings settings, InputOptions options, Terminal terminal)
{
    private const string OutputId = "--output";

    private bool HasSeveral => request.Inputs.Count > 1;

    public void Run()
    {
        // Every input is checked before the first one runs.
        foreach (var input in request.Inputs.Where(input => HasSeveral && !LslAddress.Is(input)))
        {
            using var source = request.Open(input, options);
            Bind(source);
        }

        var lost = new WarningLog();
        using var outputs = new OutputSet(lost);
        var (hasResults, hasFailed) = (false, false);
        foreach (
            var input in request.Inputs.TakeWhile(_ => !options.Cancellation.IsCancellationRequested && !hasFailed)
        )
        {
            using var source = request.Open(input, options);
            hasResults |= Run(source, outputs);
            hasFailed = source is LslSource { Failure: not null };
        }
        if (!hasResults && !options.Cancellation.IsCancellationRequested)
            throw new SignalFlowException("The graph gave no result, for the reasons above.");
        if (hasResults)
            outputs.Commit();
        terminal.Warn(lost);
        if (hasFailed)
            throw new RunFailedException("The stream changed while it was read. The results up to there are complete.");
        if (options.Cancellation.IsCancellationRequested)
            terminal.Say(
                hasResults ? "Stopped. The results up to here are complete." : "Stopped before the first result."
            );
    }

    private bool Run(SignalSource source, OutputSet outputs)
    {
        var (bound, watched) = Bind(source);
        var published = bound.Nodes.Select(node => (node.Node.Node as Output)?.To).Where(LslAddress.Is).ToList();
        // Nobody could follow a stream that a file fills in an instant.
        using var paced = published.Count > 0 && !source.IsLive ? new PacedSource(source, 1) : null;
        var fed = paced ?? source;
        using var run = bound.Start(
            new RunOptions
            {
                Recording = source.Name,
                Outputs = outputs,
                MeasureTime = settings.Stats || fed.IsLive,
            }
        );
        if (published.Count > 0)
            terminal.Say(
                "Publishing "
                    + $"{string.Join(" and ", published)}{(paced is null ? "" : $", with {source.Name} played in real time")}."
            );
        var shown = settings.Output is null || settings.Json ? watched : [];
        if (HasSeveral && !settings.Json && shown.Count > 0)
            terminal.Out.WriteLine($"# {Terminal.Plain(source.Name)}");
        var printer = new ResultPrinter(terminal.Out, bound, run, shown, settings.Json, fed);
        if (fed.IsLive)
        {
            run.Warnings.Added += terminal.WarnNow;
            outputs.Warnings.Added += terminal.WarnNow;
        }

        var limit = source.SamplesIn(options.Duration);
        try
        {
            using var progress = terminal.Watch(() =>
                source is LslSource live
                    ? Status(live, run)
                    : Table.Bar(source.Name, run.SampleCount, Math.Min(source.SampleCount ?? 0, limit))
            );
            run.Read(fed, settings.BlockSize, readAhead: !fed.IsLive, limit, options.Cancellation);
        }
        finally
        {
            printer.Finish();
            terminal.Warn([
                .. source.Warnings,
                .. run.Warnings.Select(warning => HasSeveral ? $"{source.Name}: {warning}" : warning),
            ]);
        }
        if (settings.Stats)
            terminal.Say(CounterTable.Of(run.Counters).TrimEnd());
        return run.Counters.Any(node =>
            watched.Contains(node.Node) ? node.Out > 0 : bound.Get(node.Node).Node.Type!.IsSink && node.In > 0
        );
    }

    private (BoundGraph Graph, IReadOnlyList<string> Watched) Bind(SignalSource source)
    {
        var graph = request.Graph;
        var bound = request.Bind(graph, source);
        List<string> watched =
        [
            .. settings.Taps.Count > 0
                ? settings.Taps.Select(id => graph.Get(id).Id).Distinct()
                : graph.LastNodes.Select(node => node.Id),
        ];
        if (settings.Taps.Count > 0)
            graph = graph.UpTo([.. watched, .. graph.Nodes.Where(node => node.Type!.IsSink).Select(node => node.Id)]);
        if (settings.Output is { } target)
        {
            graph = watched is [var only]
                ? graph.Add(OutputId, new Output { To = target }, only)
                : throw new SignalFlowException(
                    "--output takes one node, and the graph ends in "
                        + $"{(watched.Count == 0 ? "none" : Phrase.List(watched))}. Choose one with --tap."
                );
        }
        foreach (
            var output in graph
                .Nodes.Select(node => node.Node)
                .OfType<Output>()
                .Where(output => !LslAddress.Is(output.To))
        )
            request.RefuseToOverwrite(output.To, source);
        return (graph == request.Graph ? bound : request.Bind(graph, source), watched);
    }

    private static string Status(LslSource source, GraphRun run) =>
        run.Counters.Sum(node => node.Dropped) is > 0 and var lost
            ? $"{source.Status}, {Phrase.Count(lost, "result")} left out"
            : $"{source.Status}";
}
