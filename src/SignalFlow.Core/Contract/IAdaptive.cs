namespace SignalFlow;

/// <summary>
/// The processor of a node that goes on learning while it runs. See <see cref="LearningNode.Adapts"/>.
/// </summary>
/// <typeparam name="TModel">The node's model.</typeparam>
public interface IAdaptive<out TModel>
    where TModel : class
{
    /// <summary>A model from which a new processor would go on exactly as this one will.</summary>
    TModel Snapshot();
}
