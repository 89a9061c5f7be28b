using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>The streams that text such as <c>lsl:type=EEG,name=Amp</c> asks for.</summary>
/// <param name="Timeout">The seconds to look for them, if the text says.</param>
/// <param name="NamesOne">Whether it asks for a particular stream, and not for a kind.</param>
internal sealed record LslAddress(string Text, LslQuery Query, double? Timeout = null, bool NamesOne = false)
{
    public static LslAddress All { get; } = new("lsl:", LslQuery.All);

    public static bool Is(string? text) => text is not null && StreamAddress.Parse(text)?.Scheme == "lsl";

    /// <summary>
    /// The name, or else the type, that an address asks for. It finds the same stream in a recording.
    /// </summary>
    public static string? StreamNamedBy(string? text)
    {
        if (!Is(text))
            return null;
        var parts = StreamAddress.Parse(text!)!.Parts.ToLookup(part => part.Key.ToLowerInvariant(), part => part.Value);
        return parts["name"].Concat(parts["type"]).FirstOrDefault();
    }

    public static LslAddress Parse(string text)
    {
        var address = new LslAddress(text, LslQuery.All);
        foreach (var (key, value) in Properties(text))
        {
            address =
                key != "timeout"
                    ? address with
                    {
                        Query = address.Query.And(Property(key, value)),
                        NamesOne = address.NamesOne || key is "name" or "source_id" or "uid",
                    }
                    : address with
                    {
                        Timeout = LabelOrder.Number(value) is > 0 and var seconds
                            ? seconds
                            : throw new SignalFlowException(
                                $"{text} has a timeout that is not a time. Give seconds above 0, as in timeout=60."
                            ),
                    };
        }
        return address;
    }

    public static IEnumerable<(string Key, string Value)> Properties(string text) =>
        StreamAddress.Parse(text) is { Scheme: "lsl" } address
            ? address.Parts.Select(part =>
                (
                    part.Key.Contains('/') ? part.Key : part.Key.ToLowerInvariant(),
                    part.Value
                        ?? throw new SignalFlowException(
                            $"\"{part.Key}\" in {text} is not PROPERTY=VALUE. "
                                + $"Write, for example, lsl:name={part.Key} or lsl:type=EEG."
                        )
                )
            )
            : throw new SignalFlowException(
                $"\"{text}\" is not an LSL stream. Write lsl:PROPERTY=VALUE, as in lsl:type=Markers or lsl:name={text}."
            );

    public override string ToString() => Text;

    private static LslQuery Property(string key, string value) =>
        LslNetwork.Explained(() => LslQuery.Property(key, value));
}
