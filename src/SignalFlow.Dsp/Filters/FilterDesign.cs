using System.Numerics;

namespace SignalFlow.Dsp;

/// <summary>
/// (1 + B1/z + B2/z²) / (1 + A1/z + A2/z²). The filter holds the gain, which saves a multiplication per section.
/// </summary>
internal readonly record struct Section(double B1, double B2, double A1, double A2)
{
    public Complex Response(Complex z) => (z * z + B1 * z + B2) / (z * z + A1 * z + A2);
}

/// <summary>An IIR filter as second-order sections.</summary>
/// <param name="PassesDc">Every design here has a gain of exactly 1 or 0 at 0 Hz.</param>
internal sealed record FilterDesign(IReadOnlyList<Section> Sections, double Gain, bool PassesDc)
{
    /// <summary>The number of poles.</summary>
    public int Order => Sections.Sum(section => section.A2 == 0 && section.B2 == 0 ? 1 : 2);

    /// <summary>
    /// A Butterworth filter by the bilinear transform: a high-pass with <paramref name="low"/> alone, a low-pass with
    /// <paramref name="high"/> alone.
    /// As in SciPy, a band filter has twice <paramref name="order"/> poles.
    /// </summary>
    public static FilterDesign Butterworth(int order, double? low, double? high, bool stop, double rate)
    {
        // The analogue prototype's poles on and above the real axis; the rest are their conjugates.
        var poles = Enumerable
            .Range(0, order / 2)
            .Select(k => Complex.FromPolarCoordinates(1, Math.PI * (0.5 + (2 * k + 1) / (2.0 * order))))
            .Reverse()
            .ToList();
        var isOdd = order % 2 == 1;
        return (low, high) switch
        {
            ({ } from, { } to) => Band(poles, isOdd, Warp(from), Warp(to), stop),
            ({ } from, null) => Edge(poles, isOdd, Warp(from), isLowPass: false),
            (null, { } to) => Edge(poles, isOdd, Warp(to), isLowPass: true),
            _ => throw new ArgumentException("A filter needs a cutoff.", nameof(low)),
        };

        double Warp(double frequency) => Math.Tan(Math.PI * frequency / rate);
    }

    /// <summary>
    /// Second-order notches (Orfanidis 1996, section 11.3), each <c>frequency / quality</c> wide at -3 dB.
    /// </summary>
    public static FilterDesign Notch(IEnumerable<double> frequencies, double quality, double rate) =>
        WithUnitGainAt(
            1,
            passesDc: true,
            frequencies.Select(frequency =>
            {
                var angle = 2 * Math.PI * frequency / rate;
                var gain = 1 / (1 + Math.Tan(angle / quality / 2));
                return new Section(-2 * Math.Cos(angle), 1, -2 * gain * Math.Cos(angle), 2 * gain - 1);
            })
        );

    // The prototype's poles lie on the unit circle, so the low-pass and the high-pass share theirs and differ only in
    // their zeros.
    private static FilterDesign Edge(List<Complex> poles, bool isOdd, double cutoff, bool isLowPass)
    {
        var sign = isLowPass ? 1 : -1;
        var sections = poles
            .Select(pole => FromPoles(2 * sign, 1, cutoff * pole, Complex.Conjugate(cutoff * pole)))
            .ToList();
        if (isOdd)
            sections.Insert(0, new Section(sign, 0, -Bilinear(-cutoff).Real, 0));
        return WithUnitGainAt(sign, isLowPass, sections);
    }

    private static FilterDesign Band(List<Complex> poles, bool isOdd, double low, double high, bool stop)
    {
        var centre = Bilinear(new Complex(0, Math.Sqrt(low * high)));
        var (b1, b2) = stop ? (-2 * centre.Real, 1.0) : (0.0, -1.0);
        var sections = new List<Section>();
        if (isOdd)
        {
            var (first, second) = Split(-1);
            sections.Add(FromPoles(b1, b2, first, second));
        }
        foreach (var (first, second) in poles.Select(Split))
        {
            sections.Add(FromPoles(b1, b2, first, Complex.Conjugate(first)));
            sections.Add(FromPoles(b1, b2, second, Complex.Conjugate(second)));
        }
        return WithUnitGainAt(stop ? 1 : centre, stop, sections);

        (Complex, Complex) Split(Complex pole)
        {
            var middle = pole * (high - low) / 2;
            var spread = Complex.Sqrt(middle * middle - low * high);
            return (middle + spread, middle - spread);
        }
    }

    private static Complex Bilinear(Complex s) => (1 + s) / (1 - s);

    private static Section FromPoles(double b1, double b2, Complex first, Complex second) =>
        new(b1, b2, -(Bilinear(first) + Bilinear(second)).Real, (Bilinear(first) * Bilinear(second)).Real);

    private static FilterDesign WithUnitGainAt(Complex z, bool passesDc, IEnumerable<Section> sections)
    {
        Section[] all = [.. sections];
        return new FilterDesign(
            all,
            all.Aggregate(1.0, (gain, section) => gain / section.Response(z).Magnitude),
            passesDc
        );
    }
}
