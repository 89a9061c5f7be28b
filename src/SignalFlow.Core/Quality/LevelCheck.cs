namespace SignalFlow;

/// <summary>
/// Warns while the channels of a source are far larger or smaller than those that a model was trained on.
/// </summary>
/// <param name="used">The channels that the graph's results are made from.</param>
internal sealed class LevelCheck(
    SignalInfo signal,
    IReadOnlyList<ChannelLevel> trained,
    int[] used,
    Action<string> warn
)
{
    /// <summary>A level is the median of this many seconds, so that a cough or a jolt raises no warning.</summary>
    private const int Seconds = 9;

    private const int FewestSeconds = 3;

    /// <summary>Channels that are off by the same factor, within this, have a cause in common.</summary>
    private const double SameFactor = 10;

    private readonly double[] history = new double[Seconds * signal.Size];

    // To the level in training; 1 for a channel that is not far from it.
    private readonly double[] ratios = new double[used.Length];
    private readonly double[] sortedRatios = new double[used.Length];
    private readonly Dictionary<(int Subject, int Power), string> texts = [];
    private long seen;

    public void Add(double[] levels)
    {
        foreach (var c in used)
            history[c * Seconds + seen % Seconds] = levels[c];
        if (++seen >= Seconds)
            Check(Seconds);
    }

    /// <summary>For a recording that is shorter than the median's span.</summary>
    public void Complete()
    {
        if (seen is >= FewestSeconds and < Seconds)
            Check((int)seen);
    }

    /// <summary>Whether a channel that is used was far from its level in training, in the last second.</summary>
    public bool IsFar(int channel) => seen > 0 && IsFar(channel, history[channel * Seconds + (seen - 1) % Seconds]);

    private bool IsFar(int channel, double level) =>
        trained[channel].IsFarBelow(level) || trained[channel].IsFarAbove(level);

    private static string UnitCure(int power) =>
        power switch
        {
            -6 => "If they are volts, set the source's \"unit\" to V.",
            -3 => "If they are millivolts, set the source's \"unit\" to mV.",
            3 => "Set the source's \"unit\" to the one that they are really in: nV, or uV if the input says mV.",
            6 => "If they are microvolts although the input says volts, set the source's \"unit\" to uV.",
            _ => "Check the amplifier's gain, the reference and the source's \"unit\", or train on this device.",
        };

    private void Check(int count)
    {
        Span<double> sorted = stackalloc double[count];

        for (var i = 0; i < used.Length; i++)
        {
            history.AsSpan(used[i] * Seconds, count).CopyTo(sorted);
            sorted.Sort();
            var level = sorted[count / 2];
            ratios[i] = IsFar(used[i], level) ? level / trained[used[i]].Median : 1;
        }
        // Epochs of a signal that is flat throughout have a warning of their own.
        if (!ratios.AsSpan().ContainsAnyExcept(1) || !ratios.AsSpan().ContainsAnyExcept(0))
            return;
        if (CommonPower() is { } power)
        {
            warn(Text(-1, power));
            return;
        }
        for (var i = 0; i < used.Length; i++)
        {
            if (ratios[i] != 1)
                warn(Text(used[i], Math.Sign(ratios[i] - 1)));
        }
    }

    /// <summary>The power of ten by which three quarters of the channels or more are off, where they are.</summary>
    private int? CommonPower()
    {
        ratios.CopyTo(sortedRatios, 0);
        Array.Sort(sortedRatios);
        var typical = sortedRatios[used.Length / 2];
        var alike = 0;
        foreach (var ratio in ratios)
            alike += ratio != 1 && ratio / typical is > 1 / SameFactor and < SameFactor ? 1 : 0;
        if (typical == 1 || 4 * alike < 3 * used.Length)
            return null;
        var power = Math.Log10(typical);
        // Units lie a thousand apart. A lone channel that is off by less is more likely loose.
        var unit = 3 * (int)Math.Round(power / 3);
        if (unit != 0 && Math.Abs(power - unit) <= 1)
            return unit;
        return used.Length > 1 ? Math.Sign(power) : null;
    }

    private string Text(int channel, int power)
    {
        if (!texts.TryGetValue((channel, power), out var text))
            texts[(channel, power)] = text =
                channel < 0 ? AboutAll(power) : AboutOne(signal.Channels[channel].Name, power);
        return text;
    }

    private string AboutAll(int power)
    {
        var factor = Math.Abs(power) == 1 ? "many" : $"about {Phrase.Number(Math.Pow(10, Math.Abs(power)))}";
        var names = Phrase.List(used.Select(c => signal.Channels[c].Name), 8);
        return $"The samples of {names} are {factor} times "
            + $"{(power < 0 ? "smaller" : "larger")} than those that the model was trained on, "
            + $"so its results mean little. {UnitCure(power)}";
    }

    private static string AboutOne(string channel, int power) =>
        $"{channel} is far {(power < 0 ? "smaller" : "larger")} than when the model was trained, "
        + "so its results may be wrong. "
        + $"Check {(power < 0 ? "that the electrode is plugged in" : "the electrode's contact")}, "
        + "or train again without it.";
}
