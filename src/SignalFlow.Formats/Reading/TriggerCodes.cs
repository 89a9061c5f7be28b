namespace SignalFlow.Formats;

/// <summary>
/// Says which samples of a trigger channel are markers, and with what text. It looks at no later sample, so a live
/// stream and its recording agree.
/// </summary>
/// <param name="names">The names of the pulses in turn, or null for their codes.</param>
/// <param name="startsUnseen">
/// Whether the first value was set before the samples began, as in a stream that is joined. It is then no event.
/// </param>
internal sealed class TriggerCodes(double rate, IReadOnlyList<string>? names, bool startsUnseen, WarningLog warnings)
{
    private const double MaxPulseSeconds = 0.5;
    private const int Byte = 1 << 8;
    private const int Word = 1 << 16;
    private const int MaxCodes = 4096;

    private readonly Dictionary<double, string> texts = [];
    private double level = double.NaN;
    private double? rest;
    private long position;
    private long levelStart;
    private (double Value, long Length, long End) longest;
    private long pulses;
    private double? firstMarked;

    /// <summary>The code of the last marker as text, whatever it was named.</summary>
    public string Code { get; private set; } = "";

    /// <summary>Values that idle hardware gives, and experiments do not start with.</summary>
    public static bool IsIdle(double value) => value is -1 or Byte - 1 or Word - Byte or Word - 1 || IsOffset(value);

    /// <summary>A stored trial may start with the code that the one before it ended on.</summary>
    public void StartTrial()
    {
        if (!startsUnseen)
            level = rest ?? double.NaN;
    }

    /// <summary>Takes the next sample, and gives its marker's text, if it has one.</summary>
    public string? Next(double value)
    {
        position++;
        // Codes that once passed through a scaled format come back slightly off, but a frequency such as 8.57 is meant.
        if (Math.Abs(value) >= Byte || Math.Abs(value - Math.Round(value)) < 0.005)
            value = Math.Round(value);
        return value == level || !double.IsFinite(value) ? null : Change(value);
    }

    // BioSemi sends the amplifier's state in the bits above the 16 of its trigger.
    private static bool IsOffset(double value) => value is <= -Byte or >= Word;

    private string? Change(double value)
    {
        var before = level;
        var isUnseen = startsUnseen && double.IsNaN(before);
        FindRest(value, isUnseen);
        level = value;
        levelStart = position;
        var code = CodeOf(value);
        if (code == 0 || code == CodeOf(before))
            return null;
        if (isUnseen)
        {
            warnings.Add($"The trigger channel is at {Numbers.Label(value)} from the start, which gives no marker.");
            return null;
        }
        if (position == 1)
            firstMarked = value;
        Code = TextOf(code);
        return names is null ? Code : names[(int)(pulses++ % names.Count)];
    }

    private double CodeOf(double value)
    {
        if (value == 0 || value == rest)
            return 0;
        return rest is { } offset && IsOffset(offset) ? (long)(value - offset) & (Word - 1) : value;
    }

    private void FindRest(double value, bool isUnseen)
    {
        var held = position - levelStart;
        if (!double.IsNaN(level) && held >= longest.Length)
            longest = (level, held, position);
        // Zero that outlasts all else is the rest, whatever the line began with.
        if (level == 0 && longest.Value == 0)
            rest = 0;
        if (value != rest && IsRest(value, isUnseen))
            RestAt(value);
    }

    private bool IsRest(double value, bool isUnseen)
    {
        // The samples may have begun inside a pulse.
        var isEarly = position <= 1 + MaxPulseSeconds * rate;
        if (rest is not { } known)
            return value == 0 || (isEarly && IsIdle(value)) || (isUnseen && value % Byte == 0) || EndsPulse(value);
        if (IsOffset(known))
            return isEarly && known % Byte != 0 && IsOffset(value) && value % Byte == 0;
        // Some amplifiers give 0 until they have read their port.
        return IsIdle(value) && level != 0 && EndsPulse(value);
    }

    // A line that holds each code until the next has no rest, so only a brief absence counts.
    private bool EndsPulse(double value)
    {
        var away = position - longest.End;
        return value == longest.Value && away <= MaxPulseSeconds * rate && 2 * away < longest.Length;
    }

    private void RestAt(double value)
    {
        rest = value;
        if (value != 0)
            warnings.Add(
                $"The trigger channel is taken to rest at {Numbers.Label(value)}, so "
                    + (IsOffset(value) ? "codes are counted from there." : "a return to that gives no marker.")
            );
        if (value != 0 && value == firstMarked)
            warnings.Add("The marker at the first sample is the trigger channel's resting value, and no cue.");
    }

    private string TextOf(double code)
    {
        if (texts.TryGetValue(code, out var text))
            return text;
        text = Numbers.Label(code);
        if (texts.Count < MaxCodes)
            texts[code] = text;
        else
            warnings.Add(
                "The trigger channel takes thousands of values, so it may not hold events. "
                    + "Set \"trigger\" to another channel, or to \"none\"."
            );
        return text;
    }
}
