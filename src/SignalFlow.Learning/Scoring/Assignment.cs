namespace SignalFlow.Learning;

/// <summary>The assignment problem, by Kuhn's Hungarian method with shortest augmenting paths.</summary>
internal static class Assignment
{
    /// <summary>A different column for each row of a square table, so that the gains add up to the most.</summary>
    public static int[] Best(int size, Func<int, int, long> gain)
    {
        // One more column holds the row that is being placed.
        int[] rowOf = [.. Enumerable.Repeat(-1, size + 1)];
        var rowPrice = new long[size];
        var columnPrice = new long[size + 1];
        for (var row = 0; row < size; row++)
        {
            rowOf[size] = row;
            long[] slack = [.. Enumerable.Repeat(long.MaxValue, size)];
            var cameFrom = new int[size];
            var isReached = new bool[size + 1];
            var column = size;
            while (rowOf[column] >= 0)
            {
                isReached[column] = true;
                column = Nearest(column, slack, cameFrom, isReached);
                Reprice(slack[column], slack, isReached);
            }
            for (; column != size; column = cameFrom[column])
                rowOf[column] = rowOf[cameFrom[column]];
        }
        return [.. Enumerable.Range(0, size).Select(row => Array.IndexOf(rowOf, row))];

        int Nearest(int from, long[] slack, int[] cameFrom, bool[] isReached)
        {
            var nearest = -1;
            for (var c = 0; c < size; c++)
            {
                if (isReached[c])
                    continue;
                var cost = -gain(rowOf[from], c) - rowPrice[rowOf[from]] - columnPrice[c];
                if (cost < slack[c])
                {
                    slack[c] = cost;
                    cameFrom[c] = from;
                }
                if (nearest < 0 || slack[c] < slack[nearest])
                    nearest = c;
            }
            return nearest;
        }

        void Reprice(long step, long[] slack, bool[] isReached)
        {
            for (var c = 0; c <= size; c++)
            {
                if (isReached[c])
                {
                    rowPrice[rowOf[c]] += step;
                    columnPrice[c] -= step;
                }
                else
                {
                    slack[c] -= step;
                }
            }
        }
    }
}
