namespace SignalFlow.Dsp;

/// <summary>
/// Interpolates over the scalp with spherical splines of order 4 (Perrin, Pernier, Bertrand and Echallier 1989).
/// </summary>
internal sealed class SphericalSpline
{
    private const int Order = 4;
    private const int Terms = 50;

    /// <summary>Keeps electrodes that are close together from getting huge weights of opposite sign.</summary>
    private const double Smoothing = 1e-5;

    private static readonly double[] Coefficients =
    [
        .. Enumerable.Range(1, Terms).Select(n => (2 * n + 1) / Math.Pow(n * (n + 1), Order) / (4 * Math.PI)),
    ];

    private readonly ScalpPoint[] known;
    private readonly Matrix inverse;
    private readonly double[] ofConstant;

    /// <param name="known">Where the values are known, from the centre of the head.</param>
    public SphericalSpline(IEnumerable<ScalpPoint> known)
    {
        ScalpPoint[] points = [.. known.Select(point => point.Unit)];
        this.known = points;
        inverse = Matrix
            .Of(points.Length, points.Length, (a, b) => Kernel(points[a].Dot(points[b])) + (a == b ? Smoothing : 0))
            .Apply(value => 1 / value);
        ofConstant = (inverse * Matrix.Of(points.Length, 1, (_, _) => 1)).Values;
    }

    /// <summary>How much each known value counts at a point. They add up to 1.</summary>
    public double[] WeightsAt(ScalpPoint point)
    {
        var unit = point.Unit;
        var weights = (inverse * Matrix.Of(known.Length, 1, (k, _) => Kernel(known[k].Dot(unit)))).Values;
        var constant = (1 - weights.Sum()) / ofConstant.Sum();
        return [.. weights.Zip(ofConstant, (weight, share) => weight + constant * share)];
    }

    // A series of Legendre polynomials, by Bonnet's recursion.
    private static double Kernel(double cosine)
    {
        var before = 1.0;
        var legendre = cosine;
        var sum = 0.0;
        for (var n = 1; n <= Terms; n++)
        {
            sum += Coefficients[n - 1] * legendre;
            var next = ((2 * n + 1) * cosine * legendre - n * before) / (n + 1);
            before = legendre;
            legendre = next;
        }
        return sum;
    }
}
