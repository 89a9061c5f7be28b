using System.Collections;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>A fitted classifier and the names of its classes, as a model file stores them.</summary>
internal sealed record Trained<TClassifier>(IReadOnlyList<string> Classes, TClassifier Classifier) : ITrained
    where TClassifier : Classifier
{
    /// <summary>The settings that a search chose, for the record.</summary>
    public IReadOnlyDictionary<string, double>? Tuned { get; set; }

    Classifier ITrained.Classifier => Classifier;
}

internal interface ITrained
{
    IReadOnlyList<string> Classes { get; }

    Classifier Classifier { get; }

    IReadOnlyDictionary<string, double>? Tuned { get; set; }
}

/// <summary>A built-in node that learns to decide from features.</summary>
public abstract record ClassifierNode : LearningNode
{
    private protected ClassifierNode() { }

    internal abstract ITrainer<Classifier> Trainer { get; }

    internal sealed override Type ModelType =>
        typeof(Trained<>).MakeGenericType(
            Trainer.GetType().GetInterface(typeof(ITrainer<>).Name)!.GenericTypeArguments
        );

    public sealed override StreamInfo Describe(BindContext context) => new DecisionsInfo([]);

    internal sealed override object FitModel(FitContext context, IList examples)
    {
        FeatureTable.RequireTwoClasses(context);
        return FeatureTable.Learn(context, examples, data => Fit(context, data, context.Cancellation));
    }

    internal ITrained Fit(FitContext context, Dataset data, CancellationToken cancellation)
    {
        var classifier = Trainer.Fit(data, cancellation);
        if (classifier.Warning is { } warning)
            context.Warn(warning);
        return (ITrained)Activator.CreateInstance(ModelType, context.Classes, classifier)!;
    }

    internal sealed override Binding BindModel(BindContext context, object model) => Bind(context, (ITrained)model);

    internal static Binding Bind(BindContext context, ITrained trained)
    {
        var (features, classifier) = (context.Input<FeaturesInfo>(), trained.Classifier);
        FeatureTable.CheckCount(context, classifier.FeatureCount);
        if (classifier.ClassCount > trained.Classes.Count || trained.Classes.Contains(null!))
            context.Error(null, "Its model is damaged: it has more classes than names for them. Train again.");
        return Binding.Map(features, new DecisionsInfo(trained.Classes), () =>
            (values, scores) => classifier.Predict(values, scores)
        );
    }
}
