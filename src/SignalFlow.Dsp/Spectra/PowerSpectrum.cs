using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The squared magnitude of the Fourier transform of each interleaved channel, unscaled, from 0 Hz to Nyquist.
/// </summary>
internal sealed unsafe class PowerSpectrum
{
    private readonly double[] taper;
    private readonly int channels;
    private readonly bool removeMean;
    private readonly bool isTapered;
    private readonly int binsWithMean;
    private readonly VectorWidth width;
    private readonly Fft fft;
    private readonly Complex[] roots;
    private readonly AlignedBuffer buffer;
    private readonly AlignedBuffer sums;

    /// <param name="taper">A weight per sample, which also sets the length.</param>
    public PowerSpectrum(double[] taper, int channels, bool removeMean, VectorWidth width = VectorWidth.Best)
    {
        this.taper = taper;
        this.channels = channels;
        this.removeMean = removeMean;
        this.width = width;
        isTapered = taper.AsSpan().ContainsAnyExcept(1.0);
        binsWithMean = removeMean ? BinsOfConstant() : 0;
        // An even number of real samples is transformed as half as many complex ones.
        fft = new Fft(taper.Length % 2 == 0 ? taper.Length / 2 : taper.Length);
        roots = [.. Enumerable.Range(0, taper.Length / 4 + 1).Select(k => MixedRadixFft.Root(k, taper.Length))];
        buffer = new AlignedBuffer(2 * (fft.BufferLength + 1) * Math.Min(channels, Simd.MaxLanes));
        sums = new AlignedBuffer(channels);
    }

    public int Bins => taper.Length / 2 + 1;

    /// <summary>The periodic Hann window.</summary>
    public static double[] Hann(int length) =>
        [.. Enumerable.Range(0, length).Select(t => 0.5 - 0.5 * double.CosPi(2.0 * t / length))];

