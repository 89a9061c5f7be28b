namespace SignalFlow.Nodes;

/// <summary>A fitted classifier and the names of its classes, as a model file stores them.</summary>
internal sealed record Trained<TClassifier>(IReadOnlyList<string> Classes, TClassifier Classifier) : ITrained
    where TClassifier : class
{
    /// <summary>The settings that a search chose, for the record.</summary>
    public IReadOnlyDictionary<string, double>? Tuned { get; set; }

    object ITrained.Classifier => Classifier;
}

internal interface ITrained
{
    IReadOnlyList<string> Classes { get; }

    object Classifier { get; }

    IReadOnlyDictionary<string, double>? Tuned { get; set; }
}
