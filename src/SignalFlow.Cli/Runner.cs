using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using SignalFlow.Evaluation;
using SignalFlow.Live;
using SignalFlow.Nodes;

namespace SignalFlow.Cli;

/// <param name="SaveModel">Where to save what adapting nodes have learned by the end.</param>
internal sealed record RunSettings(
    IReadOnlyList<string> Taps,
    string? Output,
    bool Json,
    int? BlockSize,
    bool Stats,
    string? SaveModel,
    double? Speed,
    int? Threads
);

/// <summary>Runs a graph over each input in turn, into one set of outputs.</summary>
internal sealed class Runner(GraphRequest request, RunSettings settings, InputOptions options, Terminal terminal)
{
    private const string OutputId = "--output";

    private Model? adapted;
    private string? failure;

    private bool HasSeveral => request.Inputs.Count > 1;

    private bool IsStopped => options.Cancellation.IsCancellationRequested;

    public void Run()
    {
        if (settings.SaveModel is { } path)
            CheckSaving(path);

        // Every input is checked before the first one runs.
        foreach (var input in request.Inputs.Where(input => HasSeveral && !input.MayBeLive))
        {
            using var sources = request.Open(input, options);
            Bind(sources);
        }

        var lost = new WarningLog();
        using var outputs = new OutputSet(lost);
        var hasResults = false;

        foreach (var input in request.Inputs.TakeWhile(_ => !IsStopped && failure is null))
        {
            using var sources = request.Open(input, options);
            hasResults |= Run(sources, outputs, input.IsPiped);
            if (LslSource.In(sources).Any(stream => stream.Failure is not null))
                failure = "The stream changed while it was read.";
        }
        // Nobody chose to cut it short, and a recording can be run again.
        if (IsStopped && terminal.IsTerminated && !outputs.IsLive)
            throw new RunFailedException("Terminated before the input ended, so no file was written or replaced.");
        if (!hasResults && !IsStopped)
            throw new SignalFlowException("The graph gave no result, for the reasons above.");
        if (hasResults)
            Save(outputs);
        terminal.Warn(lost);
        if (failure is not null)
            throw new RunFailedException($"{failure} The results up to there are complete.");
        if (IsStopped)
            terminal.Say(
                hasResults ? "Stopped. The results up to here are complete." : "Stopped before the first result."
            );
    }

    private static string Status(SourceSet sources, GraphRun run, double? duration)
    {
        var streams = string.Join("; ", LslSource.In(sources).Select(stream => stream.Status));
        if (streams == "")
            return Table.Bar(
                sources.Name,
                run.SampleCount,
                Math.Min(sources.First.SampleCount ?? 0, sources.First.SamplesIn(duration))
            );
        var lost = run.Counters.Sum(node => node.Dropped);
        return lost > 0 ? $"{streams}, {Phrase.Count(lost, "result")} left out" : streams;
    }

    private static IEnumerable<string> Targets(BoundGraph graph) =>
        graph.Nodes.Select(node => (node.Binding as SinkBinding)?.Target).OfType<string>();

    private void CheckSaving(string path)
    {
        if (!request.Graph.Nodes.Any(node => node.Adapts))
            throw Model.NothingAdapts();
        if (HasSeveral)
            throw new SignalFlowException(
                "Each recording starts from the model, so --save-model takes one. "
                    + "Run them in turn, each with the model that the last one saved."
            );
        request.CheckOutput(path);
    }

    // A session's model must not be lost to an output that cannot be finished, nor the other way round.
    private void Save(OutputSet outputs)
    {
        try
        {
            outputs.Commit();
        }
        catch (SignalFlowException e) when (settings.SaveModel is not null)
        {
            terminal.Say($"error: {e.Message}");
            SaveAdapted();
            throw new RunFailedException("The model was saved, but not every output.", e);
        }
        SaveAdapted();
    }

    private void SaveAdapted()
    {
        if (settings.SaveModel is not { } path)
            return;
        adapted!.Save(path);
        terminal.Say($"Saved the adapted model as {path}.");
    }

