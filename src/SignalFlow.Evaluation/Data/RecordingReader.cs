namespace SignalFlow.Evaluation;

/// <summary>Puts one recording through the part of a graph that learns nothing.</summary>
internal static class RecordingReader
{
    /// <summary>The most values of continuous signal that one recording may keep for learning: 2 GB.</summary>
    private const long MaxSignalValues = 1 << 28;

    /// <param name="expected">What the sources must give, where recordings are pooled for training.</param>
    public static RecordingData Read(
        GraphPlan plan,
        SourceSet sources,
        Expectation? expected,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        if (sources.IsLive && options.Duration is null)
            throw new SignalFlowException(
                $"{sources.Name} is live and has no end. "
                    + "Save it with `signalflow record` and pass that file, or add --duration."
            );
        var whole = GraphBinder.Bind(plan.Whole, sources.Infos, plan.Model, expected);

        // Folds are made of epochs, so those behind a node that learns from the signal are found with a stand-in for
        // it.
        var bound = GraphBinder
            .Bind(plan.Whole.Part([.. plan.Frontier, .. plan.LaterCutters]), sources.Infos, plan.Model, expected)
            .With(OrStandIn);
        using var run = bound.Start(new RunOptions { Recording = sources.Name });
        var streams = plan.Frontier.ToDictionary(id => id, id => StreamData.Empty(bound[id]));
        LimitSignals(run, bound, plan.Frontier, sources.Name);
        foreach (var (id, data) in streams)
            data.Collect(run, id);
        var cut = plan.Cutters.ToDictionary(id => id, id => bound[id].Visit(new StampCollector(run, id)));
        var fingerprints = bound.Signals.Select(source => Fingerprint.Of(run, source.Key, source.Value)).ToList();
        var (firstSource, firstSignal) = bound.Signals.First();
        var pattern = plan.MakesModel || plan.Model is not null ? RisePattern.Of(run, firstSource, firstSignal) : null;

        run.Read(sources, new Reading { Duration = options.Duration }, cancellation);
        cancellation.ThrowIfCancellationRequested();

        var warnings = sources.Warnings;
        warnings.AddAll(run.Warnings);
        var numbers = run.Clock is null ? null : new TrialNumbers(cut.Values);
        var cutting = new Cutting(run.Clock, numbers, whole.ExactGrids, FaultsOf(plan.LaterCutters, cut));
        streams = streams.ToDictionary(stream => stream.Key, stream => cutting.Renumbered(stream.Value));
        var branches = streams
            .Values.Where(data => data.Info is not SignalInfo)
            .Select(data => data.Stamps)
            .Concat(plan.LaterCutters.Select(id => numbers is null ? cut[id] : cut[id].Select(numbers.Renumber)));
        return new RecordingData
        {
            Name = sources.Name,
            Signals = whole.Signals,
            EpochRate = plan.Cutters.Select(id => bound[id]).OfType<EpochsInfo>().FirstOrDefault()?.Rate
                ?? bound.Signals.Values.First().Rate,
            Fingerprints = fingerprints,
            Sketch = plan.MakesModel ? Sketch.Of(pattern!) : null,
            TrainedOn = plan.Model is { } model ? TrainedOn(model, fingerprints[0], pattern!) : null,
            Streams = streams,
            Epochs = InEveryBranch([.. branches]),
            Planned = Planned(run, cut, numbers),
            Trials = numbers?.Count
                ?? cut.Values.SelectMany(stamps => stamps).Select(stamp => stamp.Trial + 1).DefaultIfEmpty().Max(),
            Levels = run.Watch?.Levels ?? [],
            Warnings = warnings,
            Cutting = cutting,
        };
    }

    private static Dictionary<(string, EpochKey), string> FaultsOf(
        IEnumerable<string> cutters,
        Dictionary<string, IReadOnlyList<Stamp>> cut
    )
    {
        var faults = new Dictionary<(string, EpochKey), string>();
        foreach (var id in cutters)
        {
            foreach (var stamp in cut[id].Where(stamp => stamp.Fault is not null))
                faults[(id, stamp.Key)] = stamp.Fault!;
        }
        return faults;
    }

