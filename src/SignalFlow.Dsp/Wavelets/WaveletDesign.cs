using System.Numerics;
using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// Scaling filters, worked out as in chapters 6 and 8 of Daubechies, Ten Lectures on Wavelets (1992).
/// </summary>
internal static class WaveletDesign
{
    // A symlet has a Daubechies filter's zeros, some reflected in the unit circle. "Least asymmetric" has no one
    // definition, so these are the customary choices for orders 2 to 20: bit i reflects the i-th zero, in the order of
    // the roots' real parts.
    private static readonly int[] SymletReflections =
    [
        0,
        0,
        2,
        1,
        5,
        1,
        10,
        6,
        21,
        6,
        21,
        28,
        44,
        28,
        89,
        142,
        333,
        116,
        357,
    ];

    private static readonly double[] CosineSquared = [0.25, 0.5, 0.25];
    private static readonly double[] SineSquared = [-0.25, 0.5, -0.25];

    public static double[] Daubechies(int order) => Factorise(order, 0);

    public static double[] Symlet(int order) => Factorise(order, SymletReflections[order - 2]);

    /// <summary>
    /// The interpolating filter has the vanishing moments. Newton's method adds the multiples of (cos² sin²)^order that
    /// make it orthogonal.
    /// </summary>
    public static double[] Coiflet(int order)
    {
        var (filter, free) = (new double[6 * order], 2 * order);
        var term = Enumerable.Repeat(CosineSquared, order).Aggregate(Convolve);
        foreach (var (k, weight) in Binomials(order).Index())
        {
            AddScaled(filter.AsSpan(order - k), weight, term);
            term = Convolve(term, SineSquared);
        }

        var (solver, change) = (new LeastSquares(free, free), new double[free]);
        for (var step = 0; step < 30; step++)
        {
            // The moments imply orthogonality at the shorter shifts.
            for (var row = 0; row < free; row++)
            {
                var shift = 2 * (order + row);
                solver.Target[row] = Overlap(filter, filter, shift);
                for (var j = 0; j < free; j++)
                    solver.Column(j)[row] = Overlap(term, filter, j + shift) + Overlap(term, filter, j - shift);
            }
            solver.Solve(change);
            for (var j = 0; j < free; j++)
                AddScaled(filter.AsSpan(j), -change[j], term);
        }
        return Normalised(filter);
    }

    private static double[] Factorise(int order, int reflections)
    {
        double[] filter = [1];
        foreach (
            var (index, root) in Roots(Binomials(order))
                .Where(root => root.Imaginary > -1e-9)
                .OrderBy(root => root.Real)
                .Index()
        )
        {
            var zero = 1 - 2 * root + 2 * Complex.Sqrt(root * root - root);
            if (zero.Magnitude > 1 != ((reflections >> index & 1) == 1))
                zero = 1 / zero;
            filter = Convolve(
                filter,
                root.Imaginary < 1e-9 ? [1, -zero.Real] : [1, -2 * zero.Real, (zero * Complex.Conjugate(zero)).Real]
            );
        }
        return Normalised(Enumerable.Repeat<double[]>([1, 1], order).Aggregate(filter, Convolve));
    }

    // C(order - 1 + k, k): the coefficients of Daubechies' polynomial, lowest first.
    private static double[] Binomials(int order)
    {
        var values = new double[order];
        for (var k = 0; k < order; k++)
            values[k] = k == 0 ? 1 : values[k - 1] * (order - 1 + k) / k;
        return values;
    }

    // Durand and Kerner's iteration.
    private static Complex[] Roots(double[] polynomial)
    {
        Complex[] roots =
        [
            .. Enumerable
                .Range(0, polynomial.Length - 1)
                .Select(k => Complex.FromPolarCoordinates(0.5, 0.4 + Math.Tau * k / (polynomial.Length - 1))),
        ];
        for (var step = 0; step < 100; step++)
        {
            for (var i = 0; i < roots.Length; i++)
            {
                Complex value = polynomial[^1],
                    others = polynomial[^1];
                for (var k = roots.Length - 1; k >= 0; k--)
                    (value, others) = (
                        value * roots[i] + polynomial[k],
                        k == i ? others : others * (roots[i] - roots[k])
                    );
                roots[i] -= value / others;
            }
        }
        return roots;
    }

    private static double Overlap(double[] a, double[] b, int shift) =>
        a.Select((value, k) => value * b.ElementAtOrDefault(k + shift)).Sum();

    private static void AddScaled(Span<double> sum, double factor, double[] x) =>
        TensorPrimitives.MultiplyAdd(x, factor, sum[..x.Length], sum);

    private static double[] Convolve(double[] a, double[] b)
    {
        var product = new double[a.Length + b.Length - 1];
        for (var k = 0; k < b.Length; k++)
            AddScaled(product.AsSpan(k), b[k], a);
        return product;
    }

    private static double[] Normalised(double[] filter) =>
        Array.ConvertAll(filter, tap => tap * Math.Sqrt(2) / filter.Sum());
}
