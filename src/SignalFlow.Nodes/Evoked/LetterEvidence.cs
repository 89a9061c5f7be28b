using System.Numerics.Tensors;
using SignalFlow.Dsp;
using SignalFlow.Formats;

namespace SignalFlow.Nodes;

/// <summary>The log odds of one letter's flashes, summed by row and column.</summary>
internal sealed class LetterEvidence(SpellerGrid grid)
{
    // Rows come first.
    private readonly double[] sums = new double[grid.Lines];
    private readonly int[] counts = new int[grid.Lines];
    private readonly double[] lines = new double[grid.Lines];

    /// <summary>The flashes that were added.</summary>
    public int Count { get; private set; }

    /// <summary>How often the rarest row or column has flashed.</summary>
    public int Repetitions => TensorPrimitives.Min<int>(counts);

    public bool IsEven => Count == Repetitions * counts.Length;

    public int CountOf(GridLine line) => counts[PlaceOf(line)];

    public void Clear()
    {
        Array.Clear(sums);
        Array.Clear(counts);
        Count = 0;
    }

    public void Add(GridLine line, double logOdds)
    {
        sums[PlaceOf(line)] += logOdds;
        counts[PlaceOf(line)]++;
        Count++;
    }

    /// <summary>Writes each symbol's probability, taking flashes as independent, and gives the highest.</summary>
    public double Probabilities(Span<double> symbols)
    {
        // Most flashes say no, so a plain sum would favour a line that has lost some. Measured from the mean flash,
        // neither that nor a classifier's bias counts. With equal counts it changes nothing.
        var mean = TensorPrimitives.Sum<double>(sums) / Count;
        for (var l = 0; l < lines.Length; l++)
            lines[l] = sums[l] - counts[l] * mean;
        for (var s = 0; s < symbols.Length; s++)
            symbols[s] = lines[s / grid.Columns] + lines[grid.Rows + s % grid.Columns];
        LogOdds.Softmax(symbols);
        return TensorPrimitives.Max<double>(symbols);
    }

    private int PlaceOf(GridLine line) => line.IsColumn ? grid.Rows + line.Number : line.Number;
}
