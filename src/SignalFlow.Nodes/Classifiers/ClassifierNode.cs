using System.Collections;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>A fitted classifier and the names of its classes, as a model file stores them.</summary>
internal sealed record Trained<TClassifier>(IReadOnlyList<string> Classes, TClassifier Classifier) : ITrained
    where TClassifier : Classifier
{
    Classifier ITrained.Classifier => Classifier;
}

internal interface ITrained
{
    IReadOnlyList<string> Classes { get; }

    Classifier Classifier { get; }
}

/// <summary>A built-in node that learns to decide from features.</summary>
public abstract record ClassifierNode : LearningNode
{
    private protected ClassifierNode()
    {
    }

    internal abstract ITrainer<Classifier> Trainer { get; }

    internal sealed override Type ModelType =>
        typeof(Trained<>).MakeGenericType(Trainer.GetType().GetInterface(typeof(ITrainer<>).Name)!.GenericTypeArguments);

    public sealed override StreamInfo Describe(BindContext context) => new DecisionsInfo([]);

    internal sealed override object FitModel(FitContext context, IList examples)
    {
        if (context.Classes.Count < 2)
        {
            throw context.Fail(null, $"All training epochs are of one class, \"{context.Classes[0]}\", and a classifier needs at least two. " +
                "Check the epoch node's \"labels\", or add recordings of another class.");
        }
        var classifier = FeatureTable.Learn(context, examples, data => Trainer.Fit(data, context.Cancellation));
        if (classifier.Warning is { } warning)
            context.Warn(warning);
        return Activator.CreateInstance(ModelType, context.Classes, classifier)!;
    }

    internal sealed override Binding BindModel(BindContext context, object model) => Bind(context, (ITrained)model);

    internal static Binding Bind(BindContext context, ITrained trained)
    {
        var (features, classifier) = (context.Input<FeaturesInfo>(), trained.Classifier);
        FeatureTable.CheckCount(context, classifier.FeatureCount);
        if (classifier.ClassCount > trained.Classes.Count || trained.Classes.Contains(null!))
            context.Error(null, "Its model is damaged: it has more classes than names for them. Train again.");
        return Binding.Map(features, new DecisionsInfo(trained.Classes), () => (values, scores) => classifier.Predict(values, scores));
    }
}
