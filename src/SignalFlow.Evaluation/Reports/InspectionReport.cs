using SignalFlow.Evaluation.Drafting;
using SignalFlow.Nodes;
using static SignalFlow.Evaluation.InspectionText;

namespace SignalFlow.Evaluation;

/// <summary>Presents an inspection as a page with tables and plots, whose length does not follow the input's.</summary>
internal static class InspectionReport
{
    private const int MostRows = 12;
    private const int MostTraces = 64;

    /// <summary>Writes it as one self-contained HTML page, whole or not at all.</summary>
    public static void SaveReport(this Inspection inspection, string path, Draft? draft) =>
        AtomicFile.WriteText(path, inspection.ToPage(draft).ToString());

    /// <summary>The page, to which a caller may add. Its <c>ToString</c> is the HTML.</summary>
    public static HtmlPage ToPage(this Inspection inspection, Draft? draft = null)
    {
        var page = new HtmlPage($"Inspection of {Path.GetFileName(inspection.Title())}");
        foreach (var warning in inspection.Warnings.Take(MostRows / 2))
            page.Warning(warning);
        if (inspection.Warnings.Count > MostRows / 2)
            page.Code("More warnings", string.Join('\n', inspection.Warnings.Skip(MostRows / 2)));
        page.Figures([
            (
                "Good channels",
                $"{Good(inspection.Electrodes).Count} of {inspection.Electrodes.Count}",
                $"{inspection.Length()} at {inspection.Rates()}"
            ),
            (
                "Markers",
                $"{inspection.Recordings.Sum(each => each.Markers)}",
                $"of {Phrase.Count(inspection.Markers.Count, "kind")}"
            ),
            draft is { Response: not ResponseKind.None }
                ? ("A response", "found", DraftFindings.Of(draft.Response))
                : ResponseFigure(inspection),
        ]);
        if (draft is not null)
        {
            page.Heading("Draft");
            foreach (var finding in draft.Findings)
                page.Paragraph(finding);
        }
        AddChannels(page, inspection);
        if (inspection.Averages is { } averages)
            AddSignal(page, inspection, averages);
        AddMarkers(page, inspection);
        ResponseReport.Add(page, inspection);
        return page;
    }

    /// <summary>A table of which only the first rows are shown at once.</summary>
    internal static void LongTable(this HtmlPage page, string[] header, IEnumerable<string[]> rows, bool wordy = true)
    {
        List<string[]> all = [.. rows];
        if (all.Count > 0)
            page.Table(header, all.Take(MostRows), wordy);
        if (all.Count > MostRows)
            page.Folded($"{all.Count - MostRows} more", () => page.Table(header, all.Skip(MostRows), wordy));
    }

    /// <summary>Of each channel that is averaged, in their order.</summary>
    internal static List<InspectedChannel> Averaged(this Inspection inspection) =>
        [.. inspection.Averages!.Signal.Names.Select(name => inspection.Electrodes.First(each => each.Name == name))];

    /// <summary>Null where no channel has a place. Eye and muscle electrodes get none.</summary>
    internal static HeadMap? HeadMap(this Inspection inspection)
    {
        var channels = inspection.Averaged();
        List<MapElectrode> placed =
        [
            .. ScalpPoints
                .Of(inspection.Averages!.Signal.Channels)
                .Index()
                .Where(point => point.Item is not null && channels[point.Index].Info.Kind == ChannelKind.Eeg)
                .Select(point => new MapElectrode(point.Index, channels[point.Index], point.Item!.Value)),
        ];
        return placed.Count == 0 ? null : new HeadMap(placed);
    }

    // A decoder often finds what no one channel shows, so this never says that there is no response.
    private static (string, string, string) ResponseFigure(Inspection inspection)
    {
        const string Title = "A response on one channel";
        var responding = inspection.Responses.DistinctBy(response => response.Marker).Count();
        if (responding > 0)
            return (Title, "found", $"after {Phrase.Count(responding, "kind")} of marker");
        return inspection.WhyNotSearched() is { } reason
            ? (Title, "not sought", reason)
            : (Title, "none clear", "a decoder sees weaker ones");
    }

