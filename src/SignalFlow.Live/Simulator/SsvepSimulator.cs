using static SignalFlow.Live.SimulatorSettings;

namespace SignalFlow.Live;

/// <summary>
/// A simulated experiment: cues in shuffled rounds, each followed by flicker and a pause. A cue's text is its
/// frequency.
/// </summary>
internal sealed class SsvepSimulator : SignalSource
{
    private readonly SimulatorSettings settings;
    private readonly SimulatedSubject subject;
    private readonly Random order;
    private readonly (double Frequency, string Text)[] round;
    private readonly PendingMarkers markers = new();
    private readonly ItemStorage storage = new();
    private long next;
    private int trial;

    public SsvepSimulator(string name, SimulatorSettings settings)
    {
        (Name, this.settings) = (name, settings);
        subject = new SimulatedSubject(settings);
        order = new Random(settings.Seed ^ 0x5F3759DF);
        round = [.. settings.Frequencies.Select(frequency => (frequency, Phrase.Number(frequency)))];
    }

    public override string Name { get; }

    public override SignalInfo Info => subject.Info;

    public override long? SampleCount => CueSample(settings.Trials);

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        var (first, count) = (next, (int)Math.Min(maxSamples, CueSample(settings.Trials) - next));
        Memory<double> samples = storage.Numbers.Take(count * settings.Channels),
            times = storage.Times.Take(count);
        for (var t = 0; t < count; t++, next++)
        {
            if (next == CueSample(trial))
                Cue();
            times.Span[t] = next / settings.Rate;
            subject.Next(samples.Span.Slice(t * settings.Channels, settings.Channels));
        }
        block = new SignalBlock
        {
            Samples = samples,
            Times = times,
            Markers = markers.TakeBefore(next),
            FirstSample = first,
            StartsSegment = first == 0,
        };
        return count > 0;
    }

    private long CueSample(int index) =>
        (long)Math.Round((LeadSeconds + index * (FlickerSeconds + PauseSeconds)) * settings.Rate);

    private void Cue()
    {
        if (trial % round.Length == 0)
            order.Shuffle(round);
        var (frequency, text) = round[trial++ % round.Length];
        markers.Add(new Marker(next, text));
        subject.LookAt(frequency, FlickerSeconds);
    }
}
