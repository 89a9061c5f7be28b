namespace SignalFlow.Nodes;

[Node(
    "ftest",
    "Scores SSVEP frequencies by the spectral F-test. "
        + "Each value is the power at one frequency over the mean power beside it, and is named after it. "
        + "In white noise, that of one channel and harmonic follows F(2, 4 x neighbours).",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record FTest : ToneNode
{
    [Setting("How many steps of the spectrum, on each side, stand for the noise.", Min = 1, Max = 1000)]
    public int Neighbours { get; init; } = 4;

    public override Binding Bind(BindContext context) => Bind(context, Neighbours);
}
