using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>Reads recordings once, in bounded memory, to see what is in them.</summary>
internal static class Inspector
{
    /// <summary>How long a live stream is listened to, unless a duration is given.</summary>
    public const double LiveSeconds = 8;

    /// <param name="graph">Only the settings of its first source are used.</param>
    /// <param name="inputs">Each opens one recording or stream.</param>
    /// <exception cref="SignalFlowException">An input cannot be read, or is too short to judge.</exception>
    public static Inspection Inspect(
        Graph graph,
        IReadOnlyList<Func<SourceSet>> inputs,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        if (inputs.Count == 0)
            throw new SignalFlowException("There is nothing to inspect. Give a recording, a folder or a stream.");
        var warnings = new WarningLog();
        List<InspectedRecording> recordings = [];
        foreach (var open in inputs)
        {
            using var sources = open();
            options.Progress?.Report($"Inspecting {recordings.Count + 1} of {inputs.Count}: {sources.First.Name}");
            recordings.Add(Read(graph.Source(), sources.First, options, cancellation));
            warnings.AddAll(sources.First.Warnings, text => text);
        }
        return new Inspection
        {
            Recordings = recordings,
            Channels = Pooled(recordings),
            Warnings = [.. warnings],
        };
    }

    private static InspectedRecording Read(
        Source settings,
        SignalSource input,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        const string Id = "source";
        var others = input.Info.Channels.Where(channel => channel.IsElectrode() && channel.Kind != ChannelKind.Eeg);
        string[] kept = [.. (settings.Keep ?? []).Union(others.Select(channel => channel.Name))];
        var source = settings with { Keep = kept.Length > 0 ? kept : null };
        var bound = new Graph().Add(Id, source).Bind(input.Info);
        var signal = (SignalInfo)bound[Id];
        var judge = signal.NewJudge();
        var markers = 0L;
        using var run = bound.Start(new RunOptions { Recording = input.Name });
        run.Borrow<SignalBlock>(Id)
            .Subscribe(
                block =>
                {
                    judge.Add(block.Samples.Span, block.StartsSegment);
                    markers += block.Markers.Length;
                },
                _ => { }
            );
        var duration = options.Duration ?? (input.IsLive ? LiveSeconds : null);
        run.Read(SourceSet.Of(input), new Reading { Duration = duration }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        var verdicts = judge.Finish()
            ?? throw new SignalFlowException(
                $"{input.Name} gave {Phrase.Count(run.SampleCount, "sample")}, which is too little to judge. "
                    + "Give at least half a second."
            );
        var names = signal.Names;
        return new InspectedRecording(input.Name, signal, run.SampleCount)
        {
            Channels =
            [
                .. signal.Channels.Zip(verdicts, (info, verdict) =>
                    new InspectedChannel(info, verdict, verdict.Explain(names))
                ),
            ],
            Markers = markers,
        };
    }

    private static List<InspectedChannel> Pooled(List<InspectedRecording> recordings) =>
        [
            .. recordings
                .SelectMany(recording => recording.Channels)
                .GroupBy(channel => channel.Name)
                .Select(same =>
                    same.OrderBy(channel => channel.Verdict.IsUsable)
                        .ThenByDescending(channel => channel.Verdict.Fault)
                        .ElementAt((same.Count() - 1) / 2)
                ),
        ];
}
