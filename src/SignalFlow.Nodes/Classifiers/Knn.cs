using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "knn",
    "The vote of the k nearest training examples. Standardise its features first.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Knn : ClassifierNode
{
    [Setting("How many neighbours vote.", Min = 1)]
    public int K { get; init; } = 5;

    internal override ITrainer<Classifier> Trainer => new KnnTrainer { Neighbours = K };
}
