using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>
/// Decides what the channels of an LSL stream are. It sees the description alone, because a live stream's channels are
/// fixed before its first sample, and its recording must get the same.
/// </summary>
internal static class StreamChannels
{
    private const string DerivedTypes = " POWER BANDPOWER BANDS FFT PSD METRICS QUALITY IMPEDANCE IMPEDANCES ";
    private const string SensorTypes = " EYE EYES POSITION POSE MOUSE KEYBOARD FORCE HEART HEARTRATE HR RR VIDEO ";

    public static List<ChannelInfo> Describe(string name, string type, double rate, IReadOnlyList<Declared> declared)
    {
        var streamKind = KindOfStream(type);
        List<ChannelInfo> channels = [.. declared.Select((channel, c) => Describe(c, channel, streamKind))];
        // The Unicorn's own program describes nothing, and names the stream after the device unless told otherwise.
        var isUnicorn =
            type == "Data"
            || name.StartsWith("UN-", StringComparison.Ordinal)
            || name.Contains("Unicorn", StringComparison.OrdinalIgnoreCase);
        if (isUnicorn && rate == 250 && declared.Count == 17 && declared.All(channel => channel.Label == ""))
        {
            for (var c = 0; c < channels.Count; c++)
                channels[c] =
                    c < 8
                        ? channels[c] with
                        {
                            Unit = Units.Microvolts,
                        }
                        : channels[c].Recast(NamedLayouts.UnicornExtras[c - 8]);
        }
        NamedLayouts.Apply(channels);
        return channels;
    }

    // Senders also call their EEG "signal", "Data" or anything else, so only a type that we know counts against it.
    private static ChannelKind KindOfStream(string type)
    {
        if (ChannelTypes.HasWord(type, DerivedTypes))
            return ChannelKind.Other;
        if (ChannelTypes.HasWord(type, " EEG EXG "))
            return ChannelKind.Eeg;
        if (ChannelTypes.HasWord(type, SensorTypes))
            return ChannelKind.Other;
        var kind = ChannelTypes.FromName(type);
        return kind is ChannelKind.Trigger or ChannelKind.Time ? ChannelKind.Eeg : kind;
    }

    private static ChannelInfo Describe(int index, Declared declared, ChannelKind streamKind)
    {
        var channel = ChannelTypes.Describe(index, declared.Label, declared.Unit, declared.Type);
        if (channel.Kind == ChannelKind.Eeg && streamKind != ChannelKind.Eeg && !ChannelTypes.SaysEeg(declared.Type))
            channel = channel.Recast(streamKind);
        return channel with { Unit = Unit(declared, channel), Position = declared.Position };
    }

    // The scale goes into the unit, so the samples stay as they were sent, live and in a recording alike.
    private static string Unit(Declared declared, ChannelInfo channel)
    {
        var isVoltage = channel.Kind <= ChannelKind.Ecg;
        var microvolts = channel.MicrovoltsPerUnit();
        // MNE-LSL gives the power of ten of the SI unit, whatever that is.
        if (int.TryParse(declared.Unit, CultureInfo.InvariantCulture, out var power) && power is >= -15 and <= 0)
        {
            if (!isVoltage)
                return "";
            microvolts = double.Parse($"1e{power + 6}", CultureInfo.InvariantCulture);
        }
        var isScaled = double.IsNormal(declared.Scale) && declared.Scale > 0 && declared.Scale != 1;
        if (isScaled && channel.Kind is not (ChannelKind.Trigger or ChannelKind.Time))
        {
            // Microvolts are LSL's convention for EEG.
            if (isVoltage && channel.Unit == "")
                microvolts = 1;
            microvolts *= declared.Scale;
        }
        return microvolts is { } known ? Units.Voltage(known) : channel.Unit;
    }

    /// <summary>What a stream's description says of one channel.</summary>
    /// <param name="Scale">The units per step of the samples; NaN if it does not say.</param>
    internal sealed record Declared(string Label, string Unit, string Type, double Scale, Position? Position);
}
