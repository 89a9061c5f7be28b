namespace SignalFlow.Dsp;

/// <summary>
/// Judges each channel of a raw signal, four seconds at a time. It allocates nothing while it is fed, and its verdicts
/// do not depend on how the samples are divided into blocks.
/// </summary>
internal sealed class ChannelJudge
{
    private const int PiecesPerWindow = 8;

    /// <summary>A channel is bad as a whole if it is bad in this share of the windows.</summary>
    private const double BadShare = 0.4;

    private const int Faults = (int)ChannelFault.Duplicate + 1;

    private static readonly ChannelFault[] Mild = [ChannelFault.None, ChannelFault.Hum, ChannelFault.Loud];

    private readonly ChannelMeasures measures;
    private readonly ChannelRules rules;
    private readonly int channels;
    private readonly double[] piece;
    private readonly ChannelVerdict[] latest;

    // For each channel and fault: in how many pieces it had it, and its last such verdict.
    private readonly long[] tally;
    private readonly ChannelVerdict[] examples;
    private readonly double[] logLevels;
    private readonly double[] logHums;
    private readonly long[] measured;
    private long judged;
    private int held;
    private long sinceRestart;
    private long resting;
    private int window = PiecesPerWindow;

    public ChannelJudge(double rate, Electrode[] electrodes)
    {
        channels = electrodes.Length;
        measures = new ChannelMeasures(rate, electrodes);
        rules = new ChannelRules(measures, electrodes);
        piece = new double[measures.Length * channels];
        latest = new ChannelVerdict[channels];
        tally = new long[Faults * channels];
        examples = new ChannelVerdict[Faults * channels];
        logLevels = new double[channels];
        logHums = new double[channels];
        measured = new long[channels];
    }

    /// <summary>Is called after each window, when <see cref="Latest"/> is new.</summary>
    public Action? WindowJudged { get; set; }

    /// <summary>The verdicts of the last window.</summary>
    public ReadOnlySpan<ChannelVerdict> Latest => latest;

    /// <summary>To save time: passes over some samples, and then judges a window of just half a second.</summary>
    public void GlanceAfter(long samples)
    {
        resting = samples;
        window = 1;
    }

    /// <param name="samples">One sample after another, each with a value per channel.</param>
    /// <param name="startsSegment">True where they do not follow on from those before.</param>
    public void Add(ReadOnlySpan<double> samples, bool startsSegment = false)
    {
        if (startsSegment)
        {
            // Stored trials that are shorter than a piece can only be judged end to end.
            held = sinceRestart >= measures.Length ? 0 : held;
            sinceRestart = 0;
        }
        sinceRestart += samples.Length / channels;
        while (!samples.IsEmpty)
        {
            var wanted = resting > 0 ? resting : measures.Length - held;
            var taken = (int)Math.Min(samples.Length / channels, wanted);
            if (resting > 0)
                resting -= taken;
            else
                Hold(samples[..(taken * channels)]);
            samples = samples[(taken * channels)..];
        }
    }

    /// <summary>The verdicts on all that it was given; null if that was less than half a second.</summary>
    public ChannelVerdict[]? Finish()
    {
        // A short rest of a window would be judged on too little.
        if (measures.Pieces > 0 && (judged == 0 || 2 * measures.Pieces >= PiecesPerWindow))
            JudgeWindow();
        return judged == 0 ? null : [.. Enumerable.Range(0, channels).Select(Overall)];
    }

    private void Hold(ReadOnlySpan<double> samples)
    {
        samples.CopyTo(piece.AsSpan(held * channels));
        held += samples.Length / channels;
        if (held < measures.Length)
            return;
        held = 0;
        measures.Add(piece);
        if (measures.Pieces == window)
            JudgeWindow();
    }

    private void JudgeWindow()
    {
        rules.Judge(latest);
        var pieces = measures.Pieces;
        judged += pieces;
        for (var c = 0; c < channels; c++)
        {
            var verdict = latest[c];
            tally[c * Faults + (int)verdict.Fault] += pieces;
            examples[c * Faults + (int)verdict.Fault] = verdict;
            if (verdict.Level == 0)
                continue;
            measured[c] += pieces;
            logLevels[c] += pieces * Math.Log(verdict.Level);
            logHums[c] += pieces * Math.Log(verdict.Hum);
        }
        measures.Clear();
        window = PiecesPerWindow;
        WindowJudged?.Invoke();
    }

    private ChannelVerdict Overall(int channel)
    {
        var own = tally.AsSpan(channel * Faults, Faults).ToArray();
        var bad = 1 - (double)Mild.Sum(each => own[(int)each]) / judged;
        var candidates = bad >= BadShare ? Enum.GetValues<ChannelFault>().Except(Mild) : Mild;
        var fault = candidates.MaxBy(each => own[(int)each]);
        return examples[channel * Faults + (int)fault] with
        {
            Level = Mean(logLevels),
            Hum = Mean(logHums),
            BadShare = bad,
        };

        double Mean(double[] logs) => measured[channel] == 0 ? 0 : Math.Exp(logs[channel] / measured[channel]);
    }
}
