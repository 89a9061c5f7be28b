using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

internal enum TextContent
{
    Samples,
    Results,

    /// <summary>What may be left of a recording: nothing, garbage, or a header of electrodes.</summary>
    Remains,
    Other,
}

/// <param name="Layout">Equal for files that one recorder wrote: the header, or else the width.</param>
internal sealed record TextVerdict(TextContent Content, string Layout);

/// <summary>What the start of a text file shows about whether it is a recording.</summary>
internal sealed partial class TextGlance
{
    private const int Bytes = 1 << 16;

    // Fewer rows than this, or fewer columns, last less than a second at any usual rate.
    private const int FewestSamples = 100;

    private readonly List<string[]> rows;
    private readonly bool isGarbled;
    private readonly bool isWhole;

    public TextGlance(InputFile file)
    {
        var text = TextFiles.Decode(file.Start(Bytes));
        isWhole = file.Length <= Bytes;
        isGarbled = text.Contains('\0') || text.StartsWith("version https://git-lfs", StringComparison.Ordinal);
        rows =
        [
            .. text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Where(line => !TextRows.IsComment(line))
                .Select(Cells),
        ];
    }

    /// <summary>Scores, decisions, events or labels, going by the names of the columns.</summary>
    private bool IsResults =>
        First is ["time", "start", "trial", "truth", ..] or ["onset", "duration", ..]
        || IsLabels
        || (!NamesElectrodes && !IsNumbers(First) && rows.Count > 1 && First.Any(ResultColumn().IsMatch));

    /// <summary>Labels that were saved beside their samples. "Stimulus 1" may head a trial, and is none.</summary>
    private bool IsLabels =>
        First.Any(name => ChannelTypes.FromName(name) == ChannelKind.Trigger) && First.All(LabelColumn().IsMatch);

    private bool HoldsSamples
    {
        get
        {
            var numbers = rows.FindAll(IsNumbers);
            var isLong = numbers.Count >= FewestSamples || numbers.Exists(row => row.Length >= FewestSamples);
            return isLong || (!isWhole && 2 * numbers.Count > rows.Count);
        }
    }

    private bool MayBeDamaged =>
        isGarbled || rows.Count == 0 || (NamesElectrodes && 2 * rows.Count(IsNumbers) >= rows.Count - 1);

    private string[] First => rows.FirstOrDefault() ?? [];

    private bool NamesElectrodes => First.Any(Electrode().IsMatch);

    public TextVerdict Judge()
    {
        var layout = IsNumbers(First) ? $"{First.Length}" : string.Join('\t', First);
        if (IsResults)
            return new(TextContent.Results, layout);
        if (HoldsSamples)
            return new(TextContent.Samples, layout);
        return new(MayBeDamaged ? TextContent.Remains : TextContent.Other, layout);
    }

    private static string[] Cells(string line)
    {
        char[] separators = line.AsSpan().ContainsAny(",;\t|") ? [',', ';', '\t', '|'] : [' '];
        return [.. line.Split(separators).Select(cell => cell.Trim(' ', '"')).Where(cell => cell != "")];
    }

    private static bool IsNumbers(string[] cells) =>
        cells.Length > 0
        && 2 * cells.Count(cell => TextCells.TryNumber(cell, out _) || TextCells.TryClock(cell, out _)) >= cells.Length;

    // F1 is left out, because it is a score too.
    [GeneratedRegex(
        @"^((?!F1$)(FP|AF|F|FC|FT|C|T|CP|TP|P|PO|O)([0-9]{1,2}|Z)|(EEG|EXG|RAW_).*|CH(ANNEL)?[ _]?[0-9]+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Electrode();

    [GeneratedRegex(
        "^((mean|test|balanced)[ _]?)?(accuracy|auc|itr|kappa|precision|recall|f1[ _-]?score|loss)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ResultColumn();

    [GeneratedRegex(
        "^(label|class|target|condition|event|marker|id|index|subject|trial|epoch|file(name)?|time(stamp)?)s?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LabelColumn();
}
