using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace SignalFlow.Evaluation;

/// <summary>
/// Finds the channel and frequency whose power changes most after a marker, and the times at which that change is half
/// its size. It looks first for a narrow peak that the other markers lack, as flicker gives, and then for any change
/// from the mean over all of the signal.
/// </summary>
internal sealed class PowerResponses(CueAverages averages, int[] channels)
{
    /// <summary>The chance that noise gives a response in one of the searches.</summary>
    public const double FalseAlarms = 0.005;

    public const int FewestCues = 3;

    /// <summary>Frames are averaged over two seconds, or over all that a shorter trial has.</summary>
    private const int Span = 2 * Spectrogram.FramesPerSecond;

    /// <summary>What comes later may belong to the next trial.</summary>
    private const double LatestSeconds = 4.5;

    /// <summary>Of <see cref="TrialSpectrum.Prominence"/> in noise. A few cues may agree better by chance.</summary>
    private const double NoiseVariance = 0.25;

    private readonly Spectrogram spectrogram = averages.Spectrogram;
    private readonly IReadOnlyList<ClassAverage> classes = averages.Classes;
    private readonly int[] columns = averages.View.Columns(channels);
    private readonly int width = averages.View.Width;

    public Response? Find(ClassAverage average)
    {
        var enough = Math.Max(FewestCues, average.Cues / 2);
        int[] seen = [.. Enumerable.Range(0, average.Power.Rows).Where(row => average.Power.Count(row) >= enough)];
        int[] searched = [.. seen.Where(row => averages.PowerTime(row) is > 0 and <= LatestSeconds)];
        if (searched.Length == 0 || channels.Length == 0)
            return null;
        if (NarrowPeak(average) is { } peak)
            return Describe(average, peak, seen, searched);
        var change = AnyChange(average, searched) is { } found ? Describe(average, found, seen, searched) : null;
        // What neither starts nor ends may be a slow drift, where the classes were recorded one after another.
        return change is { Start: null, End: null } ? null : change;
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
            var inside = course[at - step];
            return double.Lerp(inside.Time, course[at].Time, inside.Value / (inside.Value - course[at].Value));
        }
        return null;
    }

    /// <summary>The place and the mean of the span of values whose mean is highest.</summary>
    private static (int First, double Mean) BestSpan(ReadOnlySpan<double> values)
    {
        var span = Math.Min(Span, values.Length);
        var best = (First: 0, Mean: double.NegativeInfinity);
        for (var first = 0; first + span <= values.Length; first++)
        {
            var mean = TensorPrimitives.Average(values.Slice(first, span));
            if (mean > best.Mean)
                best = (first, mean);
        }
        return best;
    }

    // Variances that come from a few cues are uncertain.
    private Finding? Clearest(IEnumerable<Finding> findings, double testsPerColumn, long cues)
    {
        var tests = testsPerColumn * classes.Count * columns.Length;
        var threshold = -Normal.InvCDF(0, 1, FalseAlarms / tests) * (1 + 0.5 / cues);
        return findings
            .Where(each => each.Strength > threshold && double.IsFinite(each.Strength))
            .MaxBy(each => each.Strength);
    }

    private Finding? NarrowPeak(ClassAverage average)
    {
        var own = average.Prominence;
        var others = new Moments(1, averages.Trial.Bins * width);
        foreach (var other in classes.Where(each => each != average))
            others.AddAll(other.Prominence);
        if (own.Count(0) < FewestCues || others.Count(0) < FewestCues)
            return null;
        var bins = Enumerable
            .Range(0, averages.Trial.Bins)
            .Where(bin => spectrogram.BinOf(averages.Trial.Frequency(bin)) is not null);
        return Clearest(
            bins.SelectMany(bin => columns.Select(column => At(bin, column))),
            averages.Trial.Bins,
            own.Count(0)
        );

        Finding At(int bin, int column)
        {
            var cell = bin * width + column;
            var variance =
                Math.Max(others.Variance(0, cell), NoiseVariance) * (1.0 / own.Count(0) + 1.0 / others.Count(0));
            return new Finding(
                averages.Trial.Frequency(bin),
                column,
                1,
                (own.Mean(0, cell) - others.Mean(0, cell)) / Math.Sqrt(variance)
            );
        }
    }

    private Finding? AnyChange(ClassAverage average, int[] searched)
    {
        var power = average.Power;
        // Frames a second apart share no sample.
        var independent = Math.Sqrt(Math.Max(1, (double)Math.Min(Span, searched.Length) / Spectrogram.FramesPerSecond));
        var scores = new double[searched.Length];
        var findings = Enumerable
            .Range(0, spectrogram.Bins)
            .SelectMany(bin => columns.Select(column => At(bin, column)));
        return Clearest(findings, 2.0 * spectrogram.Bins * searched.Length, average.Cues);

        Finding At(int bin, int column)
        {
            var cell = bin * width + column;
            for (var place = 0; place < searched.Length; place++)
            {
                var row = searched[place];
                // An artefact in one trial raises the variance between trials as much as their mean.
                var variance = Math.Max(power.Variance(row, cell), spectrogram.Scatter(cell));
                scores[place] =
                    (power.Mean(row, cell) - spectrogram.Usual(cell)) / Math.Sqrt(variance / power.Count(row));
            }
            var rise = BestSpan(scores).Mean;
            TensorPrimitives.Negate<double>(scores, scores);
            var fall = BestSpan(scores).Mean;
            return new Finding(
                spectrogram.Frequency(bin),
                column,
                rise > fall ? 1 : -1,
                independent * Math.Max(rise, fall)
            );
        }
    }

    private Response Describe(ClassAverage average, Finding found, int[] seen, int[] searched)
    {
        var cell = spectrogram.BinOf(found.Frequency)!.Value * width + found.Column;
        var (first, size) = BestSpan([.. searched.Select(Signed)]);
        var rows = searched.Skip(first).Take(Span).ToList();
        var peak = Array.IndexOf(seen, rows.MaxBy(Signed));
        // The mean over all of the signal includes the response, so the course's other extreme is the level of rest.
        var rest = Math.Min(0, seen.Select(Signed).Order().ElementAt(seen.Length / 8));
        List<(double Time, double Value)> above =
        [
            .. seen.Select(row => (averages.PowerTime(row), Signed(row) - (size + rest) / 2)),
        ];
        var channel = found.Column % averages.Signal.Size;
        return new Response(average.Text, channel)
        {
            Frequency = found.Frequency,
            IsPositive = found.Sign > 0,
            Start = Crossing(above, peak, -1),
            End = Crossing(above, peak, 1),
            Strength = found.Strength,
            Course = [.. seen.Select(row => (averages.PowerTime(row), Change(row, cell)))],
            Map =
            [
                .. Enumerable
                    .Range(cell - channel, averages.Signal.Size)
                    .Select(each => rows.Average(row => Change(row, each))),
            ],
        };

        double Signed(int row) => found.Sign * Change(row, cell);

        double Change(int row, int of) => 100 * (Math.Pow(average.Power.Mean(row, of) / spectrogram.Usual(of), 2) - 1);
    }

    /// <param name="Strength">In standard errors.</param>
    private sealed record Finding(double Frequency, int Column, int Sign, double Strength);
}
