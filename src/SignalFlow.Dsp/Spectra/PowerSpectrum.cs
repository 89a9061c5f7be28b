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
    private readonly VectorWidth width;
    private readonly Fft fft;
    private readonly Complex[] roots;
    private readonly AlignedBuffer buffer;

    /// <param name="taper">A weight per sample, which also sets the length.</param>
    public PowerSpectrum(double[] taper, int channels, bool removeMean, VectorWidth width = VectorWidth.Best)
    {
        (this.taper, this.channels, this.removeMean, this.width) = (taper, channels, removeMean, width);
        // An even number of real samples is transformed as half as many complex ones.
        fft = new Fft(taper.Length % 2 == 0 ? taper.Length / 2 : taper.Length);
        roots = [.. Enumerable.Range(0, taper.Length / 4 + 1).Select(k => MixedRadixFft.Root(k, taper.Length))];
        buffer = new AlignedBuffer(2 * fft.BufferLength * Math.Min(channels, Simd.MaxLanes));
    }

    public int Bins => taper.Length / 2 + 1;

    /// <summary>The periodic Hann window.</summary>
    public static double[] Hann(int length) =>
        [.. Enumerable.Range(0, length).Select(t => 0.5 - 0.5 * double.CosPi(2.0 * t / length))];

    /// <summary>Writes <see cref="Bins"/> rows of channels.</summary>
    public void Compute(ReadOnlySpan<double> epoch, Span<double> power)
    {
        Simd.Require(epoch.Length == taper.Length * channels && power.Length == Bins * channels);
        fixed (
            double* source = epoch,
                target = power,
                work = buffer.Span
        )
        {
            var kernel = new Kernel(this, source, target, work);
            Simd.Across(ref kernel, channels, width);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Load<T>(double* source, ComplexLanes<T>* data)
        where T : unmanaged, ILanes<T>
    {
        var (weights, places, step) = (taper, fft.Places, (nint)channels);
        // The mean is taken from the first sample, so that a flat channel comes out as exact zeros.
        T first = removeMean ? T.Load(source) : default,
            mean = default;
        for (var t = 0; t < weights.Length && removeMean; t++)
            mean += T.Load(source + t * step) - first;
        mean /= T.All(weights.Length);

        if (places.Length == weights.Length)
        {
            for (var t = 0; t < places.Length; t++, source += step)
                data[places[t]] = new((T.Load(source) - first - mean) * T.All(weights[t]), default);
            return;
        }
        for (var k = 0; k < places.Length; k++, source += 2 * step)
            data[places[k]] = new(
                (T.Load(source) - first - mean) * T.All(weights[2 * k]),
                (T.Load(source + step) - first - mean) * T.All(weights[2 * k + 1])
            );
    }

    [MethodImpl(Simd.Hot)]
    private void Store<T>(ComplexLanes<T>* data, double* target)
        where T : unmanaged, ILanes<T>
    {
        nint half = taper.Length / 2,
            step = channels;
        if (taper.Length % 2 == 1)
        {
            for (nint k = 0; k <= half; k++)
                T.Store(data[k].Power(), target + k * step);
            return;
        }
        // Separates the transforms of the even and the odd samples, and combines them into bins k and half - k.
        for (var k = 0; k < roots.Length; k++)
        {
            ComplexLanes<T> a = data[k],
                b = data[k == 0 ? 0 : half - k].Conjugate();
            (a + b).Spread((a - b) * roots[k], out var low, out var high);
            T.Store(low.Power() * T.All(0.25), target + k * step);
            T.Store(high.Power() * T.All(0.25), target + (half - k) * step);
        }
    }

    private readonly struct Kernel(PowerSpectrum spectrum, double* source, double* target, double* work) : IColumnKernel
    {
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var data = (ComplexLanes<T>*)work;
            for (var c = start; c < end; c += T.Count)
            {
                spectrum.Load(source + c, data);
                spectrum.fft.Run(data);
                spectrum.Store(data, target + c);
            }
        }
    }
}
