namespace SignalFlow.Tests;

/// <summary>Noise with the spectrum and size of EEG, partly shared between the channels, to plant things in.</summary>
internal static class SimulatedEeg
{
    public const int Rate = 250;

    public static readonly string[] Names = ["Fz", "C3", "Cz", "C4", "Pz", "O1", "Oz", "O2"];

    public static TestSignal Make(double seconds, int seed = 1, IReadOnlyList<ChannelInfo>? channels = null)
    {
        channels ??= [.. Names.Select(name => new ChannelInfo(name) { Unit = "uV" })];
        var random = new Random(seed);
        var states = new double[channels.Count];
        var samples = new double[(int)(seconds * Rate) * channels.Count];
        for (var at = 0; at < samples.Length; at += states.Length)
        {
            var shared = Normal(random);
            for (var c = 0; c < states.Length; c++)
            {
                states[c] = 0.95 * states[c] + 2 * (shared + Normal(random));
                samples[at + c] = 300 * c + states[c];
            }
        }
        return new TestSignal(new SignalInfo(Rate, channels), samples);
    }

    public static double Normal(Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

    /// <param name="change">From the sample's number, the channel and the value.</param>
    public static TestSignal Changed(this TestSignal signal, Func<int, int, double, double> change) =>
        signal with
        {
            Samples =
            [
                .. signal.Samples.Select((value, i) => change(i / signal.Info.Size, i % signal.Info.Size, value)),
            ],
        };

    /// <summary>With a fault on one channel. A copy is made of the channel before it.</summary>
    public static TestSignal With(this TestSignal signal, string fault, int channel)
    {
        var random = new Random(channel);
        return signal.Changed((t, c, value) => c == channel ? Faulty(t, value) : value);

        double Before(int t) => signal.Samples[t * signal.Info.Size + channel - 1];

        double Faulty(int t, double value) =>
            fault switch
            {
                "flat" => 7,
                "faint" => 0.01 * Normal(random),
                "railed" => 187_500,
                "clipped" => Math.Min(value, 300 * channel - 4),
                "mains" => value + 3000 * double.SinPi(2 * 49.9 * t / Rate),
                "hum" => value + 60 * double.SinPi(2 * 60.0 * t / Rate),
                "noisy" => value + 100 * Normal(random),
                "bridged" => Before(t) + 0.1 * Normal(random),
                "duplicate" => 2 * Before(t) + 50,
                "missing" => t % 100 == 0 ? double.NaN : value,
                _ => throw new ArgumentOutOfRangeException(nameof(fault)),
            };
    }
}
