using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "totalboost",
    "TotalBoost on decision trees: totally corrective boosting that maximises the smallest margin.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record TotalBoost : ClassifierNode
{
    [Setting("The most trees.", Min = 1, Max = 10000)]
    public int Rounds { get; init; } = 100;

    [Setting("How close to the best margin is close enough.", Above = 0, Max = 1)]
    public double Precision { get; init; } = 0.01;

    [Setting("The depth of each tree. Two more than it takes to give each class a leaf if left out.", Min = 1)]
    public int? Depth { get; init; }

    internal override ITrainer<Classifier> Trainer =>
        new TotalBoostTrainer
        {
            Rounds = Rounds,
            Precision = Precision,
            Tree = Depth is null ? null : new TreeTrainer { MaxDepth = Depth },
        };
}
