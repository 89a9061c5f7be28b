using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>Reads recordings once, in bounded memory, to see what is in them.</summary>
internal sealed class Inspector
{
    /// <summary>How long a live stream is listened to, unless a duration is given.</summary>
    public const double LiveSeconds = 8;

    private const int MostChannels = 1024;
    private const double MostRate = 50_000;
    private const int MostTimelineMarkers = 2000;

    /// <summary>No EEG is this small, in microvolts.</summary>
    private const double LeastLevel = 0.1;

    private readonly WarningLog warnings = new();
    private readonly List<InspectedRecording> recordings = [];
    private readonly MarkerTally tally = new();
    private readonly List<(double Time, string Text)> timeline = [];
    private readonly List<string> others = [];
    private readonly HashSet<string> unasked = [];
    private readonly Predicate<Marker> isCue;
    private CueAverages? averages;

    private Inspector(Predicate<Marker> isCue) => this.isCue = isCue;

    /// <param name="graph">Only the settings of its first source are used.</param>
    /// <param name="inputs">Each opens one recording or stream.</param>
    /// <param name="isCue">Null for every marker but <see cref="Bookkeeping"/>.</param>
    /// <exception cref="SignalFlowException">An input cannot be read, or is too short to judge.</exception>
    public static Inspection Inspect(
        Graph graph,
        IReadOnlyList<Func<SourceSet>> inputs,
        WorkOptions options,
        CancellationToken cancellation,
        Predicate<Marker>? isCue = null
    )
    {
        if (inputs.Count == 0)
            throw new SignalFlowException("There is nothing to inspect. Give a recording, a folder or a stream.");
        var inspector = new Inspector(isCue ?? (marker => !Bookkeeping.Includes(marker)));
        foreach (var (index, open) in inputs.Index())
        {
            using var sources = open();
            var input = sources.First;
            options.Progress?.Report($"Inspecting {index + 1} of {inputs.Count}: {input.Name}");
            var duration = options.Duration ?? (input.IsLive ? LiveSeconds : null);
            inspector.Read(inspector.Bind(graph.Source(), input), input, duration, cancellation);
        }
        return inspector.Finish();
    }

    // A Muse has a socket for one more electrode. Numbered inputs of other devices are sensors.
    private static bool IsAuxiliary(ChannelInfo channel) => ChannelNames.Bare(channel.Name).Split(' ').Contains("AUX");

    private static InspectedChannel Typical(IEnumerable<InspectedChannel> same) =>
        same.OrderBy(channel => channel.Verdict.IsUsable)
            .ThenByDescending(channel => channel.Verdict.Fault)
            .ThenBy(channel => channel.Verdict.Level)
            .ElementAt((same.Count() - 1) / 2);

    /// <summary>A graph of the source alone, which passes on every electrode.</summary>
    private BoundGraph Bind(Source settings, SignalSource input)
    {
        var all = input.Info.Channels;
        if (all.Count > MostChannels || input.Info.Rate > MostRate)
            throw new SignalFlowException(
                $"{input.Name} has {input.Info}. "
                    + $"At most {MostChannels} channels at {Phrase.Number(MostRate)} Hz can be inspected."
            );
        var asked = settings.Keep ?? [];
        List<ChannelInfo> added =
        [
            .. all.Where(channel => channel.Kind != ChannelKind.Eeg && (channel.IsElectrode() || IsAuxiliary(channel)))
                .Where(channel => ChannelNames.Find(all, channel.Name).Length == 1)
                .Except(asked.SelectMany(name => ChannelNames.Find(all, name)).Select(c => all[c])),
        ];
        unasked.UnionWith(added.Where(channel => !channel.IsElectrode()).Select(channel => channel.Name));
        string[] kept = [.. asked, .. added.Select(channel => channel.Name)];
        return new Graph().Add("source", settings with { Keep = kept.Length > 0 ? kept : null }).Bind(input.Info);
    }

