namespace SignalFlow.Dsp;

/// <summary>
/// An orthonormal basis of the centred sines and cosines of each frequency and its harmonics. Immutable, so runs can
/// share it.
/// With time counted from the middle of the epoch, cosines are even and sines odd, so only half of each is kept, which
/// halves the work.
/// </summary>
internal sealed class SineReferences
{
    /// <summary>Columns are stored in panels of this many, so that a product reads memory from start to end.</summary>
    private const int Panel = 16;

    private readonly AlignedBuffer even;
    private readonly AlignedBuffer odd;

    public SineReferences(IReadOnlyList<double> frequencies, int harmonics, int length, double rate)
    {
        Frequencies = frequencies.Count;
        Harmonics = harmonics;
        Length = length;
        even = new AlignedBuffer(EvenLength * Columns);
        odd = new AlignedBuffer(OddLength * Columns);
        for (var f = 0; f < Stride; f++)
        {
            // Spare lanes repeat the last frequency, so that they converge as fast as it does.
            var step = 2 * frequencies[Math.Min(f, Frequencies - 1)] / rate;
            Store(Enumerable.Range(1, harmonics).Select(h => Cosine(h * step)), even.Span, f);
            Store(Enumerable.Range(1, harmonics).Select(h => Wave(double.SinPi, h * step, OddLength)), odd.Span, f);
        }
    }

    public int Frequencies { get; }

    public int Harmonics { get; }

    public int Length { get; }

    /// <summary>Includes the middle sample of an odd length.</summary>
    public int EvenLength => (Length + 1) / 2;

    public int OddLength => Length / 2;

    /// <summary>The columns from one harmonic to the next; frequencies are neighbours, one per lane.</summary>
    public int Stride => (Frequencies + 3) / 4 * 4;

    public int Columns => Harmonics * Stride;

    /// <summary>
    /// Adds the products of some rows of an epoch's even and odd parts with the same rows of the cosines and sines.
    /// </summary>
    /// <param name="products">For each channel, the columns of the cosines and then those of the sines.</param>
    public void AddProducts(
        MatrixView evenPart,
        MatrixView oddPart,
        int firstRow,
        Span<double> products,
        VectorWidth width
    )
    {
        AddProducts(evenPart, even.Span, firstRow, products, width);
        AddProducts(oddPart, odd.Span, firstRow, products[Columns..], width);
    }

    private void AddProducts(
        MatrixView part,
        Span<double> waves,
        int firstRow,
        Span<double> products,
        VectorWidth width
    )
    {
        var length = waves.Length / Columns;
        for (var column = 0; column < Columns; column += Panel)
        {
            var count = Math.Min(Panel, Columns - column);
            var panel = new MatrixView(waves[(column * length + firstRow * count)..], part.Rows, count, count);
            MatrixProduct.Add(part.Transposed, panel, products[column..], 2 * Columns, width);
        }
    }

    private double[] Wave(Func<double, double> wave, double step, int count)
    {
        var values = new double[count];
        for (var t = 0; t < count; t++)
            values[t] = wave(step * (t - (Length - 1) / 2.0));
        return values;
    }

    private double[] Cosine(double step)
    {
        var whole = Wave(double.CosPi, step, Length);
        var sum = 0.0;
        foreach (var value in whole)
            sum += value;
        var half = new double[EvenLength];
        // Every other value stands for two samples, and the middle one for itself alone.
        for (var t = 0; t < half.Length; t++)
            half[t] = (whole[t] - sum / Length) * (t < OddLength ? 1 : Math.Sqrt(0.5));
        return half;
    }

    // Gram-Schmidt, run twice because harmonics of a short epoch are nearly parallel. What adds nothing new becomes
    // zero.
    private void Store(IEnumerable<double[]> waves, Span<double> target, int frequency)
    {
        var basis = new List<double[]>();
        foreach (var wave in waves)
        {
            foreach (var earlier in basis.Concat(basis))
            {
                var shared = Dot(wave, earlier);
                for (var t = 0; t < wave.Length; t++)
                    wave[t] -= shared * earlier[t];
            }
            var norm = Math.Sqrt(Dot(wave, wave));
            var column = basis.Count * Stride + frequency;
            var first = column / Panel * Panel;
            var panel = target[(first * wave.Length)..];
            var count = Math.Min(Panel, Columns - first);
            for (var t = 0; t < wave.Length; t++)
                panel[t * count + column - first] = wave[t] = norm > 1e-10 * Math.Sqrt(Length) ? wave[t] / norm : 0;
            basis.Add(wave);
        }
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var t = 0; t < a.Length; t++)
            sum += a[t] * b[t];
        return sum;
    }
}
