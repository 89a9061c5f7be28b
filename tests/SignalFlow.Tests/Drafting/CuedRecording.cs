using System.Globalization;
using System.Text;

namespace SignalFlow.Tests;

/// <summary>
/// A simulated recording: brown and white noise, an alpha rhythm that drifts, and a response to each cue.
/// </summary>
internal sealed record CuedRecording
{
    public int Rate { get; init; } = 128;

    public string[] Channels { get; init; } = ["Fz", "C3", "C4", "Pz", "O1", "O2"];

    public string[] Cues { get; init; } = ["a", "b", "c"];

    public int TrialsPerCue { get; init; } = 8;

    /// <summary>From one cue to the next.</summary>
    public double Seconds { get; init; } = 5;

    /// <summary>Markers that follow every cue, by their delay.</summary>
    public Dictionary<double, string> Companions { get; init; } = [];

    public double Hum { get; init; }

    public string? FlatChannel { get; init; }

    /// <summary>
    /// From the cue's index, the channel, the time since the cue and a phase that differs between trials.
    /// </summary>
    public Func<int, string, double, double, double> Response { get; init; } = (_, _, _, _) => 0;

    /// <summary>A sine in some channels from 1 to 4 s after each cue; none where its frequency is 0.</summary>
    public static Func<int, string, double, double, double> Flicker(double[] frequencies, params string[] channels) =>
        (cue, channel, time, phase) =>
            frequencies[cue] > 0 && channels.Contains(channel) && time is >= 1 and < 4
                ? 4 * Math.Sin(Math.Tau * frequencies[cue] * time + phase)
                : 0;

    public string Write(TempFolder folder, int seed, bool withTime = true)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, Cues.Length * TrialsPerCue).Select(i => i % Cues.Length)];
        random.Shuffle(order);
        var phases = Array.ConvertAll(order, _ => Math.Tau * random.NextDouble());
        var text = new StringBuilder($"{(withTime ? "time," : "")}{string.Join(',', Channels)},marker\n");
        var slow = new double[Channels.Length];
        var alpha = 0.0;
        var period = (int)(Seconds * Rate);
        for (var sample = 0; sample < order.Length * period + 2 * Rate; sample++)
        {
            var (trial, place) = Math.DivRem(sample - Rate, period);
            var isTrial = sample >= Rate && trial < order.Length;
            var time = (double)sample / Rate;
            alpha += Math.Tau * 10.3 / Rate + 3 * Normal() / Math.Sqrt(Rate);
            List<double> row = withTime ? [time] : [];
            foreach (var (c, channel) in Channels.Index())
            {
                slow[c] = 0.95 * slow[c] + 2 * Normal();
                var value = slow[c] + 4 * Normal() + c * 0.6 * Math.Sin(alpha) + 20 * Math.Sin(Math.Tau * Hum * time);
                value += isTrial ? Response(order[trial], channel, (double)place / Rate, phases[trial]) : 0;
                row.Add(channel == FlatChannel ? 0 : value);
            }
            var marker =
                isTrial && place == 0 ? Cues[order[trial]] : Companions.GetValueOrDefault((double)place / Rate);
            text.AppendJoin(',', row.Select(value => value.ToString("G8", CultureInfo.InvariantCulture)));
            text.Append(',').Append(isTrial ? marker : "").Append('\n');
        }
        return folder.Write($"recording{seed}.csv", text.ToString());

        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
    }
}
