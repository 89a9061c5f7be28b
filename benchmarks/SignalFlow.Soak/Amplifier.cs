using SignalFlow.Lsl;
using SignalFlow.Nodes;

namespace SignalFlow.Soak;

/// <summary>
/// Stands in for a device: simulated EEG as float32 in real time, stamped as it is sent, with a last channel that
/// counts the samples.
/// </summary>
internal static class Amplifier
{
    public const int Channels = 256;
    public const int Rate = 2000;

    /// <summary>The counter starts again here, where float32 stops being exact.</summary>
    public const int CounterLimit = 1 << 24;

    private const int Chunk = 20;

    public static void Send(long samples)
    {
        using var subject = new Graph().OpenInput($"sim:ssvep,channels={Channels},rate={Rate},trials=4");
        var (loop, cues) = ReadAll(subject);
        var channels = subject
            .Info.Channels.Select(channel => new LslChannel(channel.Name, "microvolts"))
            .Append(new LslChannel("Counter"));
        using var markers = new LslOutlet(new LslStreamInfo("Cues", "Markers", 1, 0, LslFormat.String, "soak-cues"));
        using var eeg = new LslOutlet(
            new LslStreamInfo("Amplifier", "EEG", Channels + 1, Rate, LslFormat.Float32, "soak-amplifier", channels)
        );
        if (!eeg.WaitForConsumers(TimeSpan.FromMinutes(2)))
            return;

        var (start, length) = (LslClock.Now, loop.Length / (Channels + 1));
        for (var sent = 0L; sent < samples; sent += Chunk)
        {
            while (LslClock.Now < start + (double)(sent + Chunk) / Rate)
                Thread.Sleep(1);
            var chunk = loop.AsSpan((int)(sent % length) * (Channels + 1), Chunk * (Channels + 1));
            for (var t = 0; t < Chunk; t++)
                chunk[t * (Channels + 1) + Channels] = (sent + t) % CounterLimit;
            if (cues.TryGetValue(sent % length, out var cue))
                markers.Push([cue]);
            eeg.Push<float>(chunk);
        }
        eeg.Drain(TimeSpan.FromSeconds(30));
    }

    private static (float[] Samples, Dictionary<long, string> Cues) ReadAll(SignalSource subject)
    {
        var (samples, cues) = (new float[subject.SampleCount!.Value * (Channels + 1)], new Dictionary<long, string>());
        while (subject.TryRead(1024, out var block))
        {
            for (var i = 0; i < block.Samples.Length; i++)
                samples[(block.FirstSample + i / Channels) * (Channels + 1) + i % Channels] = (float)
                    block.Samples.Span[i];
            foreach (var marker in block.Markers.Span)
                cues[marker.Sample] = marker.Text;
        }
        return (samples, cues);
    }
}
