using System.Diagnostics.CodeAnalysis;

namespace SignalFlow.Lsl;

/// <summary>The type of a stream's values, named and numbered as everywhere in LSL.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The protocol's own names.")]
public enum LslFormat
{
    /// <summary>Single precision, which most amplifiers send.</summary>
    Float32 = 1,

    /// <summary>Double precision.</summary>
    Double64 = 2,

    /// <summary>Text or bytes of any length, as for markers.</summary>
    String = 3,

    /// <summary>Signed 32-bit integers.</summary>
    Int32 = 4,

    /// <summary>Signed 16-bit integers.</summary>
    Int16 = 5,

    /// <summary>Signed 8-bit integers.</summary>
    Int8 = 6,

    /// <summary>Signed 64-bit integers, which not every build of liblsl supports.</summary>
    Int64 = 7,
}

internal static class LslFormats
{
    /// <summary>Bytes per value; 0 for strings.</summary>
    public static int Size(this LslFormat format) =>
        format switch
        {
            LslFormat.Int8 => 1,
            LslFormat.Int16 => 2,
            LslFormat.Float32 or LslFormat.Int32 => 4,
            LslFormat.Double64 or LslFormat.Int64 => 8,
            _ => 0,
        };

    public static bool IsFloat(this LslFormat format) => format is LslFormat.Float32 or LslFormat.Double64;

    public static string WireName(this LslFormat format) => format.ToString().ToLowerInvariant();

    public static LslFormat? FromWireName(string name) =>
        Enum.GetValues<LslFormat>().Cast<LslFormat?>().FirstOrDefault(f => f?.WireName() == name);
}
