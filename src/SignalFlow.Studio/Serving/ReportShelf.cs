using System.Globalization;

namespace SignalFlow.Studio;

/// <summary>Holds the last few HTML reports in memory, for the page to show.</summary>
internal sealed class ReportShelf
{
    private const int Capacity = 8;

    private readonly OrderedDictionary<string, string> reports = [];
    private readonly Lock gate = new();
    private int count;

    /// <summary>Gives its address, relative to the page.</summary>
    public string Add(string html)
    {
        lock (gate)
        {
            var address = string.Create(CultureInfo.InvariantCulture, $"report/{++count}");
            reports[address] = html;
            if (reports.Count > Capacity)
                reports.RemoveAt(0);
            return address;
        }
    }

    public string? Find(string address)
    {
        lock (gate)
            return reports.GetValueOrDefault(address);
    }
}
