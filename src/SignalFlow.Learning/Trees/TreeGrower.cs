using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// Grows trees on one dataset. Each feature is sorted once, and splits keep that order, so no node or later tree sorts
/// again.
/// </summary>
internal sealed class TreeGrower
{
    // Gains closer than this share of a node's weight differ by rounding alone.
    private const double Tie = 1e-13;

    private readonly Dataset data;
    private readonly CancellationToken cancellation;
    private readonly double[][] columns;
    private readonly int[][] sorted;

    // For each feature, the rows of every node as one run in order of that feature.
    private readonly int[][] order;
    private readonly int[] spare;
    private readonly byte[] goesLeft;

    public TreeGrower(Dataset data, CancellationToken cancellation)
    {
        data.RequireTwoClasses();
        (this.data, this.cancellation) = (data, cancellation);
        columns = [.. Matrix.Transpose(data.Values, data.RowCount, data.FeatureCount).Values.Chunk(data.RowCount)];
        sorted = Array.ConvertAll(columns, column =>
        {
            cancellation.ThrowIfCancellationRequested();
            var rows = Enumerable.Range(0, column.Length).ToArray();
            Array.Sort(column.ToArray(), rows);
            return rows;
        });
        order = Array.ConvertAll(sorted, rows => new int[rows.Length]);
        (spare, goesLeft) = (new int[data.RowCount], new byte[data.RowCount]);
    }

    public GrownTree Grow(TreeTrainer settings, double[] weights)
    {
        LearningException.UnlessPositive(settings.MaxDepth ?? 1, "The depth of a tree");
        LearningException.UnlessPositive(settings.MinLeafRows, "The least number of rows in a leaf");
        List<int> features = [],
            children = [];
        List<double> thresholds = [],
            leaves = [];
        var (importances, totals) = (new double[data.FeatureCount], new double[data.Classes.Length]);

        // A stack of our own, since a tree can be as deep as it has rows.
        var pending = new Stack<(int Start, int Count, int Depth, int Link)>([(0, StartWith(weights), 0, -1)]);
        while (pending.TryPop(out var node))
        {
            Array.Clear(totals);
            foreach (var row in order[0].AsSpan(node.Start, node.Count))
                totals[data.Targets[row]] += weights[row];
            var split =
                node.Depth != settings.MaxDepth && totals.Count(total => total > 0) > 1
                    ? BestSplit(node.Start, node.Count, totals, weights, settings.MinLeafRows)
                    : default;
            if (node.Link >= 0)
                children[node.Link] = split.Left > 0 ? features.Count : ~(leaves.Count / totals.Length);
            if (split.Left == 0)
            {
                var weight = totals.Sum();
                leaves.AddRange(totals.Select(total => total / weight));
                continue;
            }

            var (column, rows) = (columns[split.Feature], order[split.Feature]);
            var (below, above) = (column[rows[node.Start + split.Left - 1]], column[rows[node.Start + split.Left]]);
            var middle = (below + above) / 2;
            features.Add(split.Feature);
            thresholds.Add(middle < above ? middle : below);
            importances[split.Feature] += Math.Max(split.Gain, 0);

            // Leaves are totalled from the first feature's order alone.
            Partition(node.Start, node.Count, split, node.Depth + 1 == settings.MaxDepth ? 1 : order.Length);
            pending.Push((node.Start + split.Left, node.Count - split.Left, node.Depth + 1, children.Count + 1));
            pending.Push((node.Start, split.Left, node.Depth + 1, children.Count));
            children.AddRange(0, 0);
        }

        var removed = importances.Sum();
        return new(
            new(data.Classes, data.FeatureCount, [.. features], [.. thresholds], [.. children], [.. leaves]),
            Array.ConvertAll(importances, gain => removed > 0 ? gain / removed : 0)
        );
    }

    private int StartWith(double[] weights)
    {
        var count = weights.Count(weight => weight > 0);
        for (var feature = 0; feature < order.Length; feature++)
            (
                count == weights.Length ? sorted[feature] : Array.FindAll(sorted[feature], row => weights[row] > 0)
            ).CopyTo(order[feature], 0);
        return count;
    }

    // The lowest Gini impurity is the highest purity: Σ class weight² / weight, added over both sides.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Split BestSplit(int start, int count, double[] totals, double[] weights, int minLeafRows)
    {
        var (weight, squares) = (totals.Sum(), Matrices.Dot(totals, totals));
        var targets = data.Targets;
        var left = new double[totals.Length];
        var (best, toBeat) = (default(Split), double.NegativeInfinity);
        for (var feature = 0; feature < order.Length; feature++)
        {
            cancellation.ThrowIfCancellationRequested();
            var column = columns[feature];
            var rows = order[feature].AsSpan(start, count);
            Array.Clear(left);
            double leftWeight = 0,
                leftSquares = 0,
                rightSquares = squares;
            for (var i = 0; i < count - minLeafRows; i++)
            {
                var (moved, target) = (weights[rows[i]], targets[rows[i]]);
                var before = left[target];
                left[target] = before + moved;
                leftWeight += moved;
                leftSquares += moved * (2 * before + moved);
                rightSquares -= moved * (2 * (totals[target] - before) - moved);

                // A side's purity cannot pass its weight, but with next to no weight left rounding could make it seem
                // to.
                var rightWeight = double.MaxNative(weight - leftWeight, 1e-300);
                var purity = leftSquares / leftWeight + double.MinNative(rightSquares / rightWeight, rightWeight);
                if (purity > toBeat && i + 1 >= minLeafRows && column[rows[i]] < column[rows[i + 1]])
                    (best, toBeat) = (new(feature, i + 1, purity - squares / weight), purity + Tie * weight);
            }
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Partition(int start, int count, Split split, int featureCount)
    {
        for (var i = 0; i < count; i++)
            goesLeft[order[split.Feature][start + i]] = (byte)(i < split.Left ? 1 : 0);
        for (var feature = 0; feature < featureCount; feature++)
        {
            var rows = order[feature].AsSpan(start, count);
            int left = 0,
                right = 0;

            // Writing to both sides and advancing one avoids a branch that cannot be predicted.
            foreach (var row in rows)
            {
                rows[left] = spare[right] = row;
                left += goesLeft[row];
                right += 1 - goesLeft[row];
            }
            spare.AsSpan(0, right).CopyTo(rows[left..]);
        }
    }

    /// <param name="Left">How many rows go left; 0 for no split.</param>
    private readonly record struct Split(int Feature, int Left, double Gain);
}
