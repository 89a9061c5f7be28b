using System.Collections.Immutable;

namespace SignalFlow.Learning;

/// <summary>A weighted vote of models of one kind. A class scores the share of the weight that chose it.</summary>
internal sealed class BoostedModel<TMember> : Classifier
    where TMember : Classifier
{
    private readonly double totalWeight;

    public BoostedModel(ImmutableArray<TMember> members, ImmutableArray<double> weights)
        : base(First(members).KnownClasses, members[0].FeatureCount)
    {
        Stored.Require(
            members.All(member =>
                member?.FeatureCount == FeatureCount && member.KnownClasses.SequenceEqual(KnownClasses)
            ),
            "its members differ in their features or classes"
        );
        Members = members;
        Weights = Stored.Positive(weights, members.Length, nameof(weights));
        totalWeight = weights.Sum();
        Stored.Require(double.IsFinite(totalWeight), "its weights overflow");
    }

    public ImmutableArray<TMember> Members { get; }

    public ImmutableArray<double> Weights { get; }

    internal override void Score(ReadOnlySpan<double> features, Span<double> scores)
    {
        using var scratch = new Scratch<double>(scores.Length);
        scores.Clear();
        for (var i = 0; i < Members.Length; i++)
        {
            Members[i].Score(features, scratch.Span);
            var choice = Scores.FirstHighest(scratch.Span);
            scores[choice] += double.IsNaN(scratch.Span[choice]) ? double.NaN : Weights[i];
        }
        foreach (ref var score in scores)
            score /= totalWeight;
    }

    private static TMember First(ImmutableArray<TMember> members)
    {
        Stored.Require(!members.IsDefaultOrEmpty && members[0] is not null, "it has no members");
        return members[0];
    }
}
