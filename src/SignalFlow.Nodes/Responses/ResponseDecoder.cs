using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "response",
    "Decodes SSVEP and code-modulated VEP after a short calibration, by learning the response to the edges of the "
        + "graph's stimulus. All targets share it, so some need no trial. "
        + "Its scores are probabilities, from all of a trial's epochs so far.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Decisions
)]
public sealed record ResponseDecoder : LearningNode
{
    private const int MaxTaps = 1024;

    /// <summary>
    /// In standard deviations. Chance stays below it, although the held-out trials are not independent.
    /// </summary>
    private const double ClearEvidence = 3.5;

    [Setting(
        "How many of a trial's sliding epochs it decides on. The later ones only serve training. All if left out.",
        Min = 1
    )]
    public int? Decisions { get; init; }

    [Setting(
        "Goes on learning, without labels, from trials in which a target reaches this probability.",
        Min = 0.5,
        Max = 1
    )]
    public double? SelfTrain { get; init; }

    [Setting("How long the response to one edge lasts.", Unit = "s", Min = 0.05, Max = 0.6)]
    public double Length { get; init; } = 0.25;

    [Setting("How many past samples predict the background.", Min = 1, Max = 32)]
    public int Order { get; init; } = 6;

    [Setting(
        "How far the response shrinks towards none: as if there were this much flicker without one.",
        Unit = "s",
        Above = 0,
        Max = 1000
    )]
    public double Prior { get; init; } = 9;

    [Setting(
        "With this many trials of a target, their mean counts as much as the shared response.",
        Above = 0,
        Max = 1e6
    )]
    public double OwnTrials { get; init; } = 12;

    public override bool Adapts => SelfTrain is not null;

    protected override Type ModelType => typeof(StoredResponse);

    public override StreamInfo Describe(BindContext context) =>
        new DecisionsInfo(Plan(context).Setup.Stimulus.Targets.Select(target => target.Name));

    protected override object FitModel(FitContext context, IList examples)
    {
        var (setup, layout) = Plan(context);
        var classes = TargetClasses.Match(context, setup.Stimulus);
        var trials = layout.Trials(context, (IReadOnlyList<Epoch>)examples, classes.TargetOf);
        if (trials.DistinctBy(trial => trial.Target).Count() < 2)
        {
            throw context.Fail(
                null,
                "It needs training trials of two targets or more. "
                    + "Check the epoch node's \"labels\", or calibrate with more targets."
            );
        }
        context.Reserve(
            null,
            (double)setup.Design.Columns * layout.Samples * context.Classes.Count,
            "Resample to 250 Hz before the epochs, or lower their \"end\"."
        );
        var trainer = new ResponseTrainer(setup, Prior, OwnTrials, context.Cancellation);
        var model = trainer.Fit(trials)
            ?? throw context.Fail(null, "Its training trials are flat. Check the electrodes.");
        WarnOfDoubts(context, setup.Stimulus, model, trainer.Evidence);
        return StoredResponse.Of(classes.Names, model, keepsPrecision: Adapts);
    }

    protected override Binding BindModel(BindContext context, object model)
    {
        var (setup, layout) = Plan(context);
        var stored = (StoredResponse)model;
        var learned = stored.Model(context, setup, Adapts);
        var experience = Adapts ? stored.Experience(context, learned) : null;
        var output = new DecisionsInfo(stored.Classes);
        return Binding.Of(context.Input<EpochsInfo>(), output, () =>
            new ResponseProcessor(output, layout, new ResponseMatcher(setup, learned, experience), stored, SelfTrain)
        );
    }

    private static void WarnOfDoubts(FitContext context, Stimulus stimulus, ResponseModel model, double evidence)
    {
        if (evidence < ClearEvidence)
        {
            context.Warn(
                "The training trials show no clear response to the stimulus. Check that its frequencies, phases and "
                    + "refresh rate are the screen's, that the flicker restarts at each cue, and that there are "
                    + "electrodes over the back of the head. If so, calibrate for longer."
            );
        }
        else if (Math.Abs(model.Refresh / stimulus.Refresh - 1) > 0.9 * RefreshSearch.Range)
        {
            context.Warn(
                $"By the EEG's clock, the screen was over 1 % off its {Phrase.Number(stimulus.Refresh)} Hz, which is "
                    + "as far as it looks. Check the stimulus's \"refresh\" and the signal's rate."
            );
        }
    }

    private (ResponseSetup Setup, TrialLayout Layout) Plan(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        var stimulus = context.Stimulus();
        if (context.Before<EpochNode>() is not { } cutter)
            throw context.Fail(null, "It must know when the flicker starts. Cut at the cues, with an epoch node.");
        if (cutter.Step > cutter.Length)
            context.Error(null, "Its epochs leave gaps in a trial. Lower the epoch node's \"step\" to its \"length\".");
        if (epochs.Length != Cutter.SamplesIn(cutter.Length, epochs.Rate))
            context.Error(
                null,
                "A node before it changes the length of the epochs, so their samples are no longer timed by the cue. "
                    + "Remove that node: it needs no prewhiten, because it whitens by itself."
            );
        var lead = BackgroundFilter.LeadAt(epochs.Rate, Order);
        // A latency is measured by a slope, which takes three whitened samples.
        var fewest = lead + Math.Max(lead, 3);
        if (epochs.Length < fewest)
        {
            context.Error(
                nameof(Order),
                $"It needs epochs of {fewest} samples, and these have {epochs.Length}. "
                    + "Lengthen them, or lower \"order\"."
            );
        }
        if ((Order + 1) * epochs.Channels.Count > MaxTaps)
            context.Error(
                null,
                $"It takes at most {MaxTaps / (Order + 1)} channels. Select those at the back of the head."
            );
        context.StopIfErrors();

        var layout = new TrialLayout(cutter, epochs, Decisions);
        var setup = new ResponseSetup(stimulus, epochs.Rate, layout.Start, Length, Order, layout.DecidesAt());
        context.Reserve(
            null,
            (double)setup.Design.Columns * layout.DecidingSamples * stimulus.Targets.Count,
            "Resample to 250 Hz before the epochs, or set \"decisions\"."
        );
        return (setup, layout);
    }
}
