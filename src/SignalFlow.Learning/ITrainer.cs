namespace SignalFlow.Learning;

/// <summary>The settings of one method. A fit is deterministic and runs on the calling thread.</summary>
internal interface ITrainer<out TModel>
    where TModel : Classifier
{
    /// <exception cref="LearningException">The data or a setting does not allow a fit.</exception>
    TModel Fit(Dataset data, CancellationToken cancellation = default);
}
