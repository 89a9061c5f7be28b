using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Checks and descriptions that several nodes share.</summary>
internal static class Shapes
{
    public const StreamKinds SignalOrEpochs = StreamKinds.Signal | StreamKinds.Epochs;

    /// <summary>The longest span of time that a setting may name: a day.</summary>
    public const double MaxSeconds = 86400;

    /// <summary>The input, with other channels.</summary>
    public static StreamInfo WithChannels(this BindContext context, IEnumerable<ChannelInfo> channels)
    {
        var signal = new SignalInfo(context.Signal.Rate, channels);
        return context.Inputs[0] is EpochsInfo epochs ? new EpochsInfo(signal, epochs.Length) : signal;
    }

    /// <summary>The channels that a setting names, or all where it is left out.</summary>
    /// <param name="among">The channels to choose from, if not the input's.</param>
    public static int[] ChannelsOrAll(
        this BindContext context,
        string setting,
        IEnumerable<string>? names,
        IReadOnlyList<ChannelInfo>? among = null
    )
    {
        among ??= context.Signal.Channels;
        var chosen = names is null
            ? [.. Enumerable.Range(0, among.Count)]
            : context.ChannelsAmong(among, setting, names);
        foreach (var twice in chosen.GroupBy(c => c).Where(same => same.Count() > 1))
            context.Error(setting, $"{among[twice.Key].Name} is listed twice. Remove one.");
        return chosen;
    }

    /// <summary>Reports a frequency, or else a multiple of it, that the signal cannot hold.</summary>
    public static void HarmonicsBelowNyquist(this BindContext context, string setting, double frequency, int harmonics)
    {
        var nyquist = context.Signal.Rate / 2;
        context.BelowNyquist(setting, frequency);
        if (frequency < nyquist && frequency * harmonics >= nyquist)
        {
            context.Error(
                "harmonics",
                $"Harmonic {harmonics} of {Phrase.Number(frequency)} Hz is not below the Nyquist frequency, "
                    + $"{Phrase.Number(nyquist)} Hz. "
                    + $"Set \"harmonics\" to {Phrase.Number(Math.Ceiling(nyquist / frequency) - 1)} or fewer."
            );
        }
    }

    /// <summary>
    /// The bins of a band in a spectrum of this many samples. Reports a band that has none, or reaches beyond Nyquist.
    /// </summary>
    public static (int First, int Count) SpectrumBins(
        this BindContext context,
        int length,
        double low,
        double high,
        bool includeHigh
    )
    {
        var rate = context.Signal.Rate;
        var bins = Welch.Bins(length, rate, low, high, includeHigh);
        if (high > rate / 2 || low > rate / 2)
            context.BelowNyquist(high > rate / 2 ? "high" : "low", Math.Max(low, high));
        else if (low < high && bins.Count == 0)
            context.Error(
                null,
                $"The spectrum has steps of {Phrase.Number(rate / length)} Hz, and none falls in the band. "
                    + "Widen it, or lengthen the epochs."
            );
        return bins;
    }

    /// <summary>Values are named after frequencies, so none may be listed twice.</summary>
    public static void CheckDistinct(this CheckContext context, string setting, IEnumerable<double> frequencies)
    {
        foreach (var twice in frequencies.Select(Phrase.Number).GroupBy(name => name).Where(same => same.Count() > 1))
            context.Error(setting, $"{twice.Key} Hz is listed twice. Remove one.");
    }

    /// <summary>A band's edges must be in order.</summary>
    public static void CheckBand(this CheckContext context, double? low, double? high)
    {
        if (low >= high)
            context.Error(
                "low",
                $"{Phrase.Number(low.Value)} Hz is not below \"high\", {Phrase.Number(high.Value)} Hz. "
                    + "Swap them, or widen the band."
            );
    }
}
