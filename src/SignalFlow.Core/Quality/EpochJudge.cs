using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>
/// Finds the epochs of one cutter that come from a dead signal. It looks at the source's own samples, because filters
/// make a flat line ring and turn pure hum into something like noise. An epoch is dead if, for half of its length, none
/// of the channels that it uses is alive.
/// </summary>
/// <param name="channels">Among those of the source.</param>
internal sealed class EpochJudge(RecentSamples recent, double rate, int[] channels)
{
    private const double PieceSeconds = 0.5;
    private const int FewestSamples = 16;

    private DeadSignal? judge;
    private double[] piece = [];

    /// <summary>For the warning that counts the epochs with a fault.</summary>
    public static string Explain(string fault) =>
        fault switch
        {
            "flat" => "The signal is flat, so these epochs give no label. "
                + "Check that the amplifier is on and the electrodes are plugged in.",
            "railed" => "The signal is railed, so these epochs give no label. "
                + "Check the contact of the electrodes, the reference and the ground.",
            _ => "The signal is nothing but mains hum, so these epochs give no label. "
                + "Check that the electrodes, the reference and the ground touch the skin.",
        };

    /// <summary>Null for an epoch that is alive, or too short to tell.</summary>
    public string? FaultOf(TimeRange span)
    {
        var (first, count) = recent.Within(span);
        if (count < FewestSamples)
            return null;
        // Epochs differ by a sample or so where the clock is uneven, so the first one settles the length.
        if (judge is null || judge.Length > count)
        {
            judge = new DeadSignal(Math.Min(count - 2, (int)(PieceSeconds * rate)), rate);
            piece = new double[judge.Length];
        }
        var pieces = (count + piece.Length / 2) / piece.Length;
        var dead = 0;
        var fault = Deadness.None;
        for (var p = 0; p < pieces && 2 * (p - dead) <= pieces; p++)
        {
            var verdict = Judge(first + (count - piece.Length) * (long)p / Math.Max(1, pieces - 1), judge);
            if (verdict == Deadness.None)
                continue;
            dead++;
            fault = verdict;
        }
        return 2 * dead < pieces ? null : NameOf(fault);
    }

    private static string NameOf(Deadness fault) =>
        fault switch
        {
            Deadness.Flat => "flat",
            Deadness.Railed => "railed",
            _ => "mains",
        };

    // One living channel settles it, so a healthy signal costs little however wide it is.
    private Deadness Judge(long first, DeadSignal signal)
    {
        var worst = Deadness.None;
        foreach (var channel in channels)
        {
            recent.CopyChannel(channel, first, piece);
            var verdict = signal.Judge(piece);
            if (verdict == Deadness.None)
                return verdict;
            worst = verdict > worst ? verdict : worst;
        }
        return worst;
    }
}
