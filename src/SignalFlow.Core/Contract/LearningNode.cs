using System.Collections;

namespace SignalFlow;

/// <summary>A node that learns. To write one, derive from <see cref="LearningNode{TItem, TModel}"/>.</summary>
/// <remarks>Built-in nodes derive from this class directly, because their model types are not public.</remarks>
public abstract record LearningNode : Node
{
    private protected LearningNode() { }

    internal abstract Type ModelType { get; }

    /// <summary>
    /// Describes the output as far as it is known before training, or reports why the input does not suit.
    /// </summary>
    public abstract StreamInfo Describe(BindContext context);

    public sealed override Binding Bind(BindContext context) =>
        context.Model is { } model ? BindModel(context, model) : new UntrainedBinding(Describe(context));

    /// <param name="examples">A list of the input's items.</param>
    internal abstract object FitModel(FitContext context, IList examples);

    internal abstract Binding BindModel(BindContext context, object model);
}

/// <summary>A node that learns from labelled epochs, features or decisions.</summary>
/// <typeparam name="TItem">The items of its input.</typeparam>
/// <typeparam name="TModel">
/// What it learns: immutable, and data that System.Text.Json can write and read back.
/// </typeparam>
public abstract record LearningNode<TItem, TModel> : LearningNode
    where TItem : struct, IStreamItem<TItem>
    where TModel : class
{
    internal sealed override Type ModelType => typeof(TModel);

    /// <summary>Learns from the training examples. It may be called for several folds at once.</summary>
    public abstract TModel Fit(FitContext context, IReadOnlyList<TItem> examples);

    public abstract Binding Bind(BindContext context, TModel model);

    internal sealed override object FitModel(FitContext context, IList examples) =>
        Fit(context, (IReadOnlyList<TItem>)examples);

    internal sealed override Binding BindModel(BindContext context, object model) => Bind(context, (TModel)model);
}