    private static void AddChannels(HtmlPage page, Inspection inspection)
    {
        page.Heading("Channels");
        foreach (var (verdict, names, advice) in inspection.Faults().Take(MostRows))
            page.Warning($"{names}: {verdict}. {advice}");
        if (!inspection.Faults().Any())
            page.Paragraph("None is flat, railed, humming, noisy, bridged or missing.");
        if (inspection.Others.Count > 0)
            page.Paragraph($"These are no electrodes, and were not judged: {Phrase.List(inspection.Others)}.");
        page.LongTable(
            ["recording", "bad only here"],
            inspection.Exceptions().Select(each => new[] { each.Name, each.Faults })
        );
        var rows = inspection.Electrodes.Select(channel =>
            new[]
            {
                channel.Name,
                $"{Rough(channel.Verdict.Level)} {channel.Info.Unit}",
                $"{Rough(channel.Verdict.Hum)} {channel.Info.Unit}",
                $"{Math.Round(100 * channel.Verdict.BadShare)} %",
                channel.Verdict.Word,
            }
        );
        if (inspection.Electrodes.Count <= MostRows)
            AddTable();
        else
            page.Folded("Each channel's verdict", AddTable);

        void AddTable() =>
            page.Table(["channel", "RMS, 4 to 40 Hz", "mains", "time with a fault", "verdict"], rows, wordy: true);
    }

    internal static void AddSignal(HtmlPage page, Inspection inspection, CueAverages averages)
    {
        var channels = inspection.Averaged();
        var map = inspection.HeadMap();
        if (map is not null)
        {
            var unit = channels[0].Info.Unit;
            page.Panels([
                (
                    "RMS, 4 to 40 Hz (× is a bad channel)",
                    map.Draw([.. channels.Select(each => each.Verdict.Level)], unit, isSigned: false)
                ),
                ("Mains hum", map.Draw([.. channels.Select(each => each.Verdict.Hum)], unit, isSigned: false)),
            ]);
        }
        var unplaced = channels.Where((_, c) => map?.Has(c) != true).Select(channel => channel.Name).ToList();
        if (unplaced.Count > 0)
            page.Paragraph(
                $"The head maps lack {Phrase.List(unplaced)}, whose places on the scalp are not known. "
                    + "Give 10-10 names with --set channels=..., or a file with --set positions=FILE."
            );

        page.Heading("Traces");
        page.Paragraph(
            $"The start of {inspection.Recordings[0].Name}, from {Phrase.Number(Conditioner.LowHertz)} to "
                + $"{Phrase.Number(Conditioner.SmoothHertz)} Hz. Channels that are bad there are orange"
                + (channels.Count > MostTraces ? $"; only the first {MostTraces} are drawn." : ".")
        );
        page.Markup(TracePlot.Draw(averages.Excerpt, [.. inspection.Recordings[0].Channels.Take(MostTraces)]));

        List<PlotLine> spectra =
        [
            .. channels
                .Index()
                .Where(channel => channel.Item.Verdict.Level > 0)
                .Take(MostTraces)
                .Select(channel => new PlotLine(
                    Decibels(averages.Spectrogram.Spectrum(channel.Index)),
                    channel.Item.Verdict.IsUsable ? LineRole.OneOfMany : LineRole.Bad
                )),
        ];
        if (spectra.All(line => line.Points.Count == 0))
            return;
        page.Heading("Spectra");
        page.Paragraph("A line for each channel that has a signal; the bad ones are orange.");
        page.Markup(Plots.Signals(spectra, "Frequency (Hz)", "Power density (dB)", isSmall: false));
    }

    internal static List<(double X, double Y)> Decibels(IEnumerable<(double Hertz, double Density)> spectrum) =>
        [.. spectrum.Where(bin => bin.Density > 0).Select(bin => (bin.Hertz, 10 * Math.Log10(bin.Density)))];

    private static void AddMarkers(HtmlPage page, Inspection inspection)
    {
        page.Heading("Markers");
        if (inspection.Markers.Count == 0)
        {
            page.Paragraph(inspection.NoResponse());
            return;
        }
        page.LongTable(
            ["marker", "count", "time to the next cue", "shortest", "longest"],
            inspection.Markers.Select(marker =>
                new[]
                {
                    marker.Name(),
                    $"{marker.Count}",
                    Seconds(marker.Spacing),
                    Seconds(marker.Shortest),
                    Seconds(marker.Longest),
                }
            ),
            wordy: false
        );
        if (inspection.Timeline.Count == 0)
            return;
        page.Subheading($"In {Path.GetFileName(inspection.Recordings[0].Name)}");
        page.Markup(Plots.Events(inspection.Timeline));
    }
}
