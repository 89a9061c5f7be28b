using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "pnn",
    "A probabilistic neural network: a Gaussian around each training example. Standardise its features first.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Pnn : ClassifierNode
{
    [Setting("The standard deviation of each Gaussian, in the units of the features.", Above = 0)]
    public double Smoothing { get; init; } = 1;

    internal override ITrainer<Classifier> Trainer => new PnnTrainer { Smoothing = Smoothing };
}
