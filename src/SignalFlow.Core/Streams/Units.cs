namespace SignalFlow;

internal static class Units
{
    public const string Microvolts = "uV";

    /// <summary>Microvolts per unit, or null where the unit is not a voltage that we know.</summary>
    public static double? MicrovoltsPer(string unit) =>
        unit.Trim().ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u') switch
        {
            "nv" or "nanovolt" or "nanovolts" or "-9" => 1e-3,
            "uv" or "microvolt" or "microvolts" or "-6" => 1,
            "mv" or "millivolt" or "millivolts" or "-3" => 1e3,
            "v" or "volt" or "volts" => 1e6,
            _ => null,
        };
}