    private void Read(BoundGraph graph, SignalSource input, double? duration, CancellationToken cancellation)
    {
        var (id, signal) = graph.Signals.Single();
        var judge = signal.NewJudge();
        var averaged = AveragesFor(signal);
        var markers = 0L;
        tally.StartRecording();
        using var run = graph.Start(new RunOptions { Recording = input.Name });
        run.Borrow<SignalBlock>(id).Subscribe(Add, _ => { });
        run.Read(SourceSet.Of(input), new Reading { Duration = duration }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        averaged?.EndRecording();
        warnings.AddAll(input.Warnings);
        warnings.AddAll(run.Warnings);

        var verdicts = judge.Finish()
            ?? throw new SignalFlowException(
                $"{input.Name} gave {Phrase.Count(run.SampleCount, "sample")}, which is too little to judge. "
                    + "Give at least half a second, and 16 samples."
            );
        var names = signal.Names;
        var sensors = input.Info.Channels.Where(channel => channel.Kind == ChannelKind.Other);
        others.AddRange([.. sensors.Select(channel => channel.Name).Except(names).Except(others)]);
        var channels = signal.Channels.Zip(verdicts, (info, verdict) =>
            new InspectedChannel(info, verdict, verdict.Explain(names))
        );
        recordings.Add(
            new InspectedRecording(input.Name, signal, run.SampleCount) { Channels = [.. channels], Markers = markers }
        );

        void Add(SignalBlock block)
        {
            judge.Add(block.Samples.Span, block.StartsSegment);
            averaged?.Add(block);
            markers += block.Markers.Length;
            foreach (var marker in block.Markers.Span)
            {
                if (isCue(marker))
                    tally.Add(marker.Text, marker.Sample / signal.Rate);
                else
                    tally.AddNote(marker.Text);
                if (recordings.Count == 0 && timeline.Count < MostTimelineMarkers)
                    timeline.Add((marker.Sample / signal.Rate, marker.Text));
            }
        }
    }

    private CueAverages? AveragesFor(SignalInfo signal)
    {
        if (recordings.Count == 0 && signal.Rate >= CueAverages.LeastRate)
            averages = new CueAverages(signal, isCue);
        if (averages is null || averages.Suits(signal))
            return averages;
        warnings.Add(
            $"Recordings with other channels, units or another rate than {recordings[0].Name} are judged, "
                + "but left out of the spectra and averages. Inspect them on their own.",
            "recording"
        );
        return null;
    }

    private Inspection Finish()
    {
        List<InspectedChannel> electrodes =
        [
            .. recordings.SelectMany(recording => recording.Channels).GroupBy(channel => channel.Name).Select(Typical),
        ];
        WarnOfLimits(electrodes);
        return new Inspection
        {
            Recordings = recordings,
            Electrodes = electrodes,
            Channels = electrodes.FindAll(channel => !unasked.Contains(channel.Name)),
            Others = others,
            Markers = tally.Summaries,
            Timeline = timeline,
            Averages = averages,
            Responses = averages is null ? [] : FindResponses(averages, electrodes),
            Warnings = [.. warnings],
        };
    }

    private void WarnOfLimits(List<InspectedChannel> electrodes)
    {
        var eeg = electrodes.FindAll(channel =>
            channel is { Info: { Kind: ChannelKind.Eeg, Unit: Units.Microvolts }, Verdict.Fault: ChannelFault.None }
        );
        if (eeg.Count > 0 && eeg.All(channel => channel.Verdict.Level < LeastLevel))
            warnings.Add(
                $"Every channel is below {Phrase.Number(LeastLevel)} uV, which is too small for EEG. "
                    + "If the input's unit is wrong, give the right one, as in --set unit=mV."
            );
        if (tally.HasOverflowed)
            warnings.Add($"Only the first {MarkerTally.MostTexts} different markers are counted.");
        if (averages is not null && tally.Summaries.Count(marker => marker.IsCue) > averages.MostClasses)
            warnings.Add($"Only the first {averages.MostClasses} different markers are searched for a response.");
    }

    // Eyes and muscles often follow a cue better than the brain does.
    private static List<Response> FindResponses(CueAverages averages, List<InspectedChannel> electrodes)
    {
        var usable = electrodes.FindAll(channel => channel.Verdict.IsUsable);
        if (electrodes.Any(channel => channel.Info.Kind == ChannelKind.Eeg))
            usable.RemoveAll(channel => channel.Info.IsElectrode() && channel.Info.Kind != ChannelKind.Eeg);
        var names = averages.Signal.Names;
        int[] searched = [.. Enumerable.Range(0, names.Count).Where(c => usable.Any(each => each.Name == names[c]))];
        var power = new PowerResponses(averages, searched);
        var evoked = new EvokedResponses(averages, searched);
        return
        [
            .. averages.Classes.SelectMany(each => new[] { power.Find(each), evoked.Find(each) }).OfType<Response>(),
        ];
    }
}
