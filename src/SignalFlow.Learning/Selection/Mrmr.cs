using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// Minimum redundancy, maximum relevance (Peng, Long and Ding, 2005): each step adds the unit whose mutual information
/// with the class, less its mean mutual information with those already chosen, is highest. A unit of several features
/// counts by their mean.
/// </summary>
internal sealed class Mrmr
{
    private readonly int[][] columns;
    private readonly int[] targets;
    private readonly int bins;
    private readonly int classes;

    /// <summary>
    /// Features are cut at their quantiles, into as many bins as leave about five rows in each cell of a pair's table.
    /// </summary>
    public Mrmr(Dataset data)
    {
        targets = data.Targets.ToArray();
        classes = data.Classes.Length;
        bins = Math.Clamp((int)Math.Sqrt(data.RowCount / 5.0), 2, 16);
        columns =
        [
            .. Matrix
                .Transpose(data.Values, data.RowCount, data.FeatureCount)
                .Values.Chunk(data.RowCount)
                .Select(column =>
                {
                    double[] sorted = [.. column.Order()];
                    double[] edges =
                    [
                        .. Enumerable
                            .Range(1, bins - 1)
                            .Select(bin => sorted[(int)Math.Max(0, (long)bin * sorted.Length / bins - 1)]),
                    ];
                    return Array.ConvertAll(column, value => edges.Count(edge => value > edge));
                }),
        ];
    }

    public double Relevance(int feature) => Information(columns[feature], targets, classes);

    public double Redundancy(int a, int b) => Information(columns[a], columns[b], bins);

    /// <summary>The first <paramref name="count"/> units, in the order in which they are chosen.</summary>
    /// <param name="progress">Is told how many have been chosen.</param>
    public int[] Choose(IReadOnlyList<int[]> units, int count, Action<int> progress, CancellationToken cancellation)
    {
        double[] relevance = [.. units.Select(unit => unit.Average(Relevance))];
        var (redundancy, chosen) = (new double[units.Count], new List<int>());
        // A constant unit is redundant with nothing, which would put it ahead of useful ones.
        var open = Enumerable.Range(0, units.Count).ToList();
        var constant = units
            .Select(unit => unit.All(feature => !columns[feature].AsSpan().ContainsAnyExcept(0)))
            .ToList();
        while (true)
        {
            chosen.Add(
                open.MaxBy(unit =>
                    constant[unit] ? double.MinValue : relevance[unit] - redundancy[unit] / Math.Max(1, chosen.Count)
                )
            );
            open.Remove(chosen[^1]);
            if (chosen.Count == count)
                return [.. chosen];
            progress(chosen.Count);
            foreach (var unit in open)
            {
                cancellation.ThrowIfCancellationRequested();
                redundancy[unit] += units[unit].Average(a => units[chosen[^1]].Average(b => Redundancy(a, b)));
            }
        }
    }

    // In nats.
    private double Information(int[] x, int[] y, int levels)
    {
        var (joint, ofX, ofY) = (new double[bins * levels], new double[bins], new double[levels]);
        for (var row = 0; row < x.Length; row++)
        {
            joint[x[row] * levels + y[row]]++;
            ofX[x[row]]++;
            ofY[y[row]]++;
        }
        var sum = 0.0;
        for (var cell = 0; cell < joint.Length; cell++)
            sum +=
                joint[cell] > 0
                    ? joint[cell] * Math.Log(joint[cell] * x.Length / (ofX[cell / levels] * ofY[cell % levels]))
                    : 0;
        return sum / x.Length;
    }
}
