namespace SignalFlow;

/// <summary>A node that learns from labelled epochs, features or decisions.</summary>
/// <typeparam name="TItem">The items of its input.</typeparam>
/// <typeparam name="TModel">What it learns: immutable, and data that System.Text.Json can write and read back.</typeparam>
public abstract record LearningNode<TItem, TModel> : Node, ILearningNode
    where TItem : struct, IStreamItem<TItem>
    where TModel : class
{
    Type ILearningNode.ModelType => typeof(TModel);

    /// <summary>Describes the output as far as it is known before training, or reports why the input does not suit.</summary>
    public abstract StreamInfo Describe(BindContext context);

    /// <summary>Learns from the training examples. It may be called for several folds at once.</summary>
    public abstract TModel Fit(FitContext context, IReadOnlyList<TItem> examples);

    public abstract Binding Bind(BindContext context, TModel model);

    public sealed override Binding Bind(BindContext context) =>
        context.Model is TModel model ? Bind(context, model) : new UntrainedBinding(Describe(context));

    object ILearningNode.Fit(FitContext context, System.Collections.IList examples) => Fit(context, (IReadOnlyList<TItem>)examples);
}

internal interface ILearningNode
{
    Type ModelType { get; }

    object Fit(FitContext context, System.Collections.IList examples);
}
