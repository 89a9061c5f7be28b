using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>
/// Measures the level of each channel in each whole second of a segment: its standard deviation, with mains hum counted
/// at 0.3 of its amplitude. Hum differs tenfold from day to day, and graphs filter it out.
/// </summary>
internal sealed class LevelMeter
{
    private const double HumWeight = 0.3;

    /// <summary>The most samples that are held at once.</summary>
    private const int Batch = 64;

    private readonly Action<double[]> measured;
    private readonly int perSecond;
    private readonly int channels;

    // A row of ones, then a cosine and a sine for each mains frequency.
    private readonly double[] waves;
    private readonly int waveCount;
    private readonly double[] first;
    private readonly double[] batch;
    private readonly double[] part;
    private readonly double[] sums;
    private readonly double[] squares;
    private int count;

    /// <param name="measured">Is given the levels of each second, valid during the call.</param>
    public LevelMeter(SignalInfo signal, Action<double[]> measured)
    {
        this.measured = measured;
        perSecond = (int)Math.Max(8, signal.Rate);
        channels = signal.Size;
        var turns = MainsHum
            .Frequencies.Where(mains => mains < signal.Rate / 2)
            .Select(mains => 2 * mains / signal.Rate)
            .ToList();
        waves =
        [
            .. Wave(_ => 1),
            .. turns.SelectMany(turn => Wave(t => double.CosPi(turn * t)).Concat(Wave(t => double.SinPi(turn * t)))),
        ];
        waveCount = waves.Length / perSecond;
        first = new double[Batch * channels];
        batch = new double[Batch * channels];
        part = new double[waveCount * channels];
        sums = new double[waveCount * channels];
        squares = new double[channels];

        IEnumerable<double> Wave(Func<int, double> at) => Enumerable.Range(0, perSecond).Select(at);
    }

    public void Add(SignalBlock block)
    {
        if (block.StartsSegment)
            count = 0;
        for (var samples = block.Samples.Span; !samples.IsEmpty; )
        {
            if (count == 0)
                Begin(samples[..channels]);
            var held = count % Batch;
            var taken = Math.Min(samples.Length / channels, Math.Min(Batch - held, perSecond - count));
            // Differences from the first sample keep their digits under a large offset.
            TensorPrimitives.Subtract(
                samples[..(taken * channels)],
                first.AsSpan(0, taken * channels),
                batch.AsSpan(held * channels)
            );
            samples = samples[(taken * channels)..];
            count += taken;
            if (count % Batch == 0 || count == perSecond)
                Accumulate(held + taken);
            if (count == perSecond)
                Finish();
        }
    }

    private void Begin(ReadOnlySpan<double> sample)
    {
        for (var at = 0; at < first.Length; at += channels)
            sample.CopyTo(first.AsSpan(at));
        Array.Clear(sums);
        Array.Clear(squares);
    }

    private void Accumulate(int rows)
    {
        var samples = batch.AsSpan(0, rows * channels);
        var view = new MatrixView(samples, rows, channels, channels);
        MatrixProduct.Multiply(
            new MatrixView(waves.AsSpan(count - rows), waveCount, rows, perSecond),
            view,
            part,
            channels
        );
        TensorPrimitives.Add(sums, part, sums);
        TensorPrimitives.Multiply(samples, samples, samples);
        MatrixProduct.Multiply(new MatrixView(waves, 1, rows, perSecond), view, part, channels);
        TensorPrimitives.Add(squares, part.AsSpan(0, channels), squares);
    }

    private void Finish()
    {
        for (var c = 0; c < channels; c++)
        {
            var variance = squares[c] / count - Math.Pow(sums[c] / count, 2);
            var hum = 0.0;
            for (var wave = 1; wave < waveCount; wave++)
                hum += 2 * Math.Pow(sums[wave * channels + c] / count, 2);
            squares[c] = Math.Sqrt(Math.Max(0, variance - (1 - HumWeight * HumWeight) * Math.Min(hum, variance)));
        }
        count = 0;
        measured(squares);
    }
}
