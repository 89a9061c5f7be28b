using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "notch",
    "Removes mains hum with a narrow second-order notch.",
    In = Shapes.SignalOrEpochs,
    Out = Shapes.SignalOrEpochs
)]
public sealed record Notch : Node
{
    [Setting("The mains frequency: 50 or 60.", Unit = "Hz", Above = 0)]
    public required double Frequency { get; init; }

    [Setting("The frequency divided by the width of the notch at -3 dB.", Min = 1)]
    public double Quality { get; init; } = 30;

    [Setting("How many multiples of the frequency to remove, counting itself.", Min = 1, Max = 20)]
    public int Harmonics { get; init; } = 1;

    [Setting(FilterBinding.ZeroPhaseHelp)]
    public bool ZeroPhase { get; init; }

    public override Binding Bind(BindContext context)
    {
        context.HarmonicsBelowNyquist(nameof(Frequency), Frequency, Harmonics);
        var frequencies = Enumerable.Range(1, Harmonics).Select(h => h * Frequency);
        return FilterBinding.Bind(
            context,
            () => FilterDesign.Notch(frequencies, Quality, context.Signal.Rate),
            ZeroPhase
        );
    }
}
