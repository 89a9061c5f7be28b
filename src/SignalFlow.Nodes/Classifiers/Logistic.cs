using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "logistic",
    "Multinomial logistic regression with an L2 penalty. Standardise its features first.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Logistic : ClassifierNode
{
    [Setting("The inverse strength of the penalty, as in scikit-learn.", Above = 0)]
    public double C { get; init; } = 1;

    internal override ITrainer<Classifier> Trainer => new LogisticTrainer { C = C };
}
