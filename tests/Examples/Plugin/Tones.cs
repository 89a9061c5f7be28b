using SignalFlow;

namespace MyNodes;

// --input tones:SECONDS gives a sine of 8 or 12 Hz in turn, with a cue at each change.
public sealed class Tones : InputScheme
{
    public override string Name => "tones";

    public override SignalSource Open(StreamAddress address, InputOptions options) =>
        int.TryParse(address.Rest, out var seconds) && seconds > 0
            ? new Generator($"{address}", seconds)
            : throw new SignalFlowException($"{address} has no length. Give seconds, as in tones:60.");

    private sealed class Generator(string name, int seconds) : SignalSource
    {
        private const int Rate = 100;
        private const int TrialSamples = 2 * Rate;
        private readonly Random noise = new(1);
        private long next;

        public override string Name => name;

        public override SignalInfo Info { get; } = new(Rate, ["Oz"]);

        public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
        {
            var intoTrial = next % TrialSamples;
            var count = (int)Math.Min(Math.Min(maxSamples, TrialSamples - intoTrial), (long)seconds * Rate - next);
            var frequency = next / TrialSamples % 2 == 0 ? 8 : 12;
            double[] times = [.. Enumerable.Range(0, count).Select(t => (double)(next + t) / Rate)];
            block = new SignalBlock
            {
                Samples = Array.ConvertAll(times, time =>
                    double.SinPi(2 * frequency * time) + 0.1 * noise.NextDouble()
                ),
                Times = times,
                Markers = intoTrial == 0 ? new[] { new Marker(next, $"{frequency}") } : [],
                FirstSample = next,
                StartsSegment = next == 0,
            };
            next += count;
            return count > 0;
        }
    }
}
