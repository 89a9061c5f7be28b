namespace SignalFlow.Dsp;

/// <summary>The four electrodes of the 10-20 system that the 10-10 system gave other names.</summary>
internal static class RenamedElectrodes
{
    public static readonly (string Older, string Newer)[] All =
    [
        ("T3", "T7"),
        ("T4", "T8"),
        ("T5", "P7"),
        ("T6", "P8"),
    ];

    /// <summary>Null for any other electrode.</summary>
    /// <param name="name">In capitals.</param>
    public static string? OtherName(string name)
    {
        foreach (var (older, newer) in All)
        {
            if (name == older || name == newer)
                return name == older ? newer : older;
        }
        return null;
    }
}
