using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>
/// Warns, once each, of the bad channels that a graph uses. It only glances at a healthy signal, which keeps a run as
/// fast as it was, and looks closely when a glance finds something.
/// </summary>
internal sealed class ChannelCheck
{
    private const double SecondsBetweenGlances = 8;

    /// <summary>A glance and twelve seconds after it, so that a cough or a touch raises no warning.</summary>
    private const int WindowsToConfirm = 4;

    /// <summary>
    /// Among more channels than this, gel between two neighbours is common and costs a decoder nothing.
    /// </summary>
    private const int MostForBridges = 32;

    private readonly SignalInfo signal;
    private readonly int[] used;
    private readonly Action<string> warn;
    private readonly ChannelJudge judge;
    private readonly int[] streaks;
    private readonly bool[] isReported;
    private long windows;

    /// <param name="used">The channels that the graph's results are made from.</param>
    public ChannelCheck(SignalInfo signal, int[] used, Action<string> warn)
    {
        this.signal = signal;
        this.used = used;
        this.warn = warn;
        streaks = new int[signal.Size];
        isReported = new bool[signal.Size];
        judge = signal.NewJudge();
        judge.WindowJudged = Check;
        judge.GlanceAfter(0);
    }

    /// <summary>Where a model knows the levels. What that check says of a channel is not said again.</summary>
    public LevelCheck? Levels { get; init; }

    public void Add(SignalBlock block) => judge.Add(block.Samples.Span, block.StartsSegment);

    /// <summary>For a recording that is too short to confirm a fault that it had from start to end.</summary>
    public void Complete()
    {
        if (windows < WindowsToConfirm)
            judge.Finish();
        if (windows is > 1 and < WindowsToConfirm)
            Report((int)windows);
    }

    private void Check()
    {
        windows++;
        var isDead = IsDead();
        var longest = 0;
        foreach (var c in used)
        {
            streaks[c] = !isDead && !isReported[c] && Matters(c) ? streaks[c] + 1 : 0;
            longest = Math.Max(longest, streaks[c]);
        }
        if (longest == WindowsToConfirm)
            Report(WindowsToConfirm);
        if (longest == 0)
            judge.GlanceAfter((long)(SecondsBetweenGlances * signal.Rate));
    }

    // Epochs of a dead signal have a warning of their own.
    private bool IsDead()
    {
        foreach (var c in used)
        {
            if (judge.Latest[c].Fault is not (ChannelFault.Flat or ChannelFault.Railed or ChannelFault.Mains))
                return false;
        }
        return true;
    }

    private bool Matters(int channel)
    {
        var verdict = judge.Latest[channel];
        if (verdict.IsUsable || Levels?.IsFar(channel) == true)
            return false;
        return verdict.Fault switch
        {
            ChannelFault.Bridged => used.Length <= MostForBridges && used.AsSpan().Contains(verdict.Twin),
            ChannelFault.Duplicate => used.AsSpan().Contains(verdict.Twin),
            _ => true,
        };
    }

    private void Report(int streak)
    {
        var names = signal.Names;
        int[] bad = [.. used.Where(c => streaks[c] >= streak)];
        foreach (var same in bad.GroupBy(c => (judge.Latest[c].Word, Advice: judge.Latest[c].Explain(names))))
        {
            var (verb, them) = same.Count() == 1 ? ("is", "it") : ("are", "them");
            warn(
                $"{Phrase.List(same.Select(c => names[c]))} {verb} bad ({same.Key.Word}). {same.Key.Advice} "
                    + $"A select node can leave {them} out, and a repair node replaces {them}."
            );
        }
        foreach (var c in bad)
            isReported[c] = true;
    }
}
