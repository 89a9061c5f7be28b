using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "tdca",
    "Task-discriminant component analysis, for SSVEP that is phase-locked to the cue. "
        + "It needs two or more trials per class, and a stimulus or classes named in hertz. "
        + "A score is the correlation with the class's mean epoch, weighted and summed over the bands.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Decisions
)]
public sealed record Tdca : TemplateDecoder
{
    [Setting(HarmonicsHelp, Min = 1, Max = 20)]
    public int Harmonics { get; init; } = 3;

    [Setting("The shifted copies of each channel, a sample apart. Use fewer with few trials.", Min = 0, Max = 50)]
    public int Delays { get; init; } = 4;

    [Setting("The spatial filters per band. Use fewer with few trials.", Min = 1, Max = 1024)]
    public int Components { get; init; } = 8;

    public override StreamInfo Describe(BindContext context)
    {
        context.Bands(copies: Delays + 1);
        var length = context.Input<EpochsInfo>().Length;
        if (Delays >= length)
            context.Error(
                nameof(Delays),
                $"The epochs have only {length} samples to shift. Lower it, or lengthen them."
            );
        return base.Describe(context);
    }

    private protected override Matrix FitFilters(FitContext context, Repeats[] calibration) =>
        new TaskDiscriminantComponents(ClassFrequencies.Sines(context, context.Classes, Harmonics), Delays).Fit(
            calibration,
            CountFor(calibration[0].Template.Columns)
        );

    private protected override Func<Matrix[], TemplateScorer> Prepare(
        BindContext context,
        string[] classes,
        int channels,
        double[]? filters
    )
    {
        var (analysis, stored) = (
            new TaskDiscriminantComponents(ClassFrequencies.Sines(context, classes, Harmonics), Delays),
            context.Stored(filters, channels * (Delays + 1), CountFor(channels))
        );
        return templates => analysis.Scorer(stored, templates);
    }

    private int CountFor(int channels) => Math.Min(Components, channels * (Delays + 1));
}
