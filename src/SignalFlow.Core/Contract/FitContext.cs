using System.Collections;

namespace SignalFlow;

/// <summary>What a node is told when it learns.</summary>
public sealed class FitContext : BindContext
{
    private readonly Action<string> warn;
    private readonly IReadOnlyList<Stamp> examples;

    /// <param name="examples">None for a node that learns from a signal.</param>
    internal FitContext(
        GraphNode node,
        IReadOnlyList<StreamInfo> inputs,
        IReadOnlyList<Stamp> examples,
        Action<string> warn
    )
        : base(node, inputs)
    {
        this.warn = warn;
        this.examples = examples;
        var truths = examples.All(stamp => stamp.IsCued) ? examples.Select(stamp => stamp.Truth!).ToList() : [];
        string[] classes = [.. truths.Distinct().Order(LabelOrder.Instance)];
        Classes = classes;
        Labels = [.. truths.Select(truth => Array.IndexOf(classes, truth))];
        Trials = Numbered(examples.Select(stamp => stamp.Key.OfTrial));
        Groups = Numbered(examples.Select(stamp => stamp.GroupKey));
    }

    /// <summary>The classes among the examples, numbers in numeric order. Empty where they have no labels.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>
    /// Each example's class, as an index into <see cref="Classes"/>. Empty where they have no labels.
    /// </summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>Each example's trial, from 0.</summary>
    public IReadOnlyList<int> Trials { get; }

    /// <summary>
    /// Each example's group, or its trial where it has none, from 0. A node that splits its examples must keep each on
    /// one side.
    /// </summary>
    public IReadOnlyList<int> Groups { get; }

    /// <summary>The only source of randomness that a fit may use.</summary>
    public int Seed { get; internal init; }

    /// <summary>Asks a long fit to end with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; internal init; }

    /// <summary>
    /// Asks a search to end with its best so far, and to finish the model. Where it can be cancelled, a search heeds it
    /// in place of <see cref="Cancellation"/>.
    /// </summary>
    public CancellationToken Interrupt => Search.Interrupt;

    /// <summary>How many threads the fit may use just now. It grows as other folds finish.</summary>
    public int Threads => Search.Threads();

    /// <summary>Where a search can keep its scores, so that a study that is killed resumes. Null elsewhere.</summary>
    public ISearchCheckpoint? Checkpoint => Search.Checkpoints?.Invoke(Node.Id);

    /// <summary>
    /// What the fit leaves for the report, beside its model. The report ignores what it does not know.
    /// </summary>
    public object? Findings { get; set; }

    internal Action<string>? Progress { get; init; }

    internal SearchControl Search { get; init; } = new();

    internal Func<IReadOnlyList<int>, IList?>? Refitter { get; init; }

    /// <summary>
    /// For a node that splits its examples: those of <paramref name="training"/> that share no sample with any of
    /// <paramref name="heldOut"/>. Examples are given by their places, from 0.
    /// </summary>
    public IReadOnlyList<int> WithoutOverlap(IEnumerable<int> training, IEnumerable<int> heldOut)
    {
        var covered = new CoveredTime(heldOut.Select(place => examples[place]));
        return [.. training.Where(place => !covered.Overlaps(examples[place]))];
    }

    /// <summary>
    /// All the examples again, as they would be had the nodes before this one learned from those at
    /// <paramref name="training"/> alone. A node that holds examples out needs this, because a node before it that
    /// learns from labels has seen them all. Null where there is no such node, or where it fails, with a warning.
    /// </summary>
    /// <typeparam name="T">The type of the examples.</typeparam>
    public IReadOnlyList<T>? Refit<T>(IReadOnlyList<int> training) => (IReadOnlyList<T>?)Refitter?.Invoke(training);

    /// <summary>Adds a warning to the result.</summary>
    public void Warn(string text) => warn(text);

    /// <summary>Shows how far a long fit has come, such as "generation 12 of 150".</summary>
    public void Report(string progress) => Progress?.Invoke(progress);

    private static int[] Numbered(IEnumerable<EpochKey> keys)
    {
        var numbers = new Dictionary<EpochKey, int>();
        return [.. keys.Select(key => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key])];
    }
}
