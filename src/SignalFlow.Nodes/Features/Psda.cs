namespace SignalFlow.Nodes;

[Node(
    "psda",
    "Scores SSVEP frequencies by power spectral density analysis. "
        + "Each value is the periodogram at one frequency, per hertz, and is named after it.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Psda : ToneNode
{
    public override Binding Bind(BindContext context) => Bind(context, sides: 0);
}
