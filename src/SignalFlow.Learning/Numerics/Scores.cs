using SignalFlow.Dsp;

namespace SignalFlow.Learning;

internal static class Scores
{
    public static int FirstHighest(ReadOnlySpan<double> scores) => Highest.IndexIn(scores);

    /// <summary>How far one score is above the highest of the others.</summary>
    public static double Lead(ReadOnlySpan<double> scores, int chosen)
    {
        var next = double.NegativeInfinity;
        for (var i = 0; i < scores.Length; i++)
            next = i == chosen ? next : Math.Max(next, scores[i]);
        return scores[chosen] - next;
    }
}
