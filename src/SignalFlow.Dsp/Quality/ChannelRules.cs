namespace SignalFlow.Dsp;

/// <summary>Turns the measures of a few seconds into a verdict for each channel.</summary>
internal sealed class ChannelRules(ChannelMeasures measures, Electrode[] electrodes)
{
    /// <summary>Neighbours on a dense cap stay below this correlation.</summary>
    private const double BridgedCorrelation = 0.998;

    private const double DuplicateCorrelation = 0.99999;
    private const double CommonCorrelation = 0.95;
    private const double UnrelatedCorrelation = 0.5;
    private const double CommonNoiseRatio = 2;
    private const int FewestInCommon = 3;

    /// <summary>Muscles raise the floor at the temples by less than this.</summary>
    private const double NoisyRatio = 5;

    /// <summary>An electrode beside the reference is small, but not by this much.</summary>
    private const double FlatRatio = 20;

    private const double HumRatio = 2;

    /// <summary>Dry electrodes give EEG that decodes well under less hum than this.</summary>
    private const double MainsRatio = 50;

    private const double MainsToPeersRatio = 10;
    private const double HumMicrovolts = 10;
    private const double LoudMicrovolts = 200;

    private readonly int channels = electrodes.Length;
    private readonly ChannelFault[] faults = new ChannelFault[electrodes.Length];
    private readonly double[] levels = new double[electrodes.Length];
    private readonly double[] floors = new double[electrodes.Length];
    private readonly double[] hums = new double[electrodes.Length];
    private readonly double[] sorted = new double[electrodes.Length];
    private readonly bool[] isPeer = new bool[electrodes.Length];

    public void Judge(Span<ChannelVerdict> verdicts)
    {
        for (var c = 0; c < channels; c++)
        {
            faults[c] = OwnFault(c);
            levels[c] = measures.Level(c);
            floors[c] = measures.Floor(c);
            hums[c] = measures.Hum(c);
        }
        var groups = 0;
        foreach (var electrode in electrodes)
            groups = Math.Max(groups, electrode.Group + 1);
        for (var group = 0; group < groups; group++)
        {
            if (measures.HasPairs)
                FindCommonNoise(group);
            CompareLevels(group);
        }
        for (var c = 0; c < channels; c++)
        {
            var twin = faults[c] == ChannelFault.None ? TwinOf(c) : -1;
            var fault = faults[c] == ChannelFault.None ? LesserFault(c, twin) : faults[c];
            verdicts[c] = new ChannelVerdict(fault)
            {
                Level = levels[c],
                Hum = hums[c],
                Twin = twin,
                IsUsable = faults[c] == ChannelFault.None && (twin < 0 || twin > c),
            };
        }
    }

    private ChannelFault OwnFault(int channel)
    {
        // A missing value spoils all that a filter makes of the samples around it, so fewer pieces suffice.
        if (4 * measures.Count(channel, ChannelFault.Missing) >= measures.Pieces)
            return ChannelFault.Missing;
        if (2 * measures.Count(channel, ChannelFault.None) > measures.Pieces)
            return ChannelFault.None;
        var worst = ChannelFault.Flat;
        foreach (var fault in (ReadOnlySpan<ChannelFault>)[ChannelFault.Railed, ChannelFault.Mains])
            worst = measures.Count(channel, fault) > measures.Count(channel, worst) ? fault : worst;
        return worst;
    }

    /// <summary>Marks the channels of a group that have no fault so far, and counts them.</summary>
    private int FindPeers(int group)
    {
        var count = 0;
        for (var c = 0; c < channels; c++)
        {
            isPeer[c] = electrodes[c].Group == group && faults[c] == ChannelFault.None;
            count += isPeer[c] ? 1 : 0;
        }
        return count;
    }

    // Such channels may be the majority, so that a comparison with the median would not find them.
    private void FindCommonNoise(int group)
    {
        FindPeers(group);
        var centre = -1;
        var most = FewestInCommon - 1;
        for (var c = 0; c < channels; c++)
        {
            var alike = 0;
            for (var other = 0; isPeer[c] && other < channels; other++)
                alike += isPeer[other] && measures.Correlation(c, other) > CommonCorrelation ? 1 : 0;
            if (alike <= most)
                continue;
            most = alike;
            centre = c;
        }
        if (centre < 0)
            return;

        // On a head, correlation fades with distance. Here a channel either has the noise or has not.
        var between = 0;
        var unrelated = 0;
        for (var c = 0; c < channels; c++)
        {
            var correlation = Math.Abs(measures.Correlation(centre, c));
            between += isPeer[c] && correlation is >= UnrelatedCorrelation and <= CommonCorrelation ? 1 : 0;
            isPeer[c] &= correlation < UnrelatedCorrelation;
            unrelated += isPeer[c] ? 1 : 0;
        }
        if (unrelated < 2 || 2 * between > most || floors[centre] < CommonNoiseRatio * MedianOfPeers(floors))
            return;
        FindPeers(group);
        for (var c = 0; c < channels; c++)
        {
            if (isPeer[c] && measures.Correlation(centre, c) >= UnrelatedCorrelation)
                faults[c] = ChannelFault.CommonNoise;
        }
    }

    private void CompareLevels(int group)
    {
        // Of two channels that differ, either may be the odd one.
        var canCompare = FindPeers(group) >= 3;
        var level = canCompare ? MedianOfPeers(levels) : double.NaN;
        var floor = canCompare ? MedianOfPeers(floors) : double.NaN;
        var hum = canCompare ? MedianOfPeers(hums) : double.NaN;
        for (var c = 0; c < channels; c++)
        {
            if (!isPeer[c])
                continue;
            if (Hums(c, MainsRatio) && hums[c] > MainsToPeersRatio * hum)
                faults[c] = ChannelFault.Mains;
            else if (levels[c] < level / FlatRatio)
                faults[c] = ChannelFault.Flat;
            else if (floors[c] > NoisyRatio * floor && levels[c] > 2 * level)
                faults[c] = ChannelFault.Noisy;
        }
    }

    private ChannelFault LesserFault(int channel, int twin)
    {
        if (twin >= 0)
            return measures.Correlation(channel, twin) > DuplicateCorrelation
                ? ChannelFault.Duplicate
                : ChannelFault.Bridged;
        if (electrodes[channel].IsMicrovolts && levels[channel] > LoudMicrovolts)
            return ChannelFault.Loud;
        return Hums(channel, HumRatio) ? ChannelFault.Hum : ChannelFault.None;
    }

    private bool Hums(int channel, double ratio) =>
        hums[channel] > ratio * levels[channel] && (!electrodes[channel].IsMicrovolts || hums[channel] > HumMicrovolts);

    /// <summary>The first other channel with the same signal, at any gain, or -1.</summary>
    private int TwinOf(int channel)
    {
        var hum = hums[channel] / levels[channel];
        for (var other = 0; measures.HasPairs && other < channels; other++)
        {
            if (
                other != channel
                && faults[other] == ChannelFault.None
                && measures.Correlation(channel, other) > BridgedCorrelation
                && Math.Abs(hums[other] / levels[other] - hum) < 0.2 * (1 + hum)
            )
                return other;
        }
        return -1;
    }

    private double MedianOfPeers(double[] values)
    {
        var count = 0;
        for (var c = 0; c < channels; c++)
        {
            if (isPeer[c])
                sorted[count++] = values[c];
        }
        sorted.AsSpan(0, count).Sort();
        return Math.Sqrt(sorted[(count - 1) / 2]) * Math.Sqrt(sorted[count / 2]);
    }
}
