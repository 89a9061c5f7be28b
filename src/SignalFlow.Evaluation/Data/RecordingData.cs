namespace SignalFlow.Evaluation;

/// <summary>What the part of a graph that learns nothing makes of one recording.</summary>
internal sealed class RecordingData : IScoredRecording
{
    public required string Name { get; init; }

    /// <summary>What the source node gave.</summary>
    public required SignalInfo Signal { get; init; }

    /// <summary>The rate of the epochs, after any resampling.</summary>
    public required double EpochRate { get; init; }

    public required Fingerprint Fingerprint { get; init; }

    public required IReadOnlyDictionary<string, StreamData> Streams { get; init; }

    /// <summary>The epochs that every stream has.</summary>
    public required IReadOnlyList<Stamp> Epochs { get; init; }

    /// <summary>The epochs that were due, with those that were left out.</summary>
    public required int Planned { get; init; }

    /// <summary>The trials that were cut, with those that were then rejected.</summary>
    public required int Trials { get; init; }

    public required WarningLog Warnings { get; init; }

    /// <param name="expected">What the source must give, where recordings are pooled for training.</param>
    public static RecordingData Read(
        GraphPlan plan,
        SignalSource source,
        ExpectedSignal? expected,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        if (source.IsLive && options.Duration is null)
            throw new SignalFlowException(
                $"{source.Name} is live and has no end. "
                    + "Save it with `signalflow record` and pass that file, or add --duration."
            );
        GraphBinder.Bind(plan.Whole, source.Info, plan.Model, expected);
        var bound = GraphBinder.Bind(plan.Front, source.Info, plan.Model, expected);
        using var run = bound.Start(new RunOptions { Recording = source.Name });

        var streams = plan.Frontier.ToDictionary(id => id, id => StreamData.Empty(bound[id]));
        foreach (var (id, data) in streams)
            data.Collect(run, id);
        var sourceId = bound.Nodes.First(node => node.Node.Type!.IsSource).Id;
        var signal = (SignalInfo)bound[sourceId];
        using var fingerprint = new Fingerprint(signal.Channels.Count);
        run.Borrow<SignalBlock>(sourceId).Subscribe(fingerprint.Add, _ => { });
        var cutters = bound
            .Nodes.Where(node => node.Binding.Output is EpochsInfo && bound[node.Node.Inputs[0]] is SignalInfo)
            .Select(node => node.Id)
            .ToList();
        var trials = 0;
        foreach (var id in cutters)
            run.Borrow<Epoch>(id).Subscribe(epoch => trials = Math.Max(trials, epoch.Stamp.Trial + 1), _ => { });

        run.Read(source, blockSize: null, readAhead: false, source.SamplesIn(options.Duration), cancellation);
        cancellation.ThrowIfCancellationRequested();

        var warnings = new WarningLog();
        warnings.AddAll(source.Warnings);
        warnings.AddAll(run.Warnings);
        var epochs = streams
            .Values.Select(data => data.Stamps)
            .Aggregate((a, b) => a.IntersectBy(b.Select(stamp => stamp.Key), stamp => stamp.Key));
        return new RecordingData
        {
            Name = source.Name,
            Signal = signal,
            EpochRate = cutters.Select(id => ((EpochsInfo)bound[id]).Rate).FirstOrDefault(signal.Rate),
            Fingerprint = fingerprint,
            Streams = streams,
            Epochs = [.. epochs],
            Planned = (int)
                run
                    .Counters.Where(node => cutters.Contains(node.Node))
                    .Select(node => node.Out + node.Dropped)
                    .DefaultIfEmpty()
                    .Max(),
            Trials = trials,
            Warnings = warnings,
        };
    }
}
