namespace SignalFlow.Formats;

/// <summary>
/// Tells what a channel measures from its name, type and unit. What is not known to be something else is EEG.
/// </summary>
internal static class ChannelTypes
{
    private const string Sensors =
        " MAG MAGNETOMETER MOT OTHER ANALOG DIGITAL AIRFLOW GSR EDA "
        + "PPG PLET PLETH PULSE SPO SAO ERG ERGO PHOTIC LIGHT AUDIO ";
    private const string Bookkeeping =
        " INDEX ID SUBJECT SESSION BLOCK EPOCH TRIAL INTERPOLATED CQ EQ POW QUALITY IMPEDANCE VALIDATION UNNAMED USED "
        + "FREQ FREQUENCY PHASE RUN ";

    /// <summary>Describes channel <paramref name="index"/> (from 0) from whatever the file says about it.</summary>
    public static ChannelInfo Describe(int index, string name, string unit = "", string type = "")
    {
        name = name.Replace('\u00A0', ' ').Trim();
        unit = Unit(unit);
        var kind = FromName(type) is not ChannelKind.Eeg and var typed ? typed : FromName(name);
        if (kind == ChannelKind.Eeg && IsNotVoltage(unit))
            kind = ChannelKind.Other;
        return new ChannelInfo(name.Length > 0 ? name : $"Ch{index + 1}") { Unit = unit, Kind = kind };
    }

    public static string Unit(string unit) =>
        Units.MicrovoltsPer(unit) switch
        {
            1e-3 => "nV",
            1 => Units.Microvolts,
            1e3 => "mV",
            1e6 => "V",
            _ => unit.Trim(),
        };

    public static ChannelKind FromName(string name)
    {
        // The first word that says anything decides: "EEG Fp1-EOG" is a derivation, but "EEG EKG1-REF" is the heart.
        var upper = name.ToUpperInvariant();
        for (var start = 0; start < upper.Length; start++)
        {
            var end = start;
            while (end < upper.Length && char.IsAsciiLetter(upper[end]))
                end++;
            if (end > start && FromWord(upper[start..end]) is { } kind)
                return kind;
            start = end;
        }
        return ChannelKind.Eeg;
    }

    private static ChannelKind? FromWord(string word)
    {
        if (Is(word, " FP AF F FC FT C T CP TP P PO O FZ CZ PZ OZ FPZ "))
            return ChannelKind.Eeg;
        if (word.Contains("EOG", StringComparison.Ordinal) || Is(word, " HEO VEO LOC ROC "))
            return ChannelKind.Eog;
        if (word.Contains("EMG", StringComparison.Ordinal) || Is(word, " CHIN "))
            return ChannelKind.Emg;
        if (word.Contains("ECG", StringComparison.Ordinal) || word.Contains("EKG", StringComparison.Ordinal))
            return ChannelKind.Ecg;
        if (
            Starts(word, "TIME")
            || word.EndsWith("TIMESTAMP", StringComparison.Ordinal)
            || Is(word, " SECONDS SEC ELAPSED DATETIME ZEIT TEMPS TIEMPO ")
        )
            return ChannelKind.Time;
        if (
            Starts(word, "TRIG", "STIM", "MARKER", "EVENT", "LABEL", "ANNOTATION")
            || Is(word, " STATUS STI TRG DTRIG MRK CLASS TARGET CONDITION ")
        )
            return ChannelKind.Trigger;
        return
            Starts(word, "ACC", "GYR", "SAMPL", "PACK", "RESP", "TEMP", "BATT", "COUNT", "AUX", "MISC")
            || Is(word, Sensors)
            || Is(word, Bookkeeping)
            ? ChannelKind.Other
            : null;
    }

    private static bool Starts(string word, params ReadOnlySpan<string> starts)
    {
        foreach (var start in starts)
        {
            if (word.StartsWith(start, StringComparison.Ordinal))
                return true;
        }
        return false;
    }

    private static bool IsNotVoltage(string unit) =>
        Is(
            unit.ToLowerInvariant(),
            " % g mg bpm s ms hz c °c degc deg us µs ohm kohm mmhg cmh2o m/s2 m/s^2 deg/s boolean aru "
        );

    private static bool Is(string word, string list) =>
        word.Length > 0 && list.Contains($" {word} ", StringComparison.Ordinal);
}