    private static string? TrainedOn(Model model, Fingerprint fingerprint, RisePattern pattern)
    {
        var known = model.Document.Provenance.Recordings;
        if (known.FirstOrDefault(each => each.Fingerprint == fingerprint.Hash) is { } same)
            return same.Name;
        var sketches = known.Select(each => Sketch.Parse(each.Sketch)).ToList();
        var found = Sketch.FoundIn(pattern, sketches.OfType<Sketch>());
        return found.Count == 0 ? null : known[sketches.FindIndex(found.Contains!)].Name;
    }

    private static int Planned(GraphRun run, Dictionary<string, IReadOnlyList<Stamp>> cut, TrialNumbers? numbers)
    {
        var byOneCutter = run
            .Counters.Where(node => cut.ContainsKey(node.Node))
            .Select(node => (int)(node.Out + node.Dropped))
            .DefaultIfEmpty()
            .Max();
        // Each source may have missed other cues.
        var perTrial = cut
            .Values.SelectMany(stamps => stamps)
            .Where(stamp => stamp.IsCued)
            .Select(stamp => stamp.Index + 1)
            .DefaultIfEmpty()
            .Max();
        return Math.Max(byOneCutter, (numbers?.Count ?? 0) * perTrial);
    }

    private static Binding OrStandIn(BoundNode node)
    {
        if (node.Binding is not UntrainedBinding)
            return node.Binding;
        if (node.InputStreams[0] is SignalInfo from && node.Binding.Output is SignalInfo to && from.Rate == to.Rate)
            return Binding.Map(from, to, () => (_, samples) => samples.Clear());
        throw new GraphException([
            node.Node.Error(
                null,
                "A node that learns from a signal must give a signal at the same rate. "
                    + "Resample, or cut epochs, in another node."
            ),
        ]);
    }

    private static void LimitSignals(GraphRun run, BoundGraph graph, IEnumerable<string> kept, string recording)
    {
        var values = 0L;
        foreach (var id in kept.Where(id => graph[id] is SignalInfo))
            run.Borrow<SignalBlock>(id).Subscribe(Count, _ => { });

        void Count(SignalBlock block)
        {
            values += block.Samples.Length;
            if (values > MaxSignalValues)
            {
                throw new SignalFlowException(
                    $"{recording} has more than {MaxSignalValues} values to learn from, and all must be held at once. "
                        + "Put resample or select before the node that learns from the signal, or add --duration."
                );
            }
        }
    }

    // Windows of a baseline may train one node while trials train another. Only the trials are then split and counted.
    private static List<Stamp> InEveryBranch(List<IEnumerable<Stamp>> branches)
    {
        var cued = branches.FindAll(stamps => stamps.All(stamp => stamp.IsCued));
        var counted = cued.Any(stamps => stamps.Any()) ? cued : branches;
        var epochs = counted.FirstOrDefault()?.ToList() ?? [];
        foreach (var other in counted.Skip(1))
        {
            var spans = other
                .DistinctBy(stamp => stamp.Key)
                .ToDictionary(stamp => stamp.Key, stamp => stamp.Facts.Span);
            epochs =
            [
                .. epochs
                    .Where(stamp => spans.ContainsKey(stamp.Key))
                    .DistinctBy(stamp => stamp.Key)
                    .Select(stamp => Widened(stamp, spans[stamp.Key])),
            ];
        }
        return epochs;

        static Stamp Widened(Stamp stamp, TimeRange span) =>
            stamp with
            {
                Facts = stamp.Facts with { Span = stamp.Facts.Span.Union(span) },
            };
    }

    private sealed class StampCollector(GraphRun run, string id) : IStreamVisitor<IReadOnlyList<Stamp>>
    {
        public IReadOnlyList<Stamp> Visit<T>(StreamInfo<T> stream)
            where T : struct, IStreamItem<T>
        {
            var stamps = new List<Stamp>();
            run.Borrow<T>(id).Subscribe(item => stamps.Add(item.Stamp), _ => { });
            return stamps;
        }
    }
}
