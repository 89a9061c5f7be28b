using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SignalFlow.Evaluation;

internal static partial class Plots
{
    // After Okabe and Ito, so that colour-blind readers can tell them apart.
    private static readonly string[] Palette =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#1c2330",
    ];

    private static readonly (MarkerType Type, char Glyph)[] Markers =
    [
        (MarkerType.Circle, '●'),
        (MarkerType.Square, '■'),
        (MarkerType.Triangle, '▲'),
        (MarkerType.Diamond, '◆'),
    ];

    /// <summary>
    /// Named curves up from zero, with a key below. Each point has a whisker of its error to either side.
    /// </summary>
    /// <param name="chance">Drawn as a dashed line.</param>
    public static string Curves(
        IReadOnlyList<(string Name, IReadOnlyList<(double X, double Y, double Error)> Points)> curves,
        string across,
        string up,
        double? top = null,
        double? chance = null
    )
    {
        var plot = NewPlot();
        var highest = top
            ?? 1.05 * Math.Max(1, curves.SelectMany(curve => curve.Points).Max(point => point.Y + point.Error));
        var (bottom, left) = (ValueAxis(AxisPosition.Bottom, across), ValueAxis(AxisPosition.Left, up, 0, highest));
        (bottom.MinimumPadding, bottom.MaximumPadding, left.AxisTitleDistance, left.IntervalLength) = (
            0.04,
            0.04,
            12,
            36
        );
        plot.Padding = new OxyThickness(8, 12, 16, 4);
        plot.Axes.Add(bottom);
        plot.Axes.Add(left);
        if (chance is { } level)
            plot.Annotations.Add(ChanceLine(LineAnnotationType.Horizontal, level));
        var key = new List<string>();
        foreach (var (c, (name, points)) in curves.Index())
        {
            var (colour, marker) = (Palette[c % Palette.Length], Markers[c % Markers.Length]);
            var line = new LineSeries
            {
                Color = OxyColor.Parse(colour),
                MarkerFill = OxyColor.Parse(colour),
                MarkerType = marker.Type,
                MarkerSize = 4,
            };
            var whiskers = new LineSeries { Color = OxyColor.FromAColor(130, line.Color), StrokeThickness = 1.5 };
            foreach (var (x, y, error) in points.OrderBy(point => point.X))
            {
                line.Points.Add(new DataPoint(x, y));
                whiskers.Points.AddRange([
                    new(x, Math.Max(0, y - error)),
                    new(x, Math.Min(highest, y + error)),
                    DataPoint.Undefined,
                ]);
            }
            plot.Series.Add(whiskers);
            plot.Series.Add(line);
            key.Add(
                "<span style=\"display:inline-block;margin-right:1.25rem\"><span "
                    + $"style=\"color:{colour}\">{marker.Glyph}</span> {HtmlPage.Escape(name)}</span>"
            );
        }
        return $"{Svg(plot, 320)}<p>{string.Concat(key)}</p>";
    }
}
