using System.Globalization;
using System.Text;

namespace SignalFlow.Evaluation;

/// <summary>Channels below one another, as SVG. Those of one unit share a scale.</summary>
internal static class TracePlot
{
    private const int Left = 90;
    private const int Top = 26;
    private const int Width = 810;

    /// <summary>The distance between two traces is this many times the median level.</summary>
    private const double LevelsPerRow = 8;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Draw(Excerpt excerpt, IReadOnlyList<InspectedChannel> channels)
    {
        var row = Math.Clamp(720 / channels.Count, 14, 44);
        var bottom = Top + row * channels.Count;
        var perSecond = Width * excerpt.Rate / Math.Max(1, excerpt.Length);
        var svg = new StringBuilder();
        svg.Append(
            Invariant,
            $"<svg viewBox=\"0 0 {Left + Width + 16} {bottom + 24}\" font-size=\"12\" fill=\"#5c6677\">"
        );
        for (var second = 0; second * perSecond <= Width + 1; second++)
        {
            var x = Left + second * perSecond;
            svg.Append(Invariant, $"<path d=\"M{x:0.#} {Top}V{bottom}\" stroke=\"#dde2ea\"/>");
            svg.Append(Invariant, $"<text x=\"{x:0.#}\" y=\"{bottom + 16}\" text-anchor=\"middle\">{second} s</text>");
        }
        var free = 0.0;
        foreach (var (time, text) in excerpt.Markers)
        {
            var x = Left + time * perSecond;
            svg.Append(
                Invariant,
                $"<path d=\"M{x:0.#} {Top - 12}V{bottom}\" stroke=\"#009e73\" stroke-opacity=\".6\"/>"
            );
            if (x < free)
                continue;
            svg.Append(Invariant, $"<text x=\"{x:0.#}\" y=\"11\" fill=\"#007a59\">{Label(text)}</text>");
            free = x + 8 * Math.Min(text.Length + 1, 13);
        }
        var scales = channels.GroupBy(channel => channel.Info.Unit).ToDictionary(same => same.Key, Scale);
        foreach (var (c, channel) in channels.Index())
        {
            var middle = Top + row * (c + 0.5);
            var colour = channel.Verdict.IsUsable ? "#1c2330" : "#d55e00";
            var limit = channel.Verdict.IsUsable ? row : 0.45 * row;
            var path = Path(excerpt.Channel(c), row / scales[channel.Info.Unit], limit, middle);
            svg.Append(Invariant, $"<text x=\"{Left - 6}\" y=\"{middle + 4}\" text-anchor=\"end\" fill=\"{colour}\">");
            svg.Append(Invariant, $"{Label(channel.Name)}</text>");
            svg.Append(Invariant, $"<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\".7\"/>");
        }
        var distances = scales.Select(scale => $"{InspectionText.Rough(scale.Value)} {scale.Key}".Trim());
        return $"{svg}</svg><p>Traces are {HtmlPage.Escape(Phrase.List(distances))} apart, "
            + "and cut off where they would cross.</p>";
    }

    private static string Label(string text) => HtmlPage.Escape(text.Length > 12 ? text[..11] + "…" : text);

    private static double Scale(IEnumerable<InspectedChannel> channels)
    {
        var alive = channels.Where(channel => channel.Verdict.Level > 0).ToList();
        var usable = alive.Exists(each => each.Verdict.IsUsable) ? alive.FindAll(each => each.Verdict.IsUsable) : alive;
        var levels = usable.Select(channel => channel.Verdict.Level).Order().ToList();
        return levels.Count == 0 ? 1 : LevelsPerRow * levels[levels.Count / 2];
    }

    // The signal holds nothing above 30 Hz, so a point per pixel shows it.
    private static string Path(double[] samples, double gain, double limit, double middle)
    {
        var path = new StringBuilder();
        var last = 0.0;
        for (var x = 0; x < Width; x++)
        {
            var y = Math.Round(
                middle - Math.Clamp(gain * samples[(int)((long)x * samples.Length / Width)], -limit, limit),
                1
            );
            if (x == 0)
                path.Append(Invariant, $"M{Left} {y}l");
            else
                path.Append(Invariant, $"1 {y - last:0.#} ");
            last = y;
        }
        return path.ToString();
    }
}
