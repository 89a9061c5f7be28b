using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SignalFlow.Evaluation;

/// <summary>What a line stands for, which gives it its colour and weight.</summary>
internal enum LineRole
{
    Background,
    Bad,
    OneOfMany,
    Main,
}

internal sealed record PlotLine(IReadOnlyList<(double X, double Y)> Points, LineRole Role);

internal static partial class Plots
{
    private const int MostEventRows = 16;

    private static readonly OxyColor Orange = OxyColor.FromRgb(213, 94, 0);

    /// <summary>Lines over time or frequency.</summary>
    /// <param name="shaded">A stretch of the bottom axis to point out.</param>
    /// <param name="range">Values that the left axis must cover, so that several plots have the same.</param>
    public static string Signals(
        IReadOnlyList<PlotLine> lines,
        string across,
        string up,
        bool isSmall,
        (double From, double To)? shaded = null,
        IReadOnlyList<double>? range = null
    )
    {
        var plot = NewPlot();
        plot.Padding = new OxyThickness(8, 8, 16, 4);
        var bottom = ValueAxis(AxisPosition.Bottom, across);
        var left = ValueAxis(AxisPosition.Left, Label(up));
        bottom.IntervalLength = isSmall ? 40 : 60;
        bottom.AxisTitleDistance = 8;
        left.IntervalLength = 24;
        left.AxisTitleDistance = 18;
        left.MinimumPadding = left.MaximumPadding = 0.04;
        if (range is { Count: > 0 } && range.Max() > range.Min())
        {
            left.Minimum = range.Min();
            left.Maximum = range.Max();
        }
        plot.Axes.Add(bottom);
        plot.Axes.Add(left);
        foreach (var line in lines.OrderBy(line => line.Role))
        {
            var series = new LineSeries
            {
                Color = ColourOf(line.Role),
                StrokeThickness = line.Role == LineRole.Main ? 1.5 : 1,
            };
            series.Points.AddRange(line.Points.Select(point => new DataPoint(point.X, point.Y)));
            plot.Series.Add(series);
        }
        if (shaded is { } span)
            plot.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = span.From,
                    MaximumX = span.To,
                    Fill = OxyColor.FromAColor(30, Blue),
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        return Shortened(isSmall ? Svg(plot, 180, 300) : Svg(plot, 300, 920));
    }

    /// <summary>A row of ticks over time for each of the commonest texts.</summary>
    public static string Events(IReadOnlyList<(double Time, string Text)> events)
    {
        var rows = events
            .GroupBy(each => each.Text)
            .OrderByDescending(same => same.Count())
            .Take(MostEventRows)
            .OrderBy(same => same.Key, LabelOrder.Instance)
            .ToList();
        var plot = NewPlot();
        AddNames(plot, rows.Select(row => row.Key));
        var bottom = ValueAxis(AxisPosition.Bottom, "Time (s)", 0);
        bottom.MinimumRange = 1;
        plot.Axes.Add(bottom);
        var ticks = new LineSeries { Color = Blue, StrokeThickness = 1.5 };
        foreach (var (row, same) in rows.Index())
            ticks.Points.AddRange(
                same.SelectMany(each =>
                    new DataPoint[] { new(each.Time, row - 0.35), new(each.Time, row + 0.35), DataPoint.Undefined }
                )
            );
        plot.Series.Add(ticks);
        return Shortened(Svg(plot, 56 + 20 * rows.Count, 920));
    }

    private static OxyColor ColourOf(LineRole role) =>
        role switch
        {
            LineRole.Background => OxyColor.FromAColor(130, Grey),
            LineRole.Bad => OxyColor.FromAColor(130, Orange),
            LineRole.OneOfMany => OxyColor.FromAColor(150, Blue),
            _ => Blue,
        };

    // A tenth of a pixel is enough, and halves the page.
    private static string Shortened(string svg) =>
        PointList().Replace(svg, points => SpareDigits().Replace(points.Value, ""));

    [GeneratedRegex("""<polyline points="[^"]*""")]
    private static partial Regex PointList();

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDigits();
}
