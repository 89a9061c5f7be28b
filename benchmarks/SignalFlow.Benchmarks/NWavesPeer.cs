using NWaves.Filters.Base;
using NWaves.Filters.Base64;
using NWaves.Transforms;
using SignalFlow.Dsp;
using SignalFlow.Evaluation;

namespace SignalFlow.Benchmarks;

/// <summary>The standard workloads that NWaves can do in double precision, a channel at a time as it prefers.</summary>
internal static class NWavesPeer
{
    private const int Channels = 64;

    public static object Measure() =>
        new Dictionary<string, object>
        {
            ["butterworth-32"] = Butterworth(32),
            ["butterworth-1024"] = Butterworth(1024),
            ["spectrum-512"] = Spectrum(512),
        };

    private static object Butterworth(int length)
    {
        var input = Noise(length);
        var output = Noise(length);
        // NWaves' own design is right to only four digits, so it gets our coefficients.
        var design = FilterDesign.Butterworth(4, 5, 45, stop: false, 250);
        var sections = design
            .Sections.Select(
                (s, i) =>
                    new TransferFunction(
                        [.. new[] { 1, s.B1, s.B2 }.Select(b => i == 0 ? b * design.Gain : b)],
                        [1, s.A1, s.A2]
                    )
            )
            .ToArray();
        var filters = input.Select(_ => new FilterChain64(sections)).ToArray();
        var ours = Interleave(input);
        new Dsp.IirFilter(design, Channels).Process(ours, ours);
        return Compare(ours, output, () =>
        {
            for (var c = 0; c < Channels; c++)
            {
                for (var t = 0; t < length; t++)
                    output[c][t] = filters[c].Process(input[c][t]);
            }
        });
    }

    private static object Spectrum(int length)
    {
        var (input, power, fft) = (Noise(length), Noise(length / 2 + 1), new RealFft64(length));
        var (real, imaginary, ours) = (new double[length], new double[length], Interleave(power));
        new PowerSpectrum([.. Enumerable.Repeat(1.0, length)], Channels, removeMean: false).Compute(
            Interleave(input),
            ours
        );
        return Compare(ours, power, () =>
        {
            for (var c = 0; c < Channels; c++)
            {
                fft.Direct(input[c], real, imaginary);
                for (var k = 0; k <= length / 2; k++)
                    power[c][k] = real[k] * real[k] + imaginary[k] * imaginary[k];
            }
        });
    }

    private static object Compare(double[] ours, double[][] theirs, Action call)
    {
        call();
        var difference = ours.Zip(Interleave(theirs), (a, b) => Math.Abs(a - b)).Max() / ours.Max(Math.Abs);
        return new { secondsPerCall = Timing.SecondsPerCall(call, 0.3, CancellationToken.None), difference };
    }

    // It starts at 0, so that a filter at rest and one at steady state agree.
    private static double[][] Noise(int length)
    {
        var random = new Random(0);
        return
        [
            .. Enumerable
                .Range(0, Channels)
                .Select(_ => Enumerable.Range(0, length).Select(t => t == 0 ? 0 : random.NextDouble() - 0.5).ToArray()),
        ];
    }

    private static double[] Interleave(double[][] channels) =>
        [.. Enumerable.Range(0, channels[0].Length).SelectMany(t => channels.Select(channel => channel[t]))];
}
