using System.Collections;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

// Nested cross-validation, for a search that follows another learner.
internal sealed partial class Fitting
{
    /// <summary>A node's examples, with the nodes before it fitted again on some of them alone.</summary>
    /// <returns>Null where none of those nodes learns from labels, or where they cannot be fitted so.</returns>
    private IList? Refit(GraphNode node, StreamData examples, IReadOnlyList<int> training)
    {
        var upstream = Plan!.Whole.UpTo(node.Inputs);
        var before = epochStage.Select(bound => bound.Node).Where(each => upstream.Find(each.Id) is not null).ToList();
        // A search inside each fold of another would multiply their times, so an earlier one keeps its choice.
        if (before.Find(each => each.Node is LearningNode { NeedsLabels: true } and not SearchNode) is not { } learner)
            return null;

        List<EpochKey> keys = [.. examples.Stamps.Select(stamp => stamp.Key)];
        try
        {
            var again = RunRefitted(before, [.. training.Select(row => keys[row])])[node.Inputs[0]];
            if (
                again.Info.Names.SequenceEqual(examples.Info.Names)
                && again.Stamps.Select(s => s.Key).SequenceEqual(keys)
            )
                return again.Items;
        }
        catch (GraphException)
        {
            // The fit on all training epochs has worked, so these are merely too few.
        }
        Warnings.Add(
            $"node \"{node.Id}\": "
                + $"\"{learner.Id}\" cannot be fitted alike on a part of the training trials, so candidates "
                + "are scored on epochs that it has learned from, and the choice may be poor. Record more trials."
        );
        return null;
    }

    private Dictionary<string, StreamData> RunRefitted(List<GraphNode> nodes, HashSet<EpochKey> keys)
    {
        var streams = Training();
        var ignored = new WarningLog();
        foreach (var node in nodes)
        {
            List<StreamData> inputs = [.. node.Inputs.Select(id => streams[id])];
            var model = Learned.Find(fitted => fitted.Node.Id == node.Id)?.Model;
            if (node.Node is LearningNode learner and not SearchNode)
                model = Fit(node, learner, inputs[0].Where(stamp => keys.Contains(stamp.Key)), ignored, null).Model;
            streams[node.Id] = Run(Bind(node, [.. inputs.Select(input => input.Info)], model), inputs, ignored);
        }
        return streams;
    }
}
