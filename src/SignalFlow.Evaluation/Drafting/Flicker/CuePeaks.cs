using System.Numerics.Tensors;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>The evidence that a frequency follows one cue and not the others, as a z-score.</summary>
internal sealed class CuePeaks
{
    private static readonly double[] HarmonicWeights = [1, 0.8, 0.5];

    private readonly float[][] contrasts;
    private readonly double mains;

    public CuePeaks(TrialSet set, PeakSpectra spectra, int[] trials)
    {
        Spectra = spectra;
        mains = set.Mains ?? double.NaN;
        var bins = spectra.Peaks[0].Length;
        Counts = new int[set.Cues.Count];
        contrasts = Array.ConvertAll(Counts, _ => new float[bins]);
        var total = new float[bins];
        foreach (var trial in trials)
        {
            var cue = set.Trials[trial].Cue;
            Counts[cue]++;
            TensorPrimitives.Add<float>(contrasts[cue], spectra.Peaks[trial], contrasts[cue]);
            TensorPrimitives.Add<float>(total, spectra.Peaks[trial], total);
        }
        foreach (var (sums, count) in contrasts.Zip(Counts).Where(cue => cue.Second > 0))
        {
            var others = Math.Max(1, trials.Length - count);
            var scale = 1 / MathF.Sqrt(1f / count + 0.35f / others);
            // A peak that follows other cues too, such as alpha or hum, is taken off. A dip in them earns nothing.
            for (var k = 0; k < bins; k++)
                sums[k] = scale * (sums[k] / count - Math.Max(0, (total[k] - sums[k]) / others));
        }
    }

    public PeakSpectra Spectra { get; }

    /// <summary>The trials of each cue.</summary>
    public int[] Counts { get; }

    /// <summary>Over the frequency and its harmonics.</summary>
    public double At(int cue, double frequency, int harmonics = 3)
    {
        var values = contrasts[cue];
        var sum = 0.0;
        var squares = 0.0;
        for (var h = 0; h < harmonics; h++)
        {
            var place = (h + 1) * frequency / Spectra.Step;
            if (place < 1 || place >= values.Length - 2)
                break;
            if (h > 0 && Math.Abs((h + 1) * frequency - mains) < 1)
                continue;
            sum += HarmonicWeights[h] * Between(values, place);
            squares += HarmonicWeights[h] * HarmonicWeights[h];
        }
        return squares > 0 ? sum / Math.Sqrt(squares) : 0;
    }

    /// <summary>
    /// The frequency in a range with the most evidence, or its harmonic or half where that explains it.
    /// </summary>
    public double Strongest(int cue, double low, double high)
    {
        var best = Peak(cue, low, high);
        for (var multiple = 2; multiple <= HarmonicWeights.Length && multiple * best <= high; multiple++)
        {
            var harmonic = Peak(cue, multiple * best - 0.4, multiple * best + 0.4);
            if (At(cue, harmonic, harmonics: 1) > At(cue, best))
                return harmonic;
        }
        var half = At(cue, best / 2, harmonics: 1);
        return best / 2 >= low && half > Math.Max(3, 0.4 * At(cue, best, harmonics: 1)) ? best / 2 : best;
    }

    /// <summary>Whether a peak is strong, and narrower than a rhythm of the brain's own.</summary>
    public bool IsLine(int cue, double frequency)
    {
        var aside = 1.25 / Spectra.Stretch.Length;
        var flank = Math.Max(At(cue, frequency - aside, harmonics: 1), At(cue, frequency + aside, harmonics: 1));
        // Many trials make even the tip of a rhythm certain, so each must show the peak.
        var least = Math.Max(6, 1.75 * Math.Sqrt(Counts[cue]));
        return aside < 0.5 && At(cue, frequency, harmonics: 1) > Math.Max(least, 4 * flank);
    }

    private double Peak(int cue, double low, double high)
    {
        var best = low;
        var most = double.NegativeInfinity;
        for (var frequency = low; frequency <= high; frequency += Spectra.Step / 4)
        {
            var evidence = At(cue, frequency);
            if (evidence > most)
            {
                best = frequency;
                most = evidence;
            }
        }
        return best;
    }

    // A Catmull-Rom spline, whose peaks may lie between the values.
    private static double Between(float[] values, double place)
    {
        var k = (int)place;
        var t = place - k;
        double a = values[k - 1];
        double b = values[k];
        double c = values[k + 1];
        double d = values[k + 2];
        return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    }
}
