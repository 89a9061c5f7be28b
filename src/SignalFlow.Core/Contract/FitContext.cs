namespace SignalFlow;

/// <summary>What a node is told when it learns.</summary>
public sealed class FitContext : BindContext
{
    private readonly Action<string> warn;

    internal FitContext(
        GraphNode node,
        IReadOnlyList<StreamInfo> inputs,
        IReadOnlyList<Stamp> examples,
        Action<string> warn
    )
        : base(node, inputs)
    {
        this.warn = warn;
        string[] classes = [.. examples.Select(stamp => stamp.Truth!).Distinct().Order(LabelOrder.Instance)];
        var trials = new Dictionary<EpochKey, int>();
        Classes = classes;
        Labels = [.. examples.Select(stamp => Array.IndexOf(classes, stamp.Truth))];
        Trials =
        [
            .. examples
                .Select(stamp => stamp.Key.OfTrial)
                .Select(t => trials.TryAdd(t, trials.Count) ? trials.Count - 1 : trials[t]),
        ];
    }

    /// <summary>The classes among the examples, numbers in numeric order.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>Each example's class, as an index into <see cref="Classes"/>.</summary>
    public IReadOnlyList<int> Labels { get; }

    /// <summary>
    /// Each example's trial, from 0. A node that splits its examples must keep each trial on one side.
    /// </summary>
    public IReadOnlyList<int> Trials { get; }

    /// <summary>The only source of randomness that a fit may use.</summary>
    public int Seed { get; internal init; }

    public CancellationToken Cancellation { get; internal init; }

    /// <summary>Shows how far a long fit has come, such as "generation 12 of 150".</summary>
    internal Action<string>? Progress { get; init; }

    internal SearchControl Search { get; init; } = new();

    /// <summary>What a search leaves for the report, beside its model.</summary>
    internal object? Findings { get; set; }

    public void Warn(string text) => warn(text);
}
