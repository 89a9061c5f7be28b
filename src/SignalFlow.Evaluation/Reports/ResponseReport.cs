namespace SignalFlow.Evaluation;

/// <summary>The part of an inspection's page that shows what follows each marker.</summary>
internal static class ResponseReport
{
    private const int MostClasses = 12;
    private const int MostResponses = 6;

    public static void Add(HtmlPage page, Inspection inspection)
    {
        if (inspection.Averages is not { Classes.Count: > 0 } averages)
            return;
        AddResponses(page, inspection);
        var channel = Focus(inspection, isWave: false);
        var info = averages.Signal.Channels[channel];
        List<ClassAverage> shown =
        [
            .. averages.Classes.Intersect(averages.Classes.OrderByDescending(each => each.Cues).Take(MostClasses)),
        ];
        var which = shown.Count < averages.Classes.Count ? $" Only the {MostClasses} commonest markers are shown." : "";

        page.Heading($"Spectrum after each marker, on {info.Name}");
        page.Paragraph($"Of up to 4 s, or until the next trial. Grey is the mean of the other markers.{which}");
        AddPanels(page, shown, "Hz", "dB", average => InspectionReport.Decibels(averages.Spectrum(average, channel)));
        channel = Focus(inspection, isWave: true);
        info = averages.Signal.Channels[channel];
        page.Heading($"Average after each marker, on {info.Name}");
        AddPanels(page, shown, "s", info.Unit, average =>
            [
                .. Enumerable
                    .Range(0, average.Wave.Rows)
                    .Where(row => average.Wave.Count(row) > 0)
                    .Select(row => (averages.WaveTime(row), average.Wave.Mean(row, channel))),
            ]
        );
    }

    private static void AddResponses(HtmlPage page, Inspection inspection)
    {
        page.Heading("Response");
        page.Paragraph(
            inspection.Responses.Count == 0
                ? inspection.NoResponse()
                : "What follows each marker beyond chance, on the channel where it is clearest. "
                    + "Times are after the marker, and rough where there are few cues."
        );
        page.LongTable(
            ["marker", "response", "channel", "standard errors", "when"],
            inspection.Responses.Select(response =>
                new[]
                {
                    response.Marker,
                    response.What(),
                    inspection.ChannelOf(response).Name,
                    $"{Math.Round(response.Strength)}",
                    response.When(),
                }
            )
        );
        var strongest = inspection.Responses.OrderByDescending(response => response.Strength).Take(MostResponses);
        List<Response> shown = [.. inspection.Responses.Intersect(strongest)];
        if (shown.Count == 0)
            return;
        page.Subheading("When it starts and ends");
        page.Panels(
            shown.Select(response =>
                (
                    $"{response.Marker}: {response.What()} on {inspection.ChannelOf(response).Name}",
                    Plots.Signals(
                        [new PlotLine(response.Course, LineRole.Main)],
                        "s",
                        Unit(response),
                        isSmall: true,
                        (response.Start ?? response.Course[0].Time, response.End ?? response.Course[^1].Time)
                    )
                )
            )
        );
        if (inspection.HeadMap() is not { } map)
            return;
        page.Subheading("Where it is, at its peak");
        page.Panels(
            shown.Select(response =>
                ($"{response.Marker}: {response.What()}", map.Draw(response.Map, Unit(response), isSigned: true))
            )
        );

        string Unit(Response response) =>
            response.Frequency is null ? inspection.ChannelOf(response).Unit : "% of amplitude";
    }

    /// <summary>
    /// The channel with most of the responses of a kind, or else Oz or Pz, or the first that is usable.
    /// </summary>
    private static int Focus(Inspection inspection, bool isWave)
    {
        var clearest = inspection
            .Responses.Where(response => response.Frequency is null == isWave)
            .GroupBy(response => response.Channel)
            .MaxBy(same => same.Sum(response => response.Strength));
        return clearest?.Key
            ?? inspection
                .Averaged()
                .Index()
                .OrderByDescending(channel => channel.Item.Verdict.IsUsable)
                .ThenByDescending(channel => ChannelNames.Bare(channel.Item.Name) == (isWave ? "PZ" : "OZ"))
                .First()
                .Index;
    }

    private static void AddPanels(
        HtmlPage page,
        List<ClassAverage> classes,
        string across,
        string up,
        Func<ClassAverage, List<(double X, double Y)>> pointsOf
    )
    {
        var curves = classes.ConvertAll(each => pointsOf(each));
        page.Panels(
            classes.Select(
                (average, own) =>
                    (
                        $"{average.Text} ({Phrase.Count(average.Cues, "cue")})",
                        Plots.Signals(
                            [
                                new PlotLine(MeanOfOthers(curves, own), LineRole.Background),
                                new PlotLine(curves[own], LineRole.Main),
                            ],
                            across,
                            up,
                            isSmall: true,
                            range: [.. curves.SelectMany(curve => curve).Select(point => point.Y)]
                        )
                    )
            )
        );
    }

    private static List<(double X, double Y)> MeanOfOthers(List<List<(double X, double Y)>> curves, int own) =>
        [
            .. curves
                .Where((_, index) => index != own)
                .SelectMany(curve => curve)
                .GroupBy(point => point.X)
                .Select(same => (X: same.Key, Y: same.Average(point => point.Y)))
                .OrderBy(point => point.X),
        ];
}
