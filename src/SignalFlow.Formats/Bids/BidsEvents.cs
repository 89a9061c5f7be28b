namespace SignalFlow.Formats;

/// <summary>Takes a recording's markers from its _events.tsv, in place of its own.</summary>
internal sealed class BidsEvents(Recording recording, BidsTable table)
{
    /// <summary>The value of <c>labels</c> that keeps the recording's own markers.</summary>
    public const string Embedded = "embedded";

    private static readonly string[] TextColumns = ["trial_type", "value", "event_type"];

    private readonly int onset = table.RequiredColumn("onset");
    private readonly int sample = table.Column("sample");
    private readonly int duration = table.Column("duration");

    /// <param name="column">The column that <c>labels</c> names, if any.</param>
    public void Apply(string? column)
    {
        if (table.Rows.Count == 0)
        {
            recording.Warnings.Add($"{table.Name} lists no events, so any markers are the recording's own.");
            return;
        }
        int[] columns = column is null ? UsualColumns() : [Chosen(column)];
        var events = new List<Marker>();
        foreach (var row in table.Rows.Where(row => SpanOf(row) is null))
        {
            var text = columns.Select(c => row[c]).FirstOrDefault(cell => cell != "");
            if (text is null && column is not null)
                continue;
            var at = SampleOf(row);
            if (double.IsNaN(at))
                recording.Warnings.Add($"Rows of {table.Name} without an onset were dropped.", "row");
            else
                events.Add(new Marker((long)Math.Round(at), AsLabel(text ?? "event")));
        }
        AddBadSpans();
        if (column is null && events.TrueForAll(Bookkeeping.Includes))
        {
            recording.Markers.AddRange(events.Except(recording.Markers).ToList());
            recording.Warnings.Add($"{table.Name} lists no cues, so any cues are the recording's own.");
            return;
        }
        WarnOfLostMarkers(events);
        recording.Markers.RemoveAll(marker => !Boundary.TryParse(marker.Text, out _) && !Bookkeeping.IsBadSpan(marker));
        events.RemoveAll(each => Bookkeeping.IsBadSpan(each) && recording.Markers.Contains(each));
        recording.Markers.AddRange(events);
        recording.UsesTrigger = false;
        recording.IsLabelled |= column is not null;
    }

    /// <summary>Adds the table's bad spans to the recording's own. One that both have is kept once.</summary>
    public void AddBadSpans()
    {
        var own = recording.Markers.Where(Bookkeeping.IsBadSpan).ToLookup(span => (span.Sample, span.Text));
        foreach (var span in table.Rows.Select(SpanOf).OfType<Marker>())
        {
            if (!own[(span.Sample, span.Text)].Any(twin => (span.Duration - twin.Duration) * recording.Rate < 0.5))
                recording.Markers.Add(span);
        }
    }

    // Whichever column gives the cues, the usual ones say what is bad.
    private Marker? SpanOf(BidsTable.Row row)
    {
        var start = row[onset] == "" ? row.Number(sample) : row.Number(onset) * recording.Rate;
        var text = TextColumns.Select(name => row[table.Column(name)]).FirstOrDefault(cell => cell != "");
        return recording.BadSpan(start, start + row.Number(duration) * recording.Rate, text ?? "");
    }

    // Tables that passed through pandas have 10.0 for the code 10.
    private static string AsLabel(string text) =>
        text.Contains('.') && !text.Contains(',') && Numbers.TryParse(text, out var code) ? Numbers.Label(code) : text;

    private int Chosen(string column) =>
        table.Column(column) >= 0
            ? table.Column(column)
            : throw new SignalFlowException(
                $"{table.Path} has no column \"{column}\" for \"labels\". "
                    + Phrase.Suggest(column, table.Columns, "It has")
            );

    private int[] UsualColumns()
    {
        int[] columns = [.. TextColumns.Select(table.Column).Where(c => table.Rows.Exists(row => row[c] != ""))];
        int Kinds(int column) => table.Rows.Select(row => row[column]).Distinct().Count(text => text != "");
        if (columns is [])
            recording.Warnings.Add(
                $"{table.Name} has no trial_type or value, so every marker is \"event\". "
                    + $"Set \"labels\" to one of its columns: {Phrase.List(table.Columns)}."
            );
        else if (columns is [var used, var other, ..] && Kinds(other) > Kinds(used))
            recording.Warnings.Add(
                $"The markers are the {table.Columns[used]} of {table.Name}, but its column {table.Columns[other]} "
                    + $"tells more kinds apart. For those, set \"labels\" to \"{table.Columns[other]}\"."
            );
        return columns;
    }

    // The onset decides, because data sets differ in whether they count samples from 0 or from 1.
    private double SampleOf(BidsTable.Row row)
    {
        if (row[onset] == "")
            return row.Number(sample);
        var at = row.Number(onset) * recording.Rate;
        if (double.IsNaN(at))
            throw new SignalFlowException($"{table.Path}, line {row.Line}, has no number as its onset. Correct it.");
        if (Math.Abs(at - row.Number(sample)) > 2 + 0.001 * recording.Rate)
            recording.Warnings.Add(
                $"In {table.Name}, onset and sample disagree. The onset was used, as seconds.",
                "row"
            );
        return at;
    }

    private void WarnOfLostMarkers(List<Marker> events)
    {
        var near = events.SelectMany(each => (long[])[each.Sample - 1, each.Sample, each.Sample + 1]).ToHashSet();
        var lost = recording.Markers.Count(marker =>
            marker.Sample > 0
            && !near.Contains(marker.Sample)
            && !recording.Gaps.ContainsKey(marker.Sample)
            && !Bookkeeping.Includes(marker)
        );
        if (lost > 0)
            recording.Warnings.Add(
                $"The markers come from {table.Name}, which lacks {lost} of the recording's own. "
                    + $"For those instead, set \"labels\" to \"{Embedded}\"."
            );
    }
}
