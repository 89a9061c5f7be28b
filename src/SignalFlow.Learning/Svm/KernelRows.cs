namespace SignalFlow.Learning;

/// <summary>Where the solver gets the kernel matrix of a two-class problem.</summary>
internal interface IKernelRows
{
    double Diagonal(int index);

    /// <summary>Writes the kernel of one point with every point.</summary>
    void Fill(int index, Span<double> row);
}

/// <summary>Kernel rows worked out from the features of the points.</summary>
internal sealed class FeatureKernelRows(Kernel kernel, double[] points, int width) : IKernelRows
{
    private readonly PackedRows packed = new(points, width);

    public double Diagonal(int index) => kernel.OfItself(points.Row(index, width));

    public void Fill(int index, Span<double> row) => kernel.Evaluate(packed, points.Row(index, width), row);
}
