namespace SignalFlow.Formats;

/// <summary>
/// Knows a maker by the names of all channels together, in any file or stream, and sets apart those that are not EEG
/// although their names alone do not say so.
/// </summary>
internal static class NamedLayouts
{
    /// <summary>What the Unicorn sends after its eight electrodes.</summary>
    public static readonly string[] UnicornExtras =
    [
        "Accelerometer X",
        "Accelerometer Y",
        "Accelerometer Z",
        "Gyroscope X",
        "Gyroscope Y",
        "Gyroscope Z",
        "Battery",
        SampleCounter.Name,
        "Validation",
    ];

    // The common-mode sensor and the external inputs.
    private static readonly string[] DsiExtras = ["CM", "X1", "X2", "X3"];

    private static readonly Maker[] Makers =
    [
        new("Emotiv", IsEmotiv, ChannelTypes.IsElectrode)
        {
            Unit = Units.Microvolts,
            Bookkeeping = ["MARKERINDEX", "MARKERTYPE"],
        },
        new("Muse", IsMuse, ChannelTypes.IsElectrode) { Unit = Units.Microvolts, Rates = [220, 256] },
        new("Unicorn", IsUnicorn, _ => true) { Unit = Units.Microvolts, Rates = [250] },
        new("DSI", IsDsi, name => !DsiExtras.Contains(ChannelNames.Bare(name).Split(' ')[0]))
        {
            Bookkeeping = ["ADCSTATUS", "TIMEOFFSET", "COMMENTS"],
        },
        new("NeuroSky", names => names.Contains("ATTENTION") && names.Contains("MEDITATION"), IsNeuroSkyRaw)
        {
            MayHaveNoEeg = true,
        },
        new("OpenSignals", names => names.Contains("NSEQ"), IsOpenSignalsEeg) { MayHaveNoEeg = true },
    ];

    /// <summary>Corrects the kinds, and gives the maker if there is one. Doing it twice changes nothing.</summary>
    public static Maker? Apply(IList<ChannelInfo> channels)
    {
        var names = channels.Select(Key).ToHashSet();
        var maker = Array.Find(Makers, maker => maker.Sends(names));
        if (maker is not null)
            KeepAsEeg(channels, maker.IsEeg, maker.MayHaveNoEeg);
        // Beside raw channels, these are powers that the maker's software adds.
        KeepAsEeg(channels, name => !ChannelTypes.HasWord(name, " DELTA THETA ALPHA BETA GAMMA "), mayBeNone: false);
        for (var c = 0; c < channels.Count; c++)
        {
            if (channels[c] is { Kind: ChannelKind.Eeg, Unit: "" } && maker is not null)
                channels[c] = channels[c] with { Unit = maker.Unit };
            if (maker is not null && maker.Bookkeeping.Contains(Key(channels[c])))
                channels[c] = channels[c] with { Kind = ChannelKind.Other };
        }
        return maker;
    }

    private static string Key(ChannelInfo channel) =>
        ChannelNames.Bare(channel.Name).Replace(" ", "", StringComparison.Ordinal);

    private static void KeepAsEeg(IList<ChannelInfo> channels, Func<string, bool> isEeg, bool mayBeNone)
    {
        if (!mayBeNone && !channels.Any(channel => channel.Kind == ChannelKind.Eeg && isEeg(channel.Name)))
            return;
        for (var c = 0; c < channels.Count; c++)
        {
            if (channels[c].Kind == ChannelKind.Eeg && !isEeg(channels[c].Name))
                channels[c] = channels[c].Recast(ChannelKind.Other);
        }
    }

    private static bool IsEmotiv(HashSet<string> names) =>
        (names.Contains("COUNTER") && names.Overlaps(["INTERPOLATED", "INTERPOLATE"]))
        || names.Overlaps(["MARKERVALUEINT", "RAWCQ", "CQAF3"]);

    private static bool IsMuse(HashSet<string> names) =>
        names.IsSupersetOf(["TP9", "AF7", "AF8", "TP10"]) && !names.Overlaps(["CZ", "FP1"]);

    private static bool IsUnicorn(HashSet<string> names) =>
        names.IsSupersetOf(["BAT", "CNT", "VALID"]) || names.IsSupersetOf(["BATTERYLEVEL", "VALIDATIONINDICATOR"]);

    // Its EDF files have no counter, and add the reference to each name, as in "EEG X1-Pz".
    private static bool IsDsi(HashSet<string> names) =>
        names.Contains("ADCSEQUENCE")
        || names.IsSupersetOf(["X1", "X2", "X3", "TRG"])
        || DsiExtras.All(extra => names.Any(name => name.StartsWith(extra, StringComparison.Ordinal)));

    private static bool IsNeuroSkyRaw(string name) =>
        (ChannelTypes.HasWord(name, " RAW EEG EXG ELECTRODE CH CHANNEL WAVE ") || ChannelTypes.IsElectrode(name))
        && !ChannelTypes.HasWord(name, " VOLTS POWER DELTA THETA ALPHA BETA GAMMA ");

    // A stream names each input after its sensor and port, as in "EEGBITREV1". A table may give the port alone.
    private static bool IsOpenSignalsEeg(string name) =>
        name.Contains("EEG", StringComparison.OrdinalIgnoreCase) || ChannelTypes.HasWord(name, " RAW A CH ");

    /// <param name="Sends">Whether these names, bare and without spaces, are this maker's.</param>
    /// <param name="IsEeg">Whether a name that passes for EEG is EEG with this maker.</param>
    internal sealed record Maker(string Name, Func<HashSet<string>, bool> Sends, Func<string, bool> IsEeg)
    {
        /// <summary>Of its EEG, where the input does not say.</summary>
        public string Unit { get; init; } = "";

        /// <summary>Channels whose names sound like markers or a clock, and are neither.</summary>
        public string[] Bookkeeping { get; init; } = [];

        public double[] Rates { get; init; } = [];

        /// <summary>Otherwise, a rule that would leave no EEG is taken not to fit, and is not applied.</summary>
        public bool MayHaveNoEeg { get; init; }
    }
}
