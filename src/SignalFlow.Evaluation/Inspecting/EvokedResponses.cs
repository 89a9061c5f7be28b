using MathNet.Numerics.Distributions;

namespace SignalFlow.Evaluation;

/// <summary>
/// Finds the channel whose average after a marker is furthest from its own mean, in standard errors, and takes the
/// first and last time at which it is half as far.
/// </summary>
internal sealed class EvokedResponses(CueAverages averages, int[] channels)
{
    private const int FewestCues = 8;

    /// <summary>Noise seldom reaches this many standard errors.</summary>
    private const double LeastEdge = 3.5;

    public Response? Find(ClassAverage average)
    {
        var wave = average.Wave;
        var enough = Math.Max(FewestCues, average.Cues / 2);
        int[] seen = [.. Enumerable.Range(0, wave.Rows).Where(row => wave.Count(row) >= enough)];
        int[] after = [.. seen.Where(row => averages.WaveTime(row) > 0)];
        if (after.Length == 0 || channels.Length == 0)
            return null;
        double[] offsets =
        [
            .. Enumerable.Range(0, averages.Signal.Size).Select(c => seen.Average(row => wave.Mean(row, c))),
        ];
        // Where a filter has just started, trials agree for no reason of their own.
        double[] variances = [.. offsets.Select((_, c) => seen.Average(row => wave.Variance(row, c)))];
        var (peak, channel) = channels
            .SelectMany(c => after.Select(row => (Row: row, Channel: c)))
            .MaxBy(cell => Score(cell.Row, cell.Channel));
        var strength = Score(peak, channel);
        var tests = (double)averages.Classes.Count * channels.Length * after.Length;
        if (2 * tests * StudentT.CDF(0, 1, wave.Count(peak) - 1, -strength) > PowerResponses.FalseAlarms)
            return null;

        int[] clear = [.. after.Where(row => Score(row, channel) >= Math.Clamp(LeastEdge, strength / 2, strength))];
        return new Response(average.Text, channel)
        {
            IsPositive = Value(peak, channel) > 0,
            Start = averages.WaveTime(clear[0]),
            End = clear[^1] == after[^1] ? null : averages.WaveTime(clear[^1]),
            Strength = strength,
            Course = [.. seen.Select(row => (averages.WaveTime(row), Value(row, channel)))],
            Map = [.. offsets.Select((_, c) => Value(peak, c))],
        };

        double Value(int row, int c) => wave.Mean(row, c) - offsets[c];

        double Score(int row, int c)
        {
            var error = Math.Sqrt(Math.Max(wave.Variance(row, c), variances[c]) / wave.Count(row));
            return error > 0 ? Math.Abs(Value(row, c)) / error : 0;
        }
    }
}
