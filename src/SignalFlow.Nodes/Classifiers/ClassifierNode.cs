using System.Collections;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>
/// A node that learns to decide from features, and that <c>tune</c> and <c>selectfeatures</c> can use. To write one,
/// derive from <see cref="ClassifierNode{TModel}"/>.
/// </summary>
public abstract record ClassifierNode : LearningNode
{
    private protected ClassifierNode() { }

    internal abstract ITrainer<Classifier> Trainer { get; }

    /// <summary>The type of what <see cref="Store"/> gives.</summary>
    internal virtual Type StoredType =>
        typeof(Trained<>).MakeGenericType(
            Trainer.GetType().GetInterface(typeof(ITrainer<>).Name)!.GenericTypeArguments
        );

    /// <inheritdoc/>
    protected sealed override Type ModelType => StoredType;

    /// <inheritdoc/>
    public sealed override StreamInfo Describe(BindContext context) => new DecisionsInfo([]);

    internal static Binding Bind(BindContext context, IReadOnlyList<string> classes, Classifier classifier)
    {
        FeatureTable.CheckCount(context, classifier.FeatureCount);
        if (classifier.ClassCount > classes.Count || classes.Contains(null!))
            context.Error(null, "Its model is damaged: it has more classes than names for them. Train again.");
        return Binding.Map(context.Input<FeaturesInfo>(), new DecisionsInfo(classes), () =>
            (values, scores) => classifier.Predict(values, scores)
        );
    }

    internal ITrained Fit(FitContext context, Dataset data, CancellationToken cancellation)
    {
        var classifier = Trainer.Fit(data, cancellation);
        if (classifier.Warning is { } warning)
            context.Warn(warning);
        return Store(context.Classes, classifier);
    }

    internal Binding Bind(BindContext context, ITrained trained) => Bind(context, trained.Classes, Restore(trained));

    /// <inheritdoc/>
    protected sealed override object FitModel(FitContext context, IList examples)
    {
        FeatureTable.RequireTwoClasses(context);
        return FeatureTable.Learn(context, examples, data => Fit(context, data, context.Cancellation));
    }

    /// <inheritdoc/>
    protected sealed override Binding BindModel(BindContext context, object model) => Bind(context, (ITrained)model);

    private protected virtual ITrained Store(IReadOnlyList<string> classes, Classifier classifier) =>
        (ITrained)Activator.CreateInstance(StoredType, classes, classifier)!;

    private protected virtual Classifier Restore(ITrained trained) => (Classifier)trained.Classifier;
}
