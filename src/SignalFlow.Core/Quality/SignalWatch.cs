namespace SignalFlow;

/// <summary>
/// Looks at what the sources of a run give, before any node does: for dead epochs, bad channels, levels far from the
/// model's, and the levels that a new model will store. A graph that neither decides nor learns is not watched.
/// </summary>
internal sealed class SignalWatch
{
    /// <summary>Anything slower is no EEG, and may well stay constant.</summary>
    private const double LeastRate = 50;

    /// <summary>Judging channels holds half a second of the signal.</summary>
    private const double MostValuesPerSecond = 1 << 24;

    /// <summary>The longest that a resampler or a cleaning node holds samples back.</summary>
    private const double DelaySeconds = 2;

    /// <summary>A chain of them, or a plugin, may take longer. This is allowed for where it costs little.</summary>
    private const double LongDelaySeconds = 15;

    private const double CheapValues = 1 << 20;

    /// <summary>All that is known of EEG in microvolts, for a model that has stored no levels.</summary>
    private static readonly ChannelLevel AnyEeg = new(0.4, 10, 1e5);

    private readonly BoundGraph graph;
    private readonly ChannelUse use;
    private readonly Dictionary<string, RecentSamples> recent = [];

    private SignalWatch(BoundGraph graph)
    {
        this.graph = graph;
        use = new ChannelUse(graph.Nodes);
    }

    /// <summary>By the id of each source. They are gathered only for a graph that has yet to learn.</summary>
    public Dictionary<string, SignalLevels> Levels { get; } = [];

    public static SignalWatch? For(BoundGraph graph) =>
        graph.Graph.Whole.Nodes.Any(node => NeedsWatch(node.Type!)) ? new(graph) : null;

    /// <summary>Must be the first to subscribe to a source.</summary>
    public void Attach(NodeState source, IObservable<SignalBlock> blocks)
    {
        var signal = (SignalInfo)source.Node.Binding.Output!;
        var cutters = graph
            .Nodes.Where(node => Cuts(node) && use.SourceOf(node.Node.Inputs[0])?.Id == source.Id)
            .ToList();
        if (signal.Rate >= LeastRate && cutters.Count > 0)
        {
            var delay = Math.Clamp(CheapValues / signal.Size / signal.Rate, DelaySeconds, LongDelaySeconds);
            var samples = (cutters.Max(Span) + delay) * signal.Rate + SourceFeed.LongestBlock(signal);
            var capacity = (int)Math.Min(samples, StreamInfo.MaxSize / signal.Size);
            recent[source.Id] = new RecentSamples(capacity, signal.Size);
            blocks.Subscribe(new Listener<SignalBlock>(recent[source.Id].Add, () => { }));
        }
        var used = Watched(signal, use.After(source.Id));
        LevelCheck? levels = null;
        if (TrainedLevels(source.Node, signal) is { } trained)
        {
            levels = new LevelCheck(signal, trained, used, text => source.Warn(text, "second"));
            blocks.Subscribe(new Listener<SignalBlock>(new LevelMeter(signal, levels.Add).Add, levels.Complete));
        }
        else if (graph.Model is null && graph.Graph.Whole.Nodes.Any(node => node.Type!.Learns))
        {
            Levels[source.Id] = new SignalLevels();
            blocks.Subscribe(new Listener<SignalBlock>(new LevelMeter(signal, Levels[source.Id].Add).Add, () => { }));
        }
        if (signal.Rate >= LeastRate && signal.Rate * signal.Size <= MostValuesPerSecond && used.Length > 0)
        {
            var check = new ChannelCheck(signal, used, text => source.Warn(text)) { Levels = levels };
            blocks.Subscribe(new Listener<SignalBlock>(check.Add, check.Complete));
        }
    }

    /// <summary>Null for a node that is no cutter, or whose channels are not electrodes.</summary>
    public EpochJudge? JudgeFor(BoundNode node)
    {
        if (
            !Cuts(node)
            || use.SourceOf(node.Node.Inputs[0]) is not { } source
            || !recent.TryGetValue(source.Id, out var samples)
        )
            return null;
        var signal = (SignalInfo)source.Binding.Output!;
        var channels = Watched(signal, use.Through(node, node.Node.Inputs[0]));
        return channels.Length > 0 ? new EpochJudge(samples, signal.Rate, channels) : null;
    }

    private static bool NeedsWatch(NodeType type) =>
        type.Learns || (!type.IsSink && (type.In | type.Out).HasFlag(StreamKinds.Decisions));

    private static bool Cuts(BoundNode node) =>
        !node.Node.Type!.IsSource
        && node.InputStreams[0] is SignalInfo
        && node.Binding.Output is not (SignalInfo or null);

    /// <summary>How far back the first sample of an epoch can be when it is cut.</summary>
    private static double Span(BoundNode cutter)
    {
        var length = cutter.Binding.Output is EpochsInfo epochs ? epochs.Length / epochs.Rate : 0;
        if (cutter.Node.Node is ICutter { CutsAtMarkers: false })
            return length;
        var beforeCue = Math.Max(0, -(cutter.Node.Node as ICutter)?.Reach ?? 0);
        return length + beforeCue + Marker.MaxLateSeconds;
    }

    private static int[] Watched(SignalInfo signal, bool[] isUsed) =>
        [.. Enumerable.Range(0, isUsed.Length).Where(c => isUsed[c] && signal.Channels[c].IsElectrode())];

    private IReadOnlyList<ChannelLevel>? TrainedLevels(BoundNode source, SignalInfo signal)
    {
        if (graph.Model is not { } model)
            return null;
        if (model.LevelsOf(source.Id) is { } levels)
            return levels.Count == signal.Size ? levels : null;
        var input = (SignalInfo)source.InputStreams[0];
        var hasLostUnit =
            signal.Channels.All(channel => channel.Unit == Units.Microvolts)
            && input.Channels.All(channel => channel.Unit == "");
        return hasLostUnit ? [.. signal.Channels.Select(_ => AnyEeg)] : null;
    }
}
