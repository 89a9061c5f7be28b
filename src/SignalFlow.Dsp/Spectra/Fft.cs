using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// A complex Fourier transform of any length, one channel per lane. EEG windows are rarely a power of two long, which
/// is all that FftFlat takes, and MathNet is thirty times slower than SciPy. Lengths with a large prime factor go
/// through Bluestein's convolution.
/// </summary>
internal sealed unsafe class Fft
{
    private readonly int length;
    private readonly MixedRadixFft inner;
    private readonly Complex[]? chirp;
    private readonly Complex[] response = [];

    public Fft(int length)
    {
        this.length = length;
        var isDirect = MixedRadixFft.Suits(length);
        inner = new MixedRadixFft(isDirect ? length : (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length - 1)));
        Places = isDirect ? inner.Places : [.. Enumerable.Range(0, length)];
        BufferLength = isDirect ? length : 2 * inner.Places.Length;
        if (isDirect)
            return;

        var size = inner.Places.Length;
        chirp =
        [
            .. Enumerable.Range(0, length).Select(k => MixedRadixFft.Root((long)k * k % (2L * length), 2L * length)),
        ];
        response = new Complex[size];
        for (var k = 0; k < length; k++)
            response[inner.Places[k]] = response[inner.Places[(size - k) % size]] = Complex.Conjugate(chirp[k]) / size;
        fixed (Complex* values = response)
            inner.Run((ComplexLanes<Lanes1>*)values);
    }

    /// <summary>
    /// Where each input must be put before <see cref="Run"/>. The output is in order, from the start of the buffer.
    /// </summary>
    public int[] Places { get; }

    /// <summary>The complex numbers per lane that <see cref="Run"/> needs room for.</summary>
    public int BufferLength { get; }

    [MethodImpl(Simd.Hot)]
    public void Run<T>(ComplexLanes<T>* data)
        where T : unmanaged, ILanes<T>
    {
        if (chirp is null)
        {
            inner.Run(data);
            return;
        }
        var places = inner.Places;
        var work = data + places.Length;
        for (var k = 0; k < places.Length; k++)
            work[places[k]] = k < length ? data[k] * chirp[k] : default;
        inner.Run(work);
        // The inverse transform is the forward one between two conjugations.
        for (var k = 0; k < places.Length; k++)
            data[places[k]] = (work[k] * response[k]).Conjugate();
        inner.Run(data);
        for (var k = 0; k < length; k++)
            data[k] = data[k].Conjugate() * chirp[k];
    }
}