    private bool Run(SourceSet sources, OutputSet outputs, bool isPiped)
    {
        var (bound, watched) = Bind(sources);
        var targets = Targets(bound).Select(target => new OutputTarget(target, bound.Graph.Catalog)).ToList();
        var published = targets.FindAll(target => target.IsLive);
        outputs.IsLive |= sources.IsLive || isPiped;
        terminal.OutlastsReader = settings.SaveModel is not null || targets.Count > published.Count;

        using var playback = new Playback(sources, settings.Speed, published, isPiped);
        if (playback.IsFollowed)
            outputs.Warnings.Added += terminal.WarnNow;
        if (isPiped)
            WarnAsTheyCome(sources.First.Warnings);
        using var rehearsal = playback.IsFollowed ? Rehearse(bound, watched, playback) : null;
        using var run = bound.Start(
            new RunOptions
            {
                Recording = sources.Name,
                Outputs = outputs,
                UsesSecondCore = settings.Threads != 1,
                MeasureTime = settings.Stats || playback.Sources.IsLive,
            }
        );
        if (published.Count > 0)
            terminal.Say($"Publishing {string.Join(" and ", published)}{playback.Description}.");
        foreach (var page in published.Select(target => target.PageAddress).OfType<string>())
            terminal.Say($"To watch it, open {page} in a browser.");

        var shown = settings.Output is null || settings.Json ? watched : [];
        if (HasSeveral && !settings.Json && shown.Count > 0)
            terminal.Out.WriteLine($"# {Terminal.Plain(sources.Name)}");
        var printer = new ResultPrinter(terminal.Out, bound, run, shown, settings.Json, playback, published.Count > 0);
        if (playback.IsFollowed)
            run.Warnings.Added += terminal.WarnNow;
        try
        {
            using var progress = terminal.Watch(
                () => Status(sources, run, options.Duration),
                logsLast: !sources.IsLive
            );
            var reading = playback.Reading(
                settings.BlockSize,
                settings.Threads,
                options.Duration,
                options.Cancellation
            );
            run.Read(playback.Sources, reading, options.Cancellation);
            failure = run.HasLostSource ? "A source failed while it was read." : null;
            adapted = settings.SaveModel is null ? null : run.AdaptedModel();
        }
        finally
        {
            printer.Finish();
            // Processors may fail to close, and that belongs among the warnings.
            run.Dispose();
            terminal.Warn([
                .. sources.Warnings,
                .. run.Warnings.Select(warning => HasSeveral ? $"{sources.Name}: {warning}" : warning),
            ]);
        }
        if (settings.Stats)
            terminal.Say(CounterTable.Of(run.Counters).TrimEnd());
        return run.Counters.Any(node =>
            watched.Contains(node.Node) ? node.Out > 0 : bound.Get(node.Node).Node.Type!.IsSink && node.In > 0
        );
    }

    [SuppressMessage("Performance", "CA1859", Justification = "A run without a rehearsal does not load its assembly.")]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private IDisposable Rehearse(BoundGraph bound, IReadOnlyList<string> watched, Playback playback) =>
        new Rehearsal(bound, (copy, run) => PrintToNowhere(copy, run, watched, playback));

    // Outputs write the same JSON.
    private void PrintToNowhere(BoundGraph graph, GraphRun run, IReadOnlyList<string> watched, Playback playback)
    {
        List<string> nodes = [.. watched.Intersect(graph.Nodes.Select(node => node.Id))];
        var json = settings.Json || settings.Output is not null;
        var nowhere = new Terminal(Stream.Null, () => TextWriter.Null);
        _ = new ResultPrinter(nowhere.Out, graph, run, nodes, json, playback, isPublishing: false);
    }

    private void WarnAsTheyCome(WarningLog warnings)
    {
        foreach (var warning in warnings)
            terminal.WarnNow(warning);
        warnings.Added += terminal.WarnNow;
    }

    private (BoundGraph Graph, IReadOnlyList<string> Watched) Bind(SourceSet sources)
    {
        var graph = request.Graph;
        var bound = request.Bind(graph, sources);
        List<string> watched =
        [
            .. settings.Taps.Count > 0
                ? settings.Taps.Select(id => graph.Get(id).Id).Distinct()
                : graph.LastNodes.Select(node => node.Id),
        ];
        if (settings.Taps.Count > 0)
        {
            var alsoNeeded = graph.Nodes.Where(node =>
                node.Type!.IsSink || (node.Adapts && settings.SaveModel is not null)
            );
            graph = graph.Part([.. watched, .. alsoNeeded.Select(node => node.Id)]);
        }
        if (settings.Output is { } target)
        {
            graph = watched is [var only]
                ? graph.Add(OutputId, new Output { To = target }, only)
                : throw new SignalFlowException(
                    "--output takes one node, and the graph ends in "
                        + $"{(watched.Count == 0 ? "none" : Phrase.List(watched))}. Choose one with --tap."
                );
        }
        bound = graph == request.Graph ? bound : request.Bind(graph, sources);
        foreach (var written in Targets(bound))
            request.RefuseToOverwrite(written, sources);
        return (bound, watched);
    }
}
