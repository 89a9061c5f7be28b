using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>Numbers as the header of an EDF file holds them.</summary>
internal static class EdfNumber
{
    public static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    /// <summary>The nearest number that fits the header's eight characters, rounded one way.</summary>
    public static string Fit(double value, Func<double, double> round)
    {
        for (var decimals = 6; decimals >= 0; decimals--)
        {
            var unit = Math.Pow(10, decimals);
            var text = (round(value * unit) / unit + 0.0).ToString("0.######", CultureInfo.InvariantCulture);
            if (text.Length <= 8)
                return text;
        }
        var exponent = (int)Math.Log10(Math.Abs(value)) - 1;
        return string.Create(CultureInfo.InvariantCulture, $"{round(value / Math.Pow(10, exponent))}e{exponent}");
    }
}
