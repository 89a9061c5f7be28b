using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SignalFlow.Evaluation;

/// <summary>Plots as inline SVG, with all text escaped.</summary>
internal static partial class Plots
{
    private const int Width = 760;
    private const int LongestLabel = 30;

    private static readonly OxyColor Blue = OxyColor.FromRgb(37, 99, 184);
    private static readonly OxyColor Grey = OxyColor.FromRgb(92, 102, 119);

    /// <summary>Horizontal bars from 0 to 100 %, top to bottom.</summary>
    /// <param name="chance">Drawn as a dashed line.</param>
    public static string Bars(IReadOnlyList<(string Name, double Share)> bars, string axis, double? chance = null)
    {
        var plot = NewPlot();
        AddNames(plot, bars.Select(bar => bar.Name));
        plot.Axes.Add(ValueAxis(AxisPosition.Bottom, axis, 0, 100));
        plot.Series.Add(
            new BarSeries { FillColor = Blue, ItemsSource = bars.Select(bar => new BarItem(100 * bar.Share)).ToList() }
        );
        if (chance is { } level)
            plot.Annotations.Add(ChanceLine(LineAnnotationType.Vertical, 100 * level));
        return Svg(plot, 64 + 24 * bars.Count);
    }

    /// <summary>Lines over whole numbers, in blue, or in grey where they are only background.</summary>
    public static string Lines(
        IReadOnlyList<(IReadOnlyList<(int X, double Y)> Points, bool IsFaint)> lines,
        string across,
        string up
    )
    {
        var plot = NewPlot();
        var bottom = ValueAxis(AxisPosition.Bottom, across);
        bottom.MinimumMajorStep = bottom.MinimumMinorStep = 1;
        bottom.MinimumRange = 2;
        var left = ValueAxis(AxisPosition.Left, up);
        (left.MinimumRange, left.MinimumPadding, left.MaximumPadding, left.AxisTitleDistance) = (0.01, 0.05, 0.05, 12);
        plot.Axes.Add(bottom);
        plot.Axes.Add(left);
        foreach (var (points, isFaint) in lines.OrderByDescending(line => line.IsFaint))
        {
            var colour = isFaint ? OxyColor.FromAColor(90, Grey) : OxyColor.FromAColor(200, Blue);
            var series = new LineSeries
            {
                Color = colour,
                StrokeThickness = isFaint ? 1 : 2,
                MarkerFill = colour,
                MarkerType = points.Count < 20 ? MarkerType.Circle : MarkerType.None,
            };
            series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
            plot.Series.Add(series);
        }
        return Svg(plot, 280);
    }

    private static LineAnnotation ChanceLine(LineAnnotationType direction, double level) =>
        new()
        {
            Type = direction,
            X = level,
            Y = level,
            Color = OxyColor.FromRgb(217, 145, 0),
            StrokeThickness = 2,
        };

    private static PlotModel NewPlot() =>
        new()
        {
            DefaultFont = "sans-serif",
            TextColor = Grey,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(4, 4, 16, 4),
            Culture = System.Globalization.CultureInfo.InvariantCulture,
        };

    /// <summary>A left axis with a row for each text, top to bottom.</summary>
    private static void AddNames(PlotModel plot, IEnumerable<string> texts)
    {
        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            GapWidth = 0.5,
            TickStyle = TickStyle.None,
        };
        names.Labels.AddRange(texts.Select(Label));
        // OxyPlot measures text in another font than the browser's, so the labels get their room by count.
        plot.PlotMargins = new OxyThickness(8 + 7 * names.Labels.Max(label => label.Length), 0, 0, 48);
        plot.Axes.Add(names);
    }

    private static LinearAxis ValueAxis(
        AxisPosition position,
        string title,
        double min = double.NaN,
        double max = double.NaN
    ) =>
        new()
        {
            Position = position,
            Title = title,
            AxisTitleDistance = 12,
            Minimum = min,
            Maximum = max,
            TickStyle = TickStyle.None,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(221, 226, 234),
        };

    // The end of a path tells recordings apart. XML cannot hold control characters, and OxyPlot takes braces for
    // formulas.
    private static string Label(string text)
    {
        text = text.Length > LongestLabel ? "…" + text[^(LongestLabel - 1)..] : text;
        return string.Concat(
            text.Select(c => char.IsControl(c) || char.IsSurrogate(c) || c is '{' or '}' or >= '\uFFFE' ? ' ' : c)
        );
    }

    private static string Svg(PlotModel plot, int height, int width = Width)
    {
        var svg = SvgExporter.ExportToString(plot, width, height, isDocument: false);
        // Each plot numbers its clipping paths from the start, and a page has one space of ids.
        return Clipping()
            .Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], "")
            .Replace("<svg ", $"<svg viewBox=\"0 0 {width} {height}\" ", StringComparison.Ordinal);
    }

    [GeneratedRegex("""<clipPath .*?</clipPath>| clip-path="[^"<]*"(?=>)""", RegexOptions.Singleline)]
    private static partial Regex Clipping();
}
