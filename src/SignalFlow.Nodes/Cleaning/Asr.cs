using System.Collections;
using System.Diagnostics;
using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "asr",
    "Artifact subspace reconstruction: learns what clean EEG is like, and rebuilds bursts that are far stronger from "
        + "the rest of the signal. High-pass the signal first. It needs no markers. "
        + "Samples and markers keep their times, and each waits for up to lookahead + step: 0.35 s unless set.",
    In = StreamKinds.Signal,
    Out = StreamKinds.Signal
)]
public sealed record Asr : LearningNode
{
    private const double AdvisedSeconds = 30;
    private const int FewestWindows = 10;
    private const int SamplesPerChannel = 10;

    /// <summary>In standard deviations of a channel.</summary>
    private const double LargestOffset = 3;

    [Setting(
        "How many standard deviations above clean EEG a burst must be. Below 10, much of the brain's signal goes too.",
        Above = 0,
        Max = 1000
    )]
    public double Cutoff { get; init; } = 20;

    [Setting("The length of signal that is judged at once.", Unit = "s", Min = 0.1, Max = 2)]
    public double Window { get; init; } = 0.5;

    [Setting(
        "How far the window reaches beyond the samples that it cleans. With less, the start of a burst gets through.",
        Unit = "s",
        Min = 0,
        Max = 1
    )]
    public double Lookahead { get; init; } = 0.25;

    [Setting("The time from one judgement to the next.", Unit = "s", Min = 0.01, Max = 0.5)]
    public double Step { get; init; } = 0.1;

    [Setting("The largest share of the components that is rebuilt at once.", Above = 0, Max = 1)]
    public double MaxShare { get; init; } = 0.66;

    public override bool NeedsLabels => false;

    protected override Type ModelType => typeof(Calibration);

    public override void Check(CheckContext context)
    {
        if (Lookahead + Step > Window + 1e-9)
            context.Error(
                nameof(Window),
                "It is shorter than \"lookahead\" and \"step\" together, so it would miss the samples that it cleans. "
                    + "Lengthen it, or shorten those."
            );
    }

    public override StreamInfo Describe(BindContext context)
    {
        if (TrainingSignal.Electrodes(context).Length == 1)
            context.Error(
                null,
                "One channel has no other to be rebuilt from. Give it more, or leave bursts out with a reject node."
            );
        return context.Signal;
    }

    protected override object FitModel(FitContext context, IList examples)
    {
        var clock = Stopwatch.StartNew();
        var signal = TrainingSignal.Of(context, examples, TrainingSignal.Electrodes(context));
        RequireNoOffsets(context, signal);
        var rate = context.Signal.Rate;
        var (length, lookahead, step) = Samples(rate);
        var windows = CleanSubspace.CleanWindows(signal.Stretches, length, context.Cancellation);
        var seconds = windows.Count * (length / rate);
        var needed = Math.Max(FewestWindows * length, SamplesPerChannel * signal.Places.Length) / rate;
        needed = Math.Max(needed, TrainingSignal.LeastSeconds);
        var found = $"{TrainingSignal.Rounded(seconds)} s of {TrainingSignal.Rounded(signal.Stretches.Seconds)} s";
        if (seconds < needed)
            throw context.Fail(
                null,
                $"It needs {Math.Ceiling(needed)} s of training signal without artefacts, and finds {found}. "
                    + "Record a minute of rest."
            );
        if (seconds < AdvisedSeconds)
            context.Warn($"It has under {AdvisedSeconds} s without artefacts to learn from. Record a minute of rest.");
        var clean = CleanSubspace.Fit(windows, Cutoff, context.Cancellation);
        if (clean.Variances.Length < 2)
            throw context.Fail(
                null,
                "Its channels hold one signal between them, as two do after car, so there is none to rebuild from. "
                    + "Give it more channels, or put it before the node that mixes them."
            );
        context.Findings = new CleaningFindings(
            $"learned from the clean {found}, at a rank of {clean.Variances.Length}; "
                + $"it holds each sample back for up to {Phrase.Number(Math.Round((lookahead + step) / rate, 3))} s",
            clock.Elapsed.TotalSeconds
        );
        return new Calibration(signal.Places, clean.Axes.Values, clean.Variances, clean.Limits);
    }

    protected override Binding BindModel(BindContext context, object model)
    {
        var signal = context.Signal;
        var (places, axes, variances, limits) = (Calibration)model;
        if (
            places.Any(c => c < 0 || c >= signal.Size)
            || variances.Length > places.Length
            || !variances.All(variance => variance > 0)
        )
            throw context.Mismatch();
        var clean = new CleanSubspace(
            context.Stored(axes, places.Length, variances.Length),
            variances,
            context.Counted(limits, variances.Length)
        );
        var (length, lookahead, step) = Samples(signal.Rate);
        context.Reserve(nameof(Window), 6.0 * length * signal.Size, "Shorten it, or resample first.");
        return Binding.Of(signal, signal, () =>
        {
            var reconstructor = new SubspaceReconstructor(clean, MaxShare, signal.Rate, length, lookahead + step);
            return new AsrProcessor(reconstructor, signal.Size, places, lookahead, step);
        });
    }

    // An offset would count as the strongest component, and be switched on and off with every burst.
    private static void RequireNoOffsets(FitContext context, TrainingSignal signal)
    {
        var samples = signal.Stretches.Joined();
        var offset = signal.Channels.Where((_, c) => HasOffset(samples.Column(c))).Select(each => each.Name).ToList();
        if (offset.Count > 0)
            throw context.Fail(
                null,
                $"There is an offset on {Phrase.List(offset, 8)}. Put a butterworth node with \"low\": 1 before it."
            );

        static bool HasOffset(double[] series) =>
            Math.Abs(TensorPrimitives.Average<double>(series))
            > LargestOffset * TensorPrimitives.StdDev<double>(series);
    }

    private (int Length, int Lookahead, int Step) Samples(double rate) =>
        ((int)Math.Round(Window * rate), (int)(Lookahead * rate), Math.Max(1, (int)(Step * rate)));

    /// <summary>A <see cref="CleanSubspace"/>.</summary>
    /// <param name="Channels">The places of those that it cleans.</param>
    internal sealed record Calibration(int[] Channels, double[] Axes, double[] Variances, double[] Limits);
}
