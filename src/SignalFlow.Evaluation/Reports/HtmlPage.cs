using System.Net;
using System.Text;

namespace SignalFlow.Evaluation;

/// <summary>
/// One self-contained page. Its policy allows no script and no request, so even a missed escape could do nothing.
/// </summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        :root { color-scheme: light; --ink: #1c2330; --faint: #5c6677; --line: #dde2ea; }
        body {
          font: 15px/1.5 system-ui, sans-serif;
          color: var(--ink);
          background: #fff;
          max-width: 60rem;
          margin: 2rem auto;
          padding: 0 1.25rem;
        }
        h1 { font-size: 1.5rem; margin-bottom: .25rem; overflow-wrap: anywhere; }
        h2 { font-size: 1.1rem; margin-top: 2.25rem; }
        h3 { font-size: 1rem; margin: 1.5rem 0 .25rem; }
        p { color: var(--faint); margin-top: 0; }
        .figures {
          display: grid;
          grid-template-columns: repeat(auto-fill, minmax(15rem, 1fr));
          gap: .75rem;
          margin: 1.25rem 0;
        }
        .figure { border: 1px solid var(--line); border-radius: .5rem; padding: .7rem 1rem; }
        .figure b { display: block; font-size: 1.5rem; }
        .figure span, .figure small { color: var(--faint); }
        .warning {
          background: #fff6e0;
          border-left: 4px solid #d99100;
          color: var(--ink);
          padding: .5rem .9rem;
          margin: .5rem 0;
          overflow-wrap: anywhere;
        }
        .scroll { overflow-x: auto; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .3rem .75rem; text-align: right; border-bottom: 1px solid var(--line); }
        th:first-child, td:first-child { text-align: left; overflow-wrap: anywhere; }
        .wordy td:last-child, .wordy th:last-child { text-align: left; }
        .wordy th, .wordy td:not(:last-child) { white-space: nowrap; }
        .heat td { text-align: center; min-width: 1.75rem; }
        .panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: .5rem 1rem; }
        .panels figure { margin: .75rem 0 0; }
        .panels figcaption { font-size: .9rem; overflow-wrap: anywhere; }
        summary { cursor: pointer; color: var(--faint); margin: .5rem 0; }
        svg { max-width: 100%; height: auto; }
        pre { background: #f5f7fa; padding: 1rem; border-radius: .5rem; overflow-x: auto; font-size: .85rem; }
        """;

    private readonly StringBuilder body = new();

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public void Heading(string text) => Markup($"<h2>{Escape(text)}</h2>");

    public void Subheading(string text) => Markup($"<h3>{Escape(text)}</h3>");

    public void Paragraph(string text) => Markup($"<p>{Escape(text)}</p>");

    public void Warning(string text) => Markup($"<p class=\"warning\">{Escape(text)}</p>");

    public void Code(string summary, string text) =>
        Markup($"<details><summary>{Escape(summary)}</summary><pre>{Escape(text)}</pre></details>");

    public void Figures(IEnumerable<(string Name, string Value, string Note)> figures) =>
        Markup(
            "<div class=\"figures\">"
                + string.Concat(
                    figures.Select(figure =>
                        $"<div class=\"figure\"><span>{Escape(figure.Name)}</span>"
                        + $"<b>{Escape(figure.Value)}</b><small>{Escape(figure.Note)}</small></div>"
                    )
                )
                + "</div>"
        );

    /// <param name="wordy">True where the last column holds text.</param>
    public void Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, bool wordy = false)
    {
        var style = wordy ? " class=\"wordy\"" : "";
        var lines = string.Concat(rows.Select(row => Row("td", row)));
        Markup($"<div class=\"scroll\"><table{style}>{Row("th", header)}{lines}</table></div>");
    }

    /// <summary>Small plots side by side, each under its caption.</summary>
    public void Panels(IEnumerable<(string Caption, string Svg)> panels) =>
        Markup(
            "<div class=\"panels\">"
                + string.Concat(
                    panels.Select(panel =>
                        $"<figure><figcaption>{Escape(panel.Caption)}</figcaption>{panel.Svg}</figure>"
                    )
                )
                + "</div>"
        );

    /// <summary>What is added meanwhile is shown only on a click.</summary>
    public void Folded(string summary, Action add)
    {
        Markup($"<details><summary>{Escape(summary)}</summary>");
        add();
        Markup("</details>");
    }

    /// <summary>Counts, each shaded by its share of its row.</summary>
    public void HeatTable(IEnumerable<string> header, IEnumerable<(string Name, IReadOnlyList<int> Counts)> rows)
    {
        var lines = rows.Select(row => $"<tr><th>{Escape(row.Name)}</th>{Cells(row.Counts)}</tr>");
        Markup($"<div class=\"scroll\"><table class=\"heat\">{Row("th", header)}{string.Concat(lines)}</table></div>");

        static string Cells(IReadOnlyList<int> counts) =>
            string.Concat(counts.Select(count => Cell(count, 100L * count / Math.Max(1, counts.Sum()))));

        static string Cell(int count, long share) =>
            $"<td style=\"background:rgb(37 99 184/{share}%){(share > 60 ? ";color:#fff" : "")}\">{count}</td>";
    }

    /// <summary>Adds markup in which all text has been escaped.</summary>
    public void Markup(string html) => body.Append(html).Append('\n');

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {Style}
            </style>
            <h1>{Escape(title)}</h1>
            {body}</html>

            """;

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>";
}
