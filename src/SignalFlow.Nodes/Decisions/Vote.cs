namespace SignalFlow.Nodes;

/// <summary>How <see cref="Vote"/> scores a class.</summary>
public enum VoteRule
{
    /// <summary>By its share of the labels. The mean score breaks ties.</summary>
    Majority,

    /// <summary>By the mean of its scores.</summary>
    Mean,
}

[Node(
    "vote",
    "Combines the decisions of several branches about the same epoch.",
    In = StreamKinds.Decisions,
    Out = StreamKinds.Decisions,
    Joins = true
)]
public sealed record Vote : Node
{
    [Setting(
        "Majority scores each class by its share of the labels, and breaks ties by the mean score. "
            + "Mean averages the scores."
    )]
    public VoteRule Rule { get; init; }

    [Setting("A weight per input. Equal if left out.", Above = 0)]
    public IReadOnlyList<double>? Weights { get; init; }

    public override void Check(CheckContext context)
    {
        if (Weights is not null && Weights.Count != context.InputIds.Count)
            context.Error(
                nameof(Weights),
                $"There are {Phrase.Count(Weights.Count, "weight")} for "
                    + $"{Phrase.Count(context.InputIds.Count, "input")}. Give one for each."
            );
    }

    public override Binding Bind(BindContext context)
    {
        var inputs = context.Inputs.Cast<DecisionsInfo>().ToList();
        var classes = inputs.SelectMany(input => input.Classes).Distinct().ToList();
        var output = new DecisionsInfo(classes);
        var weights = Weights ?? [.. inputs.Select(_ => 1.0)];
        return Binding.Join(inputs[0], output, () =>
            new Voter(
                Rule,
                classes,
                [.. inputs.Select(input => input.Classes.Select(name => classes.IndexOf(name)).ToArray())],
                [.. weights.Select(w => w / weights.Sum())]
            )
        );
    }

    /// <param name="places">Where each input's classes are among all.</param>
    private sealed class Voter(VoteRule rule, List<string> classes, int[][] places, double[] weights)
        : Processor<IReadOnlyList<Decision>, Decision>
    {
        private readonly double[] votes = new double[classes.Count];
        private readonly double[] means = new double[classes.Count];

        public override void Process(IReadOnlyList<Decision> item)
        {
            Array.Clear(votes);
            Array.Clear(means);
            var anyVoted = false;
            for (var input = 0; input < item.Count; input++)
            {
                if (item[input].Label is not { } label)
                    continue;
                anyVoted = true;
                votes[classes.IndexOf(label)] += weights[input];
                for (var c = 0; c < places[input].Length; c++)
                    means[places[input][c]] += weights[input] * item[input].Scores.Span[c];
            }
            var scores = rule == VoteRule.Majority ? votes : means;
            var best = 0;
            for (var c = 1; c < scores.Length; c++)
            {
                var isTie = Math.Abs(scores[c] - scores[best]) < 1e-12;
                if (isTie ? means[c] > means[best] : scores[c] > scores[best])
                    best = c;
            }
            Emit(new Decision(Stamp.Covering(item), anyVoted ? classes[best] : null, scores));
        }
    }
}
