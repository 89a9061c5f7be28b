using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>
/// The vote that maximises the smallest margin, as a matrix game solved by the simplex method: maximise Σx with (u +
/// 2)·x ≤ 1 for each member's margins u and x ≥ 0. The prices of those constraints are the members' votes.
/// </summary>
internal static class MarginProgram
{
    private const double Tiny = 1e-9;

    /// <returns>Votes that sum to 1, and whether the optimum was reached.</returns>
    public static (double[] Votes, bool Optimal) Solve(List<double[]> margins, CancellationToken cancellation)
    {
        // No vote changes the margin of a row that every member gets wrong, and such a row would make all votes look
        // equally good.
        int[] rows = [.. Enumerable.Range(0, margins[0].Length).Where(row => margins.Any(margin => margin[row] > 0))];
        var (members, width) = (margins.Count, rows.Length + margins.Count + 1);
        var table = new double[(members + 1) * width];
        for (var q = 0; q < members; q++)
        {
            var line = table.Row(q, width);
            for (var i = 0; i < rows.Length; i++)
                line[i] = margins[q][rows[i]] + 2;
            line[rows.Length + q] = 1;

            // Slightly unequal limits keep the many ties of a table of two values from making the method cycle.
            line[^1] = 1 + 1e-8 * (Math.Sqrt(q + 2) * Math.PI % 1);
        }
        var costs = table.Row(members, width)[..^1];
        costs[..rows.Length].Fill(-1);

        var optimal = false;
        for (var pivots = 0; pivots < 1000 * members && !optimal; pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            var entering = costs.IndexOf(TensorPrimitives.Min<double>(costs));
            optimal = costs[entering] > -Tiny;
            if (!optimal)
                Pivot(table, width, members, entering);
        }

        var votes = Array.ConvertAll(costs[rows.Length..].ToArray(), price => price > Tiny ? price : 0);
        if (votes.Sum() == 0)
            votes[0] = 1;
        Matrices.Scale(votes, 1 / votes.Sum());
        return (votes, optimal);
    }

    private static void Pivot(double[] table, int width, int members, int entering)
    {
        var (leaving, least) = (0, double.PositiveInfinity);
        for (var q = 0; q < members; q++)
        {
            var line = table.Row(q, width);
            if (line[entering] > Tiny && line[^1] / line[entering] < least)
                (leaving, least) = (q, line[^1] / line[entering]);
        }
        var pivot = table.Row(leaving, width);
        Matrices.Scale(pivot, 1 / pivot[entering]);
        for (var q = 0; q <= members; q++)
        {
            if (q != leaving)
                Matrices.AddScaled(table.Row(q, width), -table[q * width + entering], pivot);
        }
    }
}