    /// <summary>Writes <see cref="Bins"/> rows of channels.</summary>
    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> epoch, Span<double> power)
    {
        Simd.Require(power.Length == Bins * channels);
        Compute(epoch, 0, 1, add: false, power);
    }

    /// <summary>
    /// Writes or adds a scaled row of channels per bin, from <paramref name="firstBin"/> on, for as many bins as there
    /// is room.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> epoch, int firstBin, double scale, bool add, Span<double> power)
    {
        var count = power.Length / channels;
        Simd.Require(epoch.Length == taper.Length * channels && firstBin >= 0 && firstBin + count <= Bins);
        fixed (
            double* source = epoch,
                weights = taper,
                target = power,
                work = buffer.Span,
                totals = sums.Span
        )
        {
            var kernel = new Kernel(
                this,
                source,
                weights,
                totals,
                work,
                new Band(target, channels, firstBin, count, scale, add)
            );
            Simd.Across(ref kernel, channels, width);
        }
    }

    /// <summary>
    /// How many of the lowest bins a constant can show in. Those above need no pass to find the mean.
    /// </summary>
    private int BinsOfConstant()
    {
        if (!isTapered)
            return 1;
        return taper.AsSpan().SequenceEqual(Hann(taper.Length)) ? 2 : taper.Length;
    }

    /// <summary>
    /// Separates the transforms of the even and the odd samples, and combines them two bins at a time.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private void StorePairs<T>(ComplexLanes<T>* data, in Band output, int channel)
        where T : unmanaged, ILanes<T>
    {
        var band = output;
        var scale = T.All(0.25 * band.Scale);
        nint half = taper.Length / 2;
        var top = band.Last;
        var first = Math.Min(band.First, half - top);
        var last = Math.Min(half / 2, Math.Min(top, half - band.First));
        // The transform repeats, so its first point is also the partner of itself.
        data[half] = data[0];
        var lower = band.Place(first, channel);
        var upper = band.Place(half - first, channel);
        fixed (Complex* w = roots)
        {
            for (nint k = first, mirror = half - first; k <= last; k++, mirror--)
            {
                var a = data[k];
                var b = data[mirror];
                var even = new ComplexLanes<T>(a.Real + b.Real, a.Imaginary - b.Imaginary);
                var odd = new ComplexLanes<T>(a.Real - b.Real, a.Imaginary + b.Imaginary);
                even.Spread(odd * w[k], out var low, out var high);
                if (k >= band.First)
                    band.Put(lower, low.Power() * scale);
                if (mirror <= top && mirror != k)
                    band.Put(upper, high.Power() * scale);
                lower += band.Step;
                upper -= band.Step;
            }
        }
    }

    private readonly struct Kernel(
        PowerSpectrum spectrum,
        double* source,
        double* taper,
        double* sums,
        double* work,
        Band band
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var data = (ComplexLanes<T>*)work;
            var length = spectrum.taper.Length;
            var needsMean = band.First < spectrum.binsWithMean;
            if (needsMean)
                Sum<T>(start, end);
            for (var c = start; c < end; c += T.Count)
            {
                var first = spectrum.removeMean ? T.Load(source + c) : default;
                var mean = needsMean ? T.Load(sums + c) / T.All(length) : default;
                var samples = new Samples<T>(source + c, spectrum.channels, taper, first, mean);
                if (length % 2 == 0)
                {
                    if (spectrum.isTapered || needsMean)
                        spectrum.fft.Run(new Pairs<T>(samples), data);
                    else
                        spectrum.fft.Run(new PlainPairs<T>(source + c, spectrum.channels, first), data);
                    spectrum.StorePairs(data, band, c);
                    continue;
                }
                spectrum.fft.Run(samples, data);
                for (var k = band.First; k <= band.Last; k++)
                    band.Put(band.Place(k, c), data[k].Power() * T.All(band.Scale));
            }
        }

        // Sums are taken from the first sample, so that a flat channel comes out as exact zeros. Whole rows are read,
        // in the order of memory.
        [MethodImpl(Simd.Hot)]
        private void Sum<T>(nint start, nint end)
            where T : unmanaged, ILanes<T>
        {
            nint step = spectrum.channels;
            double* top = source,
                totals = sums,
                row = source,
                stop = source + spectrum.taper.Length * step;
            for (var c = start; c < end; c += T.Count)
                T.Store(default, totals + c);
            for (; row + 4 * step <= stop; row += 4 * step)
            {
                for (var c = start; c < end; c += T.Count)
                {
                    var first = T.Load(top + c);
                    var x = row + c;
                    var upper = (T.Load(x) - first) + (T.Load(x + step) - first);
                    var lower = (T.Load(x + 2 * step) - first) + (T.Load(x + 3 * step) - first);
                    T.Store(T.Load(totals + c) + (upper + lower), totals + c);
                }
            }
            for (; row < stop; row += step)
            {
                for (var c = start; c < end; c += T.Count)
                    T.Store(T.Load(totals + c) + (T.Load(row + c) - T.Load(top + c)), totals + c);
            }
        }
    }

    /// <summary>The bins that are wanted, and where they go.</summary>
    private readonly struct Band(double* target, nint channels, nint first, nint count, double scale, bool add)
    {
        public nint First => first;

        public nint Last => first + count - 1;

        public double Scale => scale;

        public nint Step => channels;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double* Place(nint bin, nint channel) => target + (bin - first) * channels + channel;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put<T>(double* place, T power)
            where T : unmanaged, ILanes<T>
        {
            if (add)
                power += T.Load(place);
            T.Store(power, place);
        }
    }

    private readonly struct Samples<T>(double* source, nint step, double* taper, T first, T mean) : IPoints<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Tapered(nint t) => (T.Load(source + t * step) - first - mean) * T.All(taper[t]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexLanes<T> At(nint index) => new(Tapered(index), default);
    }

    private readonly struct PlainPairs<T>(double* source, nint step, T first) : IPoints<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexLanes<T> At(nint index)
        {
            var even = source + 2 * index * step;
            return new(T.Load(even) - first, T.Load(even + step) - first);
        }
    }

    private readonly struct Pairs<T>(Samples<T> samples) : IPoints<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexLanes<T> At(nint index) => new(samples.Tapered(2 * index), samples.Tapered(2 * index + 1));
    }
}
