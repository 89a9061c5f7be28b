using System.Collections;

namespace SignalFlow;

/// <summary>
/// A node that learns. Derive from <see cref="LearningNode{TItem, TModel}"/>, or from this class where the type of the
/// model is not public or depends on the settings.
/// </summary>
public abstract record LearningNode : Node
{
    /// <summary>For a node that names the type of its model itself.</summary>
    protected LearningNode() { }

    /// <summary>
    /// False for a node that can also learn from windows without markers, such as a resting baseline.
    /// </summary>
    public virtual bool NeedsLabels => true;

    /// <summary>
    /// True for a node that goes on learning while it runs, from its input alone. Its processor implements
    /// <see cref="IAdaptive{TModel}"/>. Each recording starts from the model, and the graph is scored in time order.
    /// </summary>
    public virtual bool Adapts => false;

    /// <summary>The type that its model is stored and read as.</summary>
    protected internal abstract Type ModelType { get; }

    /// <summary>
    /// Describes the output as far as it is known before training, or reports why the input does not suit.
    /// </summary>
    public abstract StreamInfo Describe(BindContext context);

    /// <summary>Binds it with its model, or only describes its output while it has none.</summary>
    public sealed override Binding Bind(BindContext context) =>
        context.Model is { } model ? BindModel(context, model) : new UntrainedBinding(Describe(context));

    /// <summary>Learns a model of <see cref="ModelType"/>. It may be called for several folds at once.</summary>
    /// <param name="context">The classes, the seed and where to report.</param>
    /// <param name="examples">An <see cref="IReadOnlyList{T}"/> of the input's items.</param>
    protected internal abstract object FitModel(FitContext context, IList examples);

    /// <summary>Binds it with a model of <see cref="ModelType"/>, which may come from a damaged file.</summary>
    protected internal abstract Binding BindModel(BindContext context, object model);
}

/// <summary>A node that learns from epochs, features or decisions, or from the continuous signal.</summary>
/// <typeparam name="TItem">
/// The items of its input. Those of a signal are the stretches of time that belong to the training trials, with their
/// markers; each stretch starts a segment.
/// </typeparam>
/// <typeparam name="TModel">
/// What it learns: immutable, and data that System.Text.Json can write and read back.
/// </typeparam>
public abstract record LearningNode<TItem, TModel> : LearningNode
    where TItem : struct, IStreamItem<TItem>
    where TModel : class
{
    /// <inheritdoc/>
    protected internal sealed override Type ModelType => typeof(TModel);

    /// <summary>Learns from the training examples. It may be called for several folds at once.</summary>
    public abstract TModel Fit(FitContext context, IReadOnlyList<TItem> examples);

    /// <summary>Binds it with what it has learned, which may come from a damaged file.</summary>
    public abstract Binding Bind(BindContext context, TModel model);

    /// <inheritdoc/>
    protected internal sealed override object FitModel(FitContext context, IList examples) =>
        Fit(context, (IReadOnlyList<TItem>)examples);

    /// <inheritdoc/>
    protected internal sealed override Binding BindModel(BindContext context, object model) =>
        Bind(context, (TModel)model);
}
