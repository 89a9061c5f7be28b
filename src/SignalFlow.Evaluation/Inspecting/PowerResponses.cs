using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace SignalFlow.Evaluation;

/// <summary>
/// Finds the channel and frequency whose power after a marker differs most from its mean over all of the signal, and
/// takes the times at which that change is half its size.
/// </summary>
internal sealed class PowerResponses(CueAverages averages, int[] channels)
{
    /// <summary>The chance that noise gives a response, over all that is searched.</summary>
    public const double FalseAlarms = 0.005;

    private const int FewestCues = 3;

    /// <summary>Frames are averaged over two seconds, or over all that a shorter trial has.</summary>
    private const int Span = 2 * Spectrogram.FramesPerSecond;

    /// <summary>What comes later may belong to the next trial.</summary>
    private const double LatestSeconds = 4.5;

    private readonly Spectrogram spectrogram = averages.Spectrogram;
    private readonly int width = averages.Signal.Size;

    public Response? Find(ClassAverage average)
    {
        var power = average.Power;
        var enough = Math.Max(FewestCues, average.Cues / 2);
        int[] seen = [.. Enumerable.Range(0, power.Rows).Where(row => power.Count(row) >= enough)];
        int[] searched = [.. seen.Where(row => averages.PowerTime(row) is > 0 and <= LatestSeconds)];
        if (searched.Length == 0 || channels.Length == 0)
            return null;
        var (cell, rows, strength) = Strongest(power, searched);
        var tests = (double)averages.Classes.Count * channels.Length * spectrogram.Bins * searched.Length;
        // Variances that come from a few cues are uncertain.
        var threshold = -Normal.InvCDF(0, 1, FalseAlarms / 2 / tests) * (1 + 0.5 / average.Cues);
        if (!(Math.Abs(strength) > threshold))
            return null;

        List<(double Time, double Value)> course =
        [
            .. seen.Select(row => (averages.PowerTime(row), Change(row, cell))),
        ];
        var sign = Math.Sign(strength);
        var peak = Array.IndexOf(seen, rows.MaxBy(row => sign * Change(row, cell)));
        // The mean over all of the signal includes the response, so the course's other extreme is the level of rest.
        var rest = Math.Min(0, course.Select(point => sign * point.Value).Order().ElementAt(course.Count / 8));
        var half = (rows.Average(row => sign * Change(row, cell)) + rest) / 2;
        List<(double Time, double Value)> above = course.ConvertAll(point => (point.Time, sign * point.Value - half));
        var first = cell - cell % width;
        return new Response(average.Text, cell % width)
        {
            Frequency = spectrogram.Frequency(cell / width),
            IsPositive = sign > 0,
            Start = Crossing(above, peak, -1),
            End = Crossing(above, peak, 1),
            Strength = Math.Abs(strength),
            Course = course,
            Map = [.. Enumerable.Range(first, width).Select(each => rows.Average(row => Change(row, each)))],
        };

        double Change(int row, int of) => 100 * (Math.Pow(power.Mean(row, of) / spectrogram.Usual(of), 2) - 1);
    }

    /// <summary>Where a course falls below zero for more than a moment, going one way from its peak.</summary>
    private static double? Crossing(List<(double Time, double Value)> course, int peak, int step)
    {
        const int Lasting = 3;
        for (var at = peak + step; at >= 0 && at < course.Count; at += step)
        {
            var ahead = Enumerable.Range(0, Lasting).Select(k => Math.Clamp(at + k * step, 0, course.Count - 1));
            if (ahead.Any(place => course[place].Value >= 0))
                continue;
            var (inside, outside) = (course[at - step], course[at]);
            return double.Lerp(inside.Time, outside.Time, inside.Value / (inside.Value - outside.Value));
        }
        return null;
    }

    private (int Cell, int[] Rows, double Strength) Strongest(Moments power, int[] searched)
    {
        var span = Math.Min(Span, searched.Length);
        // Frames a second apart share no sample.
        var independent = Math.Sqrt(Math.Max(1, (double)span / Spectrogram.FramesPerSecond));
        var scores = new double[searched.Length];
        var best = (Cell: 0, First: 0, Strength: 0.0);
        foreach (
            var cell in Enumerable.Range(0, spectrogram.Bins).SelectMany(bin => channels.Select(c => bin * width + c))
        )
        {
            foreach (var (place, row) in searched.Index())
            {
                // An artefact in one trial raises the variance between trials as much as their mean.
                var variance = Math.Max(power.Variance(row, cell), spectrogram.Scatter(cell));
                scores[place] =
                    (power.Mean(row, cell) - spectrogram.Usual(cell)) / Math.Sqrt(variance / power.Count(row));
            }
            for (var first = 0; first + span <= scores.Length; first++)
            {
                var strength = independent * TensorPrimitives.Average<double>(scores.AsSpan(first, span));
                if (double.IsFinite(strength) && Math.Abs(strength) > Math.Abs(best.Strength))
                    best = (cell, first, strength);
            }
        }
        return (best.Cell, searched[best.First..(best.First + span)], best.Strength);
    }
}
