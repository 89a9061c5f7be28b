using System.Buffers;
using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>The raw samples around one cue.</summary>
/// <param name="Cue">Its place in <see cref="TrialSet.Cues"/>.</param>
/// <param name="Before">How many of the samples come before the cue.</param>
internal sealed record Trial(int Cue, int Fold, int Before, float[] Samples);

/// <summary>A stretch of each trial, in seconds from the cue.</summary>
internal readonly record struct Stretch(double Start, double End)
{
    public double Length => Math.Round(End - Start, 6);

    /// <summary>With its edges on twentieths of a second, which read well in a graph.</summary>
    public static Stretch Tidy(double start, double end) =>
        new(Math.Round(start * 20) / 20, Math.Floor(end * 20 + 1e-6) / 20);
}

/// <summary>The trials that a draft is chosen on.</summary>
internal sealed class TrialSet
{
    private const int MostRemembered = 8_000_000;

    private readonly Dictionary<(object Key, int Trial), Matrix[]> remembered = [];
    private long rememberedValues;

    public required IReadOnlyList<Trial> Trials { get; init; }

    public required IReadOnlyList<string> Cues { get; init; }

    public required IReadOnlyList<ChannelInfo> Channels { get; init; }

    /// <summary>Of the samples that are held.</summary>
    public required double Rate { get; init; }

    public required TrialPlan Plan { get; init; }

    /// <summary>The frequency of the hum, if there is any.</summary>
    public double? Mains { get; set; }

    public CancellationToken Cancellation { get; init; }

    public double Seconds => Plan.Seconds;

    /// <summary>The highest frequency that a filter or a harmonic may have.</summary>
    public double Highest => Math.Floor(Math.Min(90, (Plan.Decimation > 1 ? 0.38 : 0.47) * Rate));

    /// <summary>At most this many of some trials, evenly spaced.</summary>
    public static int[] Spread(int[] trials, int most) =>
        trials.Length <= most ? trials : [.. Enumerable.Range(0, most).Select(i => trials[i * trials.Length / most])];

    /// <summary>The trials of some folds, which have a bit each.</summary>
    public int[] In(int folds) => [.. Enumerable.Range(0, Trials.Count).Where(i => (folds >> Trials[i].Fold & 1) == 1)];

    /// <summary>The notch for a band that ends at this frequency; none where no hum would get through.</summary>
    public FilterDesign[] Notches(double upTo) =>
        Mains is { } mains && mains < 1.5 * upTo
            ? [FilterDesign.Notch([mains], new Notch { Frequency = mains }.Quality, Rate)]
            : [];

    /// <summary>An epoch without its mean, as a graph cuts it behind these filters.</summary>
    public Matrix Cut(int trial, ChannelSet channels, Stretch stretch, IEnumerable<FilterDesign> filters)
    {
        Cancellation.ThrowIfCancellationRequested();
        var samples = Trials[trial].Samples;
        var length = Samples(stretch.Length);
        var start = Math.Min(Trials[trial].Before + Samples(stretch.Start), samples.Length / Channels.Count - length);
        var settling = Math.Min(start, Samples(TrialPlan.LeadIn));
        var columns = channels.Indices;
        var work = ArrayPool<double>.Shared.Rent((settling + length) * columns.Length);
        var values = work.AsSpan(0, (settling + length) * columns.Length);
        for (int at = 0, row = (start - settling) * Channels.Count; at < values.Length; row += Channels.Count)
        {
            foreach (var c in columns)
                values[at++] = samples[row + c];
        }
        foreach (var filter in filters)
            new IirFilter(filter, columns.Length).Process(values, values);
        var epoch = new Matrix(length, columns.Length);
        Detrender.Apply(values[(settling * columns.Length)..], epoch.Values, columns.Length, linear: false);
        ArrayPool<double>.Shared.Return(work);
        return epoch;
    }

    public int Samples(double seconds) => (int)Math.Round(seconds * Rate, MidpointRounding.AwayFromZero);

    /// <summary>Computes what does not depend on the fold once per trial, as far as memory allows.</summary>
    public Matrix[] Remember(object key, int trial, Func<Matrix[]> compute)
    {
        if (remembered.TryGetValue((key, trial), out var known))
            return known;
        if (rememberedValues > MostRemembered)
        {
            remembered.Clear();
            rememberedValues = 0;
        }
        var computed = compute();
        rememberedValues += computed.Sum(matrix => matrix.Values.Length + 32);
        return remembered[(key, trial)] = computed;
    }
}
