namespace SignalFlow.Formats;

/// <summary>
/// Tells what a channel measures from its name, type and unit. What is not known to be something else is EEG, until
/// its maker's layout or its behaviour says otherwise.
/// </summary>
internal static class ChannelTypes
{
    private const string Sites = " FP AF F FC FT C T CP TP P PO O FZ CZ PZ OZ FPZ ";
    private const string RareSites = " AFP AFF FFC FFT FCC FTT CCP TTP CPP TPP PPO POO OI CB I N A M ";
    private const string Sensors =
        " MAG MAGNETOMETER MOT MOTION IMU QUATERNION ORIENTATION MOCAP OTHER ANALOG ANA AIB DIGITAL AIRFLOW GSR EDA "
        + "PPG BVP PLET PLETH PULSE SPO SAO ERG ERGO PHOTIC PHOTODIODE LIGHT LUX AUDIO OPTICS OPTICAL NIRS FNIRS "
        + "GAZE PUPIL EYETRACKER EYETRACKING ";
    private const string Bookkeeping =
        " INDEX ID SUBJECT SESSION BLOCK EPOCH TRIAL INTERPOLATE INTERPOLATED EQ POW VALID VALIDATION UNNAMED USED "
        + "FREQ FREQUENCY PHASE RUN BAT CNT DT SEQ NSEQ SEQUENCE HARDWARE RSSI TELEMETRY ";
    private const string Contact = " CQ HSI QUALITY IMPEDANCE IMPEDANCES RESISTANCE ";
    private const string OtherUnits =
        " % percent g mg bpm s sec seconds ms milliseconds hz c °c degc celsius deg degrees rad radians us µs ohm ohms "
        + "kohm kohms mmhg cmh2o m/s2 m/s^2 deg/s dps rad/s boolean aru code px pixels mm meters lux ";

    private static readonly string[] AboutMarkers = ["date", "duration", "index", "time"];

    /// <summary>Describes channel <paramref name="index"/> (from 0) from whatever the file says about it.</summary>
    public static ChannelInfo Describe(int index, string name, string unit = "", string type = "")
    {
        name = name.Replace('\u00A0', ' ').Trim();
        unit = Unit(unit);
        var kind = FromName(type);
        if (kind == ChannelKind.Eeg)
            kind = FromName(name);
        if (kind == ChannelKind.Eeg && Is(unit.ToLowerInvariant(), OtherUnits))
            kind = ChannelKind.Other;
        return new ChannelInfo(name.Length > 0 ? name : $"Ch{index + 1}") { Unit = unit, Kind = kind };
    }

    public static string Unit(string unit) =>
        Units.MicrovoltsPer(unit) is { } microvolts ? Units.Voltage(microvolts) : unit.Trim();

    public static ChannelKind FromName(string name)
    {
        var words = Words(name);
        if (words.Exists(word => Is(word, Contact)))
            return ChannelKind.Other;
        // The first word that says anything decides: "EEG Fp1-EOG" is a derivation, but "EEG EKG1-REF" is the heart.
        foreach (var word in words)
        {
            if (FromWord(word) is { } kind)
                return kind;
        }
        return ChannelKind.Eeg;
    }

    /// <summary>Whether a column such as <c>Event Date</c> describes the markers of another.</summary>
    public static bool IsAboutMarkers(string name) =>
        FromName(name) == ChannelKind.Trigger
        && AboutMarkers.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the name is a place of the 10-5 system and nothing more, as <c>EEG.AF3</c> is.</summary>
    public static bool IsElectrode(string name) => IsSite(ChannelNames.Bare(name));

    /// <summary>Whether the name says EEG, as <c>Fp1-F7</c> and <c>EXG 3</c> do, and <c>Ch3</c> does not.</summary>
    public static bool SaysEeg(string name) =>
        IsSite(ChannelNames.Bare(name).Split(' ')[0]) || HasWord(name, " EEG EXG ");

    /// <param name="list">Words in capitals, each between spaces.</param>
    public static bool HasWord(string name, string list) => Words(name).Exists(word => Is(word, list));

    /// <summary>Whether it is EEG, or would be by the name that it had.</summary>
    public static bool PassedForEeg(this ChannelInfo channel) =>
        channel.Kind == ChannelKind.Eeg || (channel.FormerName is { } former && FromName(former) == ChannelKind.Eeg);

    /// <summary>The channel as what it turned out to be, still found by the name that it had.</summary>
    public static ChannelInfo Recast(this ChannelInfo channel, ChannelKind kind, string? name = null) =>
        channel with
        {
            Name = name ?? channel.Name,
            Kind = kind,
            FormerName = channel.FormerName ?? channel.Name,
        };

    /// <summary>The channel under a name that says what it is, such as <c>Battery</c>.</summary>
    public static ChannelInfo Recast(this ChannelInfo channel, string name) => channel.Recast(FromName(name), name);

    // Each run of letters in capitals, followed by its parts if it is written like "eegRawValue".
    private static List<string> Words(string name)
    {
        var words = new List<string>();
        for (var start = 0; start < name.Length; start++)
        {
            var end = start;
            while (end < name.Length && char.IsAsciiLetter(name[end]))
                end++;
            if (end > start)
                words.Add(name[start..end].ToUpperInvariant());
            var part = start;
            for (var at = start + 1; at <= end; at++)
            {
                var endsPart = at == end ? part > start : char.IsLower(name[at - 1]) && char.IsUpper(name[at]);
                if (!endsPart)
                    continue;
                words.Add(name[part..at].ToUpperInvariant());
                part = at;
            }
            start = end;
        }
        return words;
    }

    private static bool IsSite(string bare)
    {
        var row = bare.EndsWith('Z') ? bare[..^1] : bare.TrimEnd('H').TrimEnd("0123456789".ToCharArray());
        return row.Length < bare.TrimEnd('H').Length && (Is(row, Sites) || Is(row, RareSites));
    }

    private static ChannelKind? FromWord(string word)
    {
        if (Is(word, Sites) || word == "TEMPORAL")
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

    private static bool Is(string word, string list) =>
        word.Length > 0 && list.Contains($" {word} ", StringComparison.Ordinal);
}
