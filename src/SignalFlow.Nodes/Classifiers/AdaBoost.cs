using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>What <see cref="AdaBoost"/> boosts.</summary>
public enum WeakLearner
{
    /// <summary>A decision tree of limited depth.</summary>
    Tree,

    /// <summary>Linear discriminant analysis with shrinkage.</summary>
    Lda,
}

[Node(
    "adaboost",
    "AdaBoost (SAMME) on decision trees or on LDA.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record AdaBoost : ClassifierNode
{
    [Setting("What is boosted.")]
    public WeakLearner Learner { get; init; }

    [Setting("The most learners.", Min = 1, Max = 10000)]
    public int Rounds { get; init; } = 50;

    [Setting("Scales each learner's weight.", Above = 0)]
    public double LearningRate { get; init; } = 1;

    [Setting("The depth of each tree. Many classes need deeper trees.", Min = 1)]
    public int Depth { get; init; } = 3;

    [Setting("Each LDA's shrinkage, from 0 to 1. Estimated if left out.", Min = 0, Max = 1)]
    public double? Shrinkage { get; init; }

    internal override ITrainer<Classifier> Trainer =>
        Learner == WeakLearner.Lda
            ? new AdaBoostLdaTrainer
            {
                Rounds = Rounds,
                LearningRate = LearningRate,
                Lda = new LdaTrainer { Shrinkage = Shrinkage },
            }
            : new AdaBoostTreeTrainer
            {
                Rounds = Rounds,
                LearningRate = LearningRate,
                Tree = new TreeTrainer { MaxDepth = Depth },
            };
}
