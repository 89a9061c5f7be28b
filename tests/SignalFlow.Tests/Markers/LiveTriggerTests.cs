using SignalFlow.Formats;
using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

/// <summary>Trigger lines as amplifiers send them. Each is read live and from its recording.</summary>
public sealed class LiveTriggerTests : IDisposable
{
    private const int Length = 250;

    private readonly LiveLab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("triggerStream", -1, 0, null, "10 10 15")]
    [InlineData("Trig1", -8192000, -8192000, null, "10 10 15")]
    [InlineData("Trig1", 0, 0, "a b", "a b a")]
    public async Task Pulses_are_the_cues_beside_a_stream_of_bookkeeping(
        string channel,
        int rest,
        int offset,
        string? labels,
        string cues
    )
    {
        var eeg = lab.Outlet(new("Amp", "EEG", 2, Rate, LslFormat.Double64, "amp", [new("Oz"), new(channel)]));
        var notes = lab.Outlet(new("Notes", "Markers", 1, 0, LslFormat.String, "notes"));
        var settings = new Source { Labels = labels?.Split(' ') };
        var source = lab.Open(settings, new() { WantsCues = true });
        var recording = lab.Own(new LabRecording(lab));
        Until(() => eeg.ConsumerCount == 2 && notes.ConsumerCount == 2);
        var reading = Background.RunAsync(() => lab.Read(source, Length, 5), lab.Deadline);
        var start = LslClock.Now;
        notes.Push(["Recording starts"], start + 5.0 / Rate);
        notes.Push(["BAD_move lasting 0.25 s"], start + 10.0 / Rate);
        var pulses = new Dictionary<int, int>
        {
            [40] = 10,
            [80] = 10,
            [120] = 15,
        };
        for (var t = 0; t < Length; t++)
        {
            var line = pulses.TryGetValue(t, out var code) ? offset + code : rest;
            eeg.Push<double>([t % 7, line], [start + (double)t / Rate]);
        }
        var live = await reading;

        using var file = Recordings.Open(await recording.FinishAt(Length + 2), settings.ReadOptions);
        Marker[] expected =
        [
            new(5, "Recording starts"),
            new(10, "BAD_move") { Duration = 0.25 },
            .. pulses.Keys.Zip(cues.Split(' '), (sample, text) => new Marker(sample, text)),
        ];
        Assert.Equal(expected, live.Markers().OrderBy(marker => marker.Sample));
        Assert.Equal(expected, lab.Read(file).Markers());
        Assert.DoesNotContain(source.Warnings.Concat(file.Warnings), text => text.Contains("not from the trigger"));
    }
}
