using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node("tree", "A decision tree (CART, Gini impurity).", In = StreamKinds.Features, Out = StreamKinds.Decisions)]
public sealed record Tree : ClassifierNode
{
    [Setting("The most splits from the root to a leaf. No limit if left out.", Min = 1)]
    public int? Depth { get; init; }

    [Setting("The fewest training examples in a leaf.", Min = 1)]
    public int MinLeaf { get; init; } = 1;

    internal override ITrainer<Classifier> Trainer => new TreeTrainer { MaxDepth = Depth, MinLeafRows = MinLeaf };
}
