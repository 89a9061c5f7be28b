namespace SignalFlow.Dsp;

/// <summary>Scores an epoch without its mean against each class.</summary>
internal delegate void TemplateScorer(Matrix epoch, Span<double> scores);

/// <summary>The centred epochs of one class that lie at one distance from their cues.</summary>
/// <param name="Place">Which of a trial's sliding epochs they are.</param>
/// <param name="Trials">The trial of each epoch.</param>
internal sealed record Repeats(int Place, int Class, Matrix[] Epochs, int[] Trials)
{
    /// <summary>Their mean, in which only what is locked to the cue survives.</summary>
    public Matrix Template { get; } = Matrix.Mean(Epochs);
}

internal static class Calibration
{
    private const int Shuffles = 99;

    /// <summary>
    /// An orthonormal basis of the centred sines and cosines of a frequency and its harmonics, a column each.
    /// </summary>
    public static Matrix Sines(double frequency, int harmonics, int length, double rate)
    {
        var waves = Matrix
            .Of(length, 2 * harmonics, (t, k) => double.SinPi(2 * (k / 2 + 1) * frequency * t / rate + k % 2 * 0.5))
            .Centred();
        return waves * waves.Gram().Whitening();
    }

    /// <summary>
    /// Whether the trials of a class repeat a waveform of their own. If they do not, turning some upside down changes
    /// nothing on average, so the templates must be stronger than under each of many such shuffles. What all classes
    /// share, such as the response to the cue, does not count.
    /// </summary>
    public static bool IsPhaseLocked(IReadOnlyList<Repeats> calibration, int seed, CancellationToken cancellation)
    {
        var shared = calibration
            .GroupBy(repeats => repeats.Place)
            .ToDictionary(place => place.Key, place => Matrix.Mean([.. place.Select(repeats => repeats.Template)]));
        var own = calibration
            .Select(repeats =>
                (repeats.Trials, Epochs: Array.ConvertAll(repeats.Epochs, epoch => epoch - shared[repeats.Place]))
            )
            .ToList();
        var power = Matrix.Sum(own.SelectMany(repeats => repeats.Epochs).Select(epoch => epoch.Gram()));
        var (random, signs) = (
            new Random(seed),
            Enumerable.Repeat(1.0, calibration.Max(repeats => repeats.Trials.Max()) + 1).ToArray()
        );
        var observed = Strength();
        for (var shuffle = 0; shuffle < Shuffles; shuffle++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.GetItems([-1.0, 1.0], signs.AsSpan());
            if (Strength() > observed * (1 + 1e-9))
                return false;
        }
        return observed > 0;

        double Strength()
        {
            var sums = own.Select(repeats =>
                Matrix.Sum(repeats.Epochs, [.. repeats.Trials.Select(trial => signs[trial])])
            );
            return Matrix.Maximise(Matrix.Sum(sums.Select(sum => sum.Gram())), power).Ratios.FirstOrDefault();
        }
    }
}
