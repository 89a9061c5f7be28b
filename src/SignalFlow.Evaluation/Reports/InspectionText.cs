using System.Globalization;
using SignalFlow.Dsp;

namespace SignalFlow.Evaluation;

/// <summary>The words for an inspection, which the terminal and the report share.</summary>
internal static class InspectionText
{
    public static string Seconds(double seconds) =>
        double.IsFinite(seconds)
            ? string.Create(CultureInfo.InvariantCulture, $"{Math.Round(seconds, 2) + 0:0.##} s")
            : "";

    public static string Rough(double value) =>
        Phrase.Number(double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    public static string Title(this Inspection inspection) =>
        inspection.Recordings is [var only] ? only.Name : Phrase.Count(inspection.Recordings.Count, "recording");

    public static string Length(this Inspection inspection) =>
        inspection.Seconds < 600
            ? Seconds(Math.Round(inspection.Seconds, 1))
            : $"{Math.Round(inspection.Seconds / 60)} min";

    public static string Rates(this Inspection inspection) =>
        Phrase.List(inspection.Recordings.Select(each => Phrase.Number(Math.Round(each.Signal.Rate, 1))).Distinct(), 4)
        + " Hz";

    public static List<InspectedChannel> Good(IEnumerable<InspectedChannel> channels) =>
        [.. channels.Where(channel => channel.Verdict.Fault == ChannelFault.None)];

    /// <summary>The channels with each fault. A pair is named once, by the later of the two.</summary>
    public static IEnumerable<(string Verdict, string Names, string Advice)> Faults(this Inspection inspection) =>
        inspection
            .Electrodes.Where(channel => channel.Verdict.Fault != ChannelFault.None)
            .Where(channel =>
                !(channel.Verdict is { Fault: ChannelFault.Bridged or ChannelFault.Duplicate, IsUsable: true })
            )
            .GroupBy(channel => (channel.Verdict.Word, channel.Advice))
            .Select(same => (same.Key.Word, Phrase.List(same.Select(channel => channel.Name), 32), same.Key.Advice));

    /// <summary>The recordings in which a channel is bad that is usable in most.</summary>
    public static IEnumerable<(string Name, string Faults)> Exceptions(this Inspection inspection)
    {
        var usable = inspection.Electrodes.Where(each => each.Verdict.IsUsable).Select(each => each.Name).ToHashSet();
        foreach (var recording in inspection.Recordings)
        {
            List<string> faults =
            [
                .. recording
                    .Channels.Where(channel => !channel.Verdict.IsUsable && usable.Contains(channel.Name))
                    .Select(channel => $"{channel.Name} ({channel.Verdict.Word})"),
            ];
            if (faults.Count > 0)
                yield return (recording.Name, Phrase.List(faults, 8));
        }
    }

    public static string What(this Response response) =>
        response.Frequency is { } hertz
            ? $"{(response.IsPositive ? "more" : "less")} power at {Phrase.Number(Math.Round(hertz, 2))} Hz"
            : "an evoked wave";

    public static string When(this Response response)
    {
        var from = response.Start is { } start ? Time(start) : $"before {Time(response.Course[0].Time)}";
        var to = response.End is { } end ? Time(end) : $"beyond {Time(response.Course[^1].Time)}";
        return $"from {from} to {to}";

        string Time(double seconds) => Seconds(Math.Round(seconds, response.Frequency is null ? 2 : 1));
    }

    public static string Name(this MarkerSummary marker) => marker.IsCue ? marker.Text : $"{marker.Text} (no cue)";

    public static string NoResponse(this Inspection inspection) =>
        inspection.WhyNotSearched()
        ?? "None stands out on any one channel alone. The decoders of --draft combine channels, and see weaker ones.";

    /// <summary>Null if a response could have been found.</summary>
    public static string? WhyNotSearched(this Inspection inspection)
    {
        if (inspection.Markers.Count == 0)
            return "There are no markers to look for a response after.";
        if (!inspection.Markers.Any(marker => marker.IsCue))
            return "None was sought, because no marker is a cue.";
        if (inspection.Averages is not { } averages)
            return $"None was sought, because the rate is below {Phrase.Number(CueAverages.LeastRate)} Hz.";
        if (!inspection.Averaged().Any(channel => channel.Verdict.IsUsable))
            return "None was sought, because no channel is usable.";
        return averages.Classes.All(each => each.Cues < PowerResponses.FewestCues)
            ? $"Single channels were not searched, because that takes {PowerResponses.FewestCues} cues of one kind."
            : null;
    }
}
