using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node("naivebayes", "Gaussian naive Bayes.", In = StreamKinds.Features, Out = StreamKinds.Decisions)]
public sealed record NaiveBayes : ClassifierNode
{
    internal override ITrainer<Classifier> Trainer => new NaiveBayesTrainer();
}
