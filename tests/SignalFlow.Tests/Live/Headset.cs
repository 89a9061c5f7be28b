using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Tests;

[Flags]
public enum Faults
{
    None = 0,
    Jitter = 1,
    Stalls = 2,
    LostPackets = 4,
    LostSingles = 8,
    Drift = 16,
    WildStamps = 32,
    Excursion = 64,
    StepBack = 128,
    Gap = 256,
}

/// <summary>
/// A simulated wireless headset that sends packets with ordinary stamps. Its first channel is the true number of each
/// sample, its second is noise, and each cue's text is the number of the sample that it belongs to.
/// </summary>
internal sealed class Headset
{
    public const double Rate = 250;
    public const double Seconds = 60;

    public Headset(int seed, Faults faults)
    {
        var random = new Random(seed);
        var real = Rate * (faults.HasFlag(Faults.Drift) ? 1 + 0.006 * (random.NextDouble() - 0.5) : 1);
        var size = random.Next(8, 17);
        var everySingle = random.Next(12, 60);
        var everyPacket = random.Next(16, 60);
        var lossFrom = random.Next(3) == 0 ? 3 : 30;
        var shift = 1 + 2 * random.NextDouble();
        var arrival = double.NegativeInfinity;
        for (var first = 0; first < Seconds * Rate; first += size)
        {
            var time = (first + size - 1) / real;
            var packet = first / size;
            // The last seconds are calm, so that no run ends with stamps that wait for a verdict.
            var isLossy = time > lossFrom && time < Seconds - 3;
            // No stamps can tell a loss from a jump that comes at the very same sample.
            isLossy &= !Array.Exists([19, 34, 44, 44 + shift / 2], jump => Math.Abs(time - jump) < 0.15);
            if (faults.HasFlag(Faults.Gap) && time > 44 && time < 44 + shift / 2)
                continue;
            if (faults.HasFlag(Faults.LostPackets) && isLossy && packet % everyPacket == 7)
            {
                Lost += size;
                continue;
            }
            var late = faults.HasFlag(Faults.Jitter) ? -0.006 * Math.Log(1 - random.NextDouble()) : 0;
            if (faults.HasFlag(Faults.Stalls) && time > 5 && time % 13 < 0.6)
                late += 0.6 - time % 13;
            arrival = Math.Max(arrival + 1e-4, time + late);
            var error = 0.0;
            if (faults.HasFlag(Faults.WildStamps) && packet % 331 == 200)
                error += packet % 2 == 0 ? 2e5 : -900;
            if (faults.HasFlag(Faults.Excursion) && time is > 19 and < 21)
                error += shift;
            if (faults.HasFlag(Faults.StepBack) && time > 34)
                error -= shift;
            for (var n = first; n < first + size; n++)
            {
                if (faults.HasFlag(Faults.LostSingles) && isLossy && n % everySingle == 5)
                {
                    Lost++;
                    continue;
                }
                Stamps.Add(arrival + error - (first + size - 1 - n) / Rate);
                Values.AddRange(n, random.NextDouble());
            }
        }
        for (var n = 400; n < (Seconds - 2) * Rate; n += random.Next(200, 400))
        {
            if (!faults.HasFlag(Faults.Gap) || n / real is < 43.8 or > 45.8)
                Cues.Add((n / real, $"{n}"));
        }
    }

    public static LslStreamInfo Info => new("Amp", "EEG", 2, Rate, LslFormat.Double64, "amp", [new("O1"), new("O2")]);

    public List<double> Stamps { get; } = [];

    public List<double> Values { get; } = [];

    public List<(double Time, string Text)> Cues { get; } = [];

    /// <summary>The samples lost singly or in packets.</summary>
    public int Lost { get; }

    public string Save(string path)
    {
        using var file = XdfWriter.Create(path, overwrite: true);
        file.WriteSamples<double>(file.AddStream(Info.Xml), [.. Values], [.. Stamps.Select(stamp => 5000 + stamp)]);
        var cues = file.AddStream(new LslStreamInfo("Cues", "Markers", 1, 0, LslFormat.String, "cues").Xml);
        foreach (var (time, text) in Cues)
            file.WriteStrings(cues, [text], [5000 + time]);
        file.Finish();
        return path;
    }

    /// <summary>By how many true samples each marker is off.</summary>
    public static double[] Errors(List<SignalBlock> blocks)
    {
        var values = blocks.Values();
        return [.. blocks.Markers().Select(m => Math.Abs(values[2 * m.Sample] - LabelOrder.Number(m.Text)!.Value))];
    }
}
