using System.Globalization;
using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>A run of bits in the state vector that follows each sample.</summary>
internal sealed record Bci2000State(string Name, int FirstBit, int Bits)
{
    public long Read(ReadOnlySpan<byte> vector)
    {
        var value = 0L;
        for (var at = (FirstBit + Bits - 1) / 8; at >= FirstBit / 8; at--)
            value = (value << 8) | vector[at];
        return (value >> (FirstBit % 8)) & ((1L << Bits) - 1);
    }
}

/// <summary>The text before the samples of a BCI2000 file: sizes, states and parameters.</summary>
internal sealed partial class Bci2000Header
{
    private const int MaxBytes = 1 << 26;
    private const int MaxStateBytes = 1 << 16;

    // With the seven bits that may precede it in its first byte, a state must fit a long.
    private const int MaxStateBits = 53;

    private readonly InputFile file;
    private readonly Dictionary<string, string> parameters = new(StringComparer.OrdinalIgnoreCase);

    public Bci2000Header(InputFile file)
    {
        this.file = file;
        var first = Decoding.Text(file.Start(256)).Split('\n')[0];
        var fields = Field().Matches(first).ToLookup(m => m.Groups[1].Value.ToUpperInvariant(), m => m.Groups[2].Value);
        int Size(string name, int most, string otherName = "") =>
            int.TryParse(fields[name.ToUpperInvariant()].Concat(fields[otherName]).FirstOrDefault(), out var size)
            && size >= 0
            && size <= most
                ? size
                : throw file.Damaged($"its first line gives no usable {name}");

        Length = Size("HeaderLen", MaxBytes);
        ChannelCount = Size("SourceCh", int.MaxValue);
        StateBytes = Size("StatevectorLen", MaxStateBytes, "STATEVECTORLENGTH");
        Type = fields["DATAFORMAT"].FirstOrDefault()?.ToLowerInvariant() switch
        {
            null or "int16" => NumberType.Int16,
            "int32" => NumberType.Int32,
            "float32" => NumberType.Float32,
            var other => throw file.Error($"has the DataFormat {other}. Only int16, int32 and float32 are read."),
        };
        ReadSections(Decoding.Text(file.Read(0, Length)));
    }

    public int Length { get; }

    public int ChannelCount { get; }

    public int StateBytes { get; }

    public NumberType Type { get; }

    public List<Bci2000State> States { get; } = [];

    public double Rate =>
        Quantity(Words("SamplingRate").FirstOrDefault() ?? "") switch
        {
            (> 0 and var rate, "" or "Hz") => rate,
            (> 0 and var rate, "kHz") => 1000 * rate,
            _ => throw file.Damaged("it has no usable SamplingRate"),
        };

    public static bool IsSignature(ReadOnlySpan<byte> start) =>
        start.StartsWith("BCI2000V="u8) || start.StartsWith("HeaderLen="u8);

    /// <summary>A number and the unit that follows it, as in 0.1muV. NaN if there is no number.</summary>
    public static (double Value, string Unit) Quantity(string text)
    {
        var unit = Unit().Match(text).Value;
        return (Numbers.TryParse(text[..^unit.Length], out var value) ? value : double.NaN, unit);
    }

    /// <summary>The values of a list, which follow their count or their labels in braces.</summary>
    public string[] List(string name)
    {
        var words = Words(name);
        if (words is ["{" or "[", ..])
        {
            var end = Array.FindIndex(words, word => word is "}" or "]");
            return [.. words.Skip(end + 1).Take(end - 1).Select(Unescape)];
        }
        return int.TryParse(words.FirstOrDefault(), out var count) ? [.. words[1..].Take(count).Select(Unescape)] : [];
    }

    // A lone percent sign is the empty text.
    private static string Unescape(string word) => word is "%" or "%0" or "%00" ? "" : Uri.UnescapeDataString(word);

    private string[] Words(string name) =>
        parameters
            .GetValueOrDefault(name, "")
            .Split(" //")[0]
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private void ReadSections(string text)
    {
        var inStates = false;
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries).Skip(1))
        {
            if (line.StartsWith('['))
                inStates = line.Contains("State", StringComparison.OrdinalIgnoreCase);
            else if (inStates && line != "")
                AddState(line);
            else if (line.Split('=', 2) is [var declaration, var values])
                parameters[declaration.TrimEnd().Split(' ', '\t')[^1]] = values;
        }
    }

    private void AddState(string line)
    {
        var match = State().Match(line);
        if (!match.Success)
            throw file.Damaged($"state {States.Count + 1} of its header cannot be read");
        int Number(string part) => int.Parse(match.Groups[part].Value, CultureInfo.InvariantCulture);
        var state = new Bci2000State(match.Groups["name"].Value, 8 * Number("byte") + Number("bit"), Number("bits"));
        if (state.FirstBit + state.Bits > 8 * StateBytes)
            throw file.Damaged($"the state {state.Name} lies outside its state vector");
        if (state.Bits is > 0 and <= MaxStateBits && !state.Name.StartsWith("__pad", StringComparison.Ordinal))
            States.Add(state);
    }

    [GeneratedRegex(@"(\w+)=\s*(\S+)")]
    private static partial Regex Field();

    [GeneratedRegex(@"^(?<name>\S+)\s+(?<bits>[0-9]{1,6})\s+\S+\s+(?<byte>[0-9]{1,6})\s+(?<bit>[0-9]{1,6})$")]
    private static partial Regex State();

    [GeneratedRegex(@"\p{L}*$", RegexOptions.RightToLeft)]
    private static partial Regex Unit();
}
