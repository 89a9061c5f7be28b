using SignalFlow.Evaluation;

namespace SignalFlow.Cli;

/// <summary>The summary of an inspection, for the terminal.</summary>
internal static class InspectionPrinter
{
    private const int MostLines = 8;

    public static void Write(TextWriter text, Inspection inspection)
    {
        text.WriteLine(Terminal.Plain($"{inspection.Title()}: {inspection.Length()} at {inspection.Rates()}"));
        var good = InspectionText.Good(inspection.Electrodes);
        var names = good.Count == 0 ? "" : $": {Phrase.List(good.Select(channel => channel.Name), 16)}";
        var markers = inspection.Markers.Select(marker => $"{marker.Name()} x{marker.Count}");
        var responses = inspection.Responses.Select(response =>
            $"after {response.Marker}: {response.What()} on {inspection.ChannelOf(response).Name}, {response.When()}"
        );
        Table.Write(
            text,
            [
                ["  good", $"{good.Count} of {Phrase.Count(inspection.Electrodes.Count, "channel")}{names}"],
                .. inspection
                    .Faults()
                    .Take(MostLines)
                    .SelectMany(fault => Rows(fault.Verdict, [fault.Names, fault.Advice])),
                .. Rows("also bad", inspection.Exceptions().Select(each => $"in {each.Name}: {each.Faults}")),
                .. Rows("not judged", inspection.Others.Count == 0 ? [] : [Phrase.List(inspection.Others, 8)]),
                ["  markers", inspection.Markers.Count == 0 ? "none" : Phrase.List(markers, 16)],
                .. Rows(
                    "response",
                    inspection.Markers.Count == 0 ? [] : responses.DefaultIfEmpty(inspection.NoResponse())
                ),
            ]
        );
    }

    private static IEnumerable<string[]> Rows(string heading, IEnumerable<string> lines)
    {
        List<string> all = [.. lines];
        if (all.Count > MostLines)
            all = [.. all.Take(MostLines - 1), $"and {all.Count - MostLines + 1} more; see --report or --json"];
        return all.Select((line, index) => new[] { index == 0 ? $"  {heading}" : "", line });
    }
}
