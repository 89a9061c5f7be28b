using System.Globalization;

namespace SignalFlow;

internal static class Units
{
    public const string Microvolts = "uV";

    /// <summary>
    /// Microvolts per unit, or null where the unit is not a voltage that we know. Raw counts have a unit such as
    /// <c>0.1 uV</c>.
    /// </summary>
    public static double? MicrovoltsPer(string unit) =>
        unit.Trim().Split(' ') is [var number, var name]
        && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor)
        && double.IsNormal(factor)
            ? factor * MicrovoltsPerNamed(name)
            : MicrovoltsPerNamed(unit);

    /// <summary>The unit that is this many microvolts.</summary>
    public static string Voltage(double microvolts) =>
        microvolts switch
        {
            1e-3 => "nV",
            1 => Microvolts,
            1e3 => "mV",
            1e6 => "V",
            _ => string.Create(CultureInfo.InvariantCulture, $"{microvolts} {Microvolts}"),
        };

    private static double? MicrovoltsPerNamed(string unit) =>
        unit.Trim().ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u') switch
        {
            "nv" or "nanovolt" or "nanovolts" or "-9" => 1e-3,
            "uv" or "microvolt" or "microvolts" or "-6" => 1,
            "mv" or "millivolt" or "millivolts" or "-3" => 1e3,
            "v" or "volt" or "volts" => 1e6,
            _ => null,
        };
}
