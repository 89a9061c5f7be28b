using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "butterworth",
    "A Butterworth high-pass, low-pass, band-pass or band-stop filter. "
        + "It is causal and starts at steady state, so an offset does not ring.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Butterworth : Node
{
    [Setting("The lower edge. Alone, it makes a high-pass.", Unit = "Hz", Above = 0)]
    public double? Low { get; init; }

    [Setting("The upper edge. Alone, it makes a low-pass.", Unit = "Hz", Above = 0)]
    public double? High { get; init; }

    [Setting("As in SciPy: a filter with two edges has twice as many poles.", Min = 1, Max = 20)]
    public int Order { get; init; } = 4;

    [Setting("Removes the band between the edges instead of keeping it.")]
    public bool Stop { get; init; }

    [Setting(FilterBinding.ZeroPhaseHelp)]
    public bool ZeroPhase { get; init; }

    public override void Check(CheckContext context)
    {
        if (Low is null && High is null)
            context.Error(
                null,
                "It has no cutoff. Give \"low\" for a high-pass, \"high\" for a low-pass, or both for a band."
            );
        else if (Stop && (Low is null || High is null))
            context.Error(nameof(Stop), "A band-stop has two edges. Give both \"low\" and \"high\".");
        context.CheckBand(Low, High);
    }

    public override Binding Bind(BindContext context)
    {
        context.BelowNyquist(nameof(Low), Low);
        context.BelowNyquist(nameof(High), High);
        return FilterBinding.Bind(
            context,
            () => FilterDesign.Butterworth(Order, Low, High, Stop, context.Signal.Rate),
            ZeroPhase
        );
    }
}
