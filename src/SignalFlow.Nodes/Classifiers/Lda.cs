using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "lda",
    "Linear discriminant analysis with shrinkage. It is a good first classifier, and needs no standardising.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Lda : ClassifierNode
{
    [Setting(
        "From 0 (none) to 1: how far the covariance moves towards a multiple of the identity. "
            + "Estimated as by Ledoit and Wolf if left out.",
        Min = 0,
        Max = 1
    )]
    public double? Shrinkage { get; init; }

    internal override ITrainer<Classifier> Trainer => new LdaTrainer { Shrinkage = Shrinkage };
}
