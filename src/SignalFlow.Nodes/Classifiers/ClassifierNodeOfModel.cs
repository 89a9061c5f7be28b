using System.Collections.Immutable;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>
/// The base of a classifier of your own. It works as a node, and as the <c>classifier</c> of <c>tune</c> and
/// <c>selectfeatures</c>.
/// </summary>
/// <typeparam name="TModel">
/// What it learns: immutable, and data that System.Text.Json can write and read back.
/// </typeparam>
public abstract record ClassifierNode<TModel> : ClassifierNode
    where TModel : class
{
    internal sealed override ITrainer<Classifier> Trainer => new Fitter(this);

    internal sealed override Type StoredType => typeof(Trained<Stored>);

    /// <summary>
    /// Learns from rows of two or more classes. A search calls it many times, from several threads at once.
    /// </summary>
    /// <exception cref="LearningException">The data or a setting does not allow a fit.</exception>
    public abstract TModel Fit(Dataset data, CancellationToken cancellation);

    /// <summary>Scores one row of finite features. It is called from several threads at once.</summary>
    /// <param name="model">What <see cref="Fit"/> gave, perhaps by way of a file.</param>
    /// <param name="features">The row.</param>
    /// <param name="scores">
    /// To be filled with a score from 0 to 1 for each of the training set's <see cref="Dataset.Classes"/>, in that
    /// order.
    /// The highest wins.
    /// </param>
    public abstract void Score(TModel model, ReadOnlySpan<double> features, Span<double> scores);

    private protected sealed override ITrained Store(IReadOnlyList<string> classes, Classifier classifier) =>
        new Trained<Stored>(classes, ((Fitted)classifier).Stored);

    private protected sealed override Classifier Restore(ITrained trained)
    {
        var stored = (Stored)trained.Classifier;
        return new Fitted(Tuning.With(this, trained.Tuned), stored);
    }

    internal sealed record Stored(ImmutableArray<int> Classes, int Features, TModel Model);

    private sealed class Fitter(ClassifierNode<TModel> node) : ITrainer<Classifier>
    {
        public Classifier Fit(Dataset data, CancellationToken cancellation = default) =>
            new Fitted(node, new Stored([.. data.Classes], data.FeatureCount, node.Fit(data, cancellation)));
    }

    private sealed class Fitted(ClassifierNode<TModel> node, Stored stored)
        : Classifier(stored.Classes, stored.Features)
    {
        public Stored Stored => stored;

        internal override void Score(ReadOnlySpan<double> features, Span<double> scores)
        {
            scores.Clear();
            node.Score(stored.Model, features, scores);
        }
    }
}
