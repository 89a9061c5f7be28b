using MathNet.Numerics;
using SignalFlow.Learning;

namespace SignalFlow.Evaluation.Drafting;

internal enum FrequencyOrigin
{
    Text,
    Given,
    Spectra,
}

/// <summary>Which frequency follows which cue.</summary>
/// <param name="Frequencies">For each cue; null where it has none.</param>
/// <param name="Seen">The channels and the stretch in which that is clearest.</param>
/// <param name="Chance">How often noise would fit as well, allowing for all that was tried.</param>
internal sealed record Flicker(double?[] Frequencies, FrequencyOrigin Origin, PeakSpectra Seen, double Chance)
{
    public bool IsClear => Chance < (Origin == FrequencyOrigin.Spectra ? 1e-4 : 1e-3);

    public CueClasses Classes { get; } =
        new(Frequencies.Select(each => each is { } known ? Phrase.Number(known) : null));

    /// <summary>All channels, from the one that shows the flicker best.</summary>
    public int[] Ranking { get; init; } = [];
}

/// <summary>Finds each cue's frequency: from its text, among the given ones, or in the spectra.</summary>
internal sealed class FlickerFinder
{
    /// <summary>The time from the start of a flicker to that of the response.</summary>
    public const double Latency = 0.15;

    private const double LowestSought = 4.5;
    private const double HighestSought = 47;

    /// <summary>The evidence that overrules what a marker or the user says about a cue.</summary>
    private const double Overruling = 4;

    private readonly TrialSet set;
    private readonly IReadOnlyList<double>? given;
    private readonly PeakSpectra[] singles;
    private readonly PeakSpectra[] spectra;

    public FlickerFinder(TrialSet set, IReadOnlyList<double>? given)
    {
        this.set = set;
        this.given = given;
        int[] all = [.. Enumerable.Range(0, set.Channels.Count)];
        ChannelSet[] groups = [.. Occipital(set).Append(ChannelSet.Of(all)).Where(group => group.Count > 1).Distinct()];
        ChannelSet[] alone = [.. all.Select(c => ChannelSet.Of([c]))];
        var stretches = Stretches(set);
        singles = PeakSpectra.Measure(set, stretches[0], alone);
        var together = groups.Length > 0 ? groups : alone;
        spectra = [.. stretches.SelectMany(stretch => PeakSpectra.Measure(set, stretch, together)), .. singles];
    }

    /// <summary>
    /// The channels over the visual cortex, widely and narrowly; empty where their names do not tell.
    /// </summary>
    public static ChannelSet[] Occipital(TrialSet set) =>
        [ChannelSet.Near(set.Channels, ["Oz"], 56, 9), ChannelSet.Near(set.Channels, ["Oz"], 24, 4)];

    /// <summary>
    /// The best reading of some trials, which may be unclear; null if it has no frequency.
    /// </summary>
    public Flicker? Find(int[] trials)
    {
        var views = Array.ConvertAll(spectra, each => new CuePeaks(set, each, trials));
        var named = FromText(views);
        var found = named is { IsClear: true }
            ? named
            : Better(named, given is null ? FromSpectra(views) : FromGiven(views, given));
        if (found is null || found.Classes.Count == 0)
            return null;
        var ranking = views[^singles.Length..].Index().OrderByDescending(each => Sum(each.Item, found.Frequencies));
        return found with { Ranking = [.. ranking.Select(each => each.Index)] };

        static Flicker? Better(Flicker? named, Flicker other) => named is null || other.IsClear ? other : named;
    }

    // The first is for single channels: the longest between two markers, if there are such.
    private static Stretch[] Stretches(TrialSet set)
    {
        var whole = set.Seconds;
        double[] edges = [0, .. set.Plan.Landmarks.Where(delay => delay < whole), whole];
        var between = edges
            .Zip(edges.Skip(1), (start, end) => Stretch.Tidy(start + Latency, Math.Min(whole, end + Latency)))
            .Where(stretch => stretch.Length >= Math.Min(1.5, whole / 2))
            .OrderByDescending(stretch => stretch.Length);
        Stretch[] usual =
        [
            Stretch.Tidy(Latency, whole),
            Stretch.Tidy(Latency, 0.6 * whole),
            Stretch.Tidy(0.25 * whole, 0.95 * whole),
        ];
        return [.. between.Concat(usual).Where(stretch => stretch.Length >= 0.6).DefaultIfEmpty(usual[0]).Distinct()];
    }

    private Flicker? FromText(CuePeaks[] views)
    {
        double?[] named = [.. set.Cues.Select(Named)];
        if (named.OfType<double>().Distinct().Count() < 2)
            return null;
        var view = views.MaxBy(each => Sum(each, named))!;
        int[] cues = [.. Enumerable.Range(0, named.Length).Where(cue => named[cue] is not null)];
        // Numbers without a unit may be codes, of which one happens to be a frequency.
        var isSaid = given is not null || set.Cues.Any(cue => CueMarkers.Hertz(cue) is not null);
        if (!isSaid && cues.Count(cue => view.At(cue, named[cue]!.Value) > 1.5) <= cues.Length / 2)
            return null;
        var reordered = FromGiven(views, [.. named.OfType<double>().Distinct()]);
        var gain = Sum(views.First(each => each.Spectra == reordered.Seen), reordered.Frequencies) - Sum(view, named);
        var moved = cues.Count(cue => reordered.Frequencies[cue] != named[cue]);
        return moved > 0 && gain > Overruling * moved
            ? reordered
            : new(
                named,
                FrequencyOrigin.Text,
                view.Spectra,
                views.Length * Tail(Sum(view, named) / Math.Sqrt(cues.Length))
            );
    }

    private double? Named(string cue)
    {
        if (CueMarkers.Number(cue) is not { } number)
            return null;
        if (given is not null)
            return given
                .Where(each => Math.Abs(each - number) < 0.05)
                .OrderBy(each => Math.Abs(each - number))
                .Cast<double?>()
                .FirstOrDefault();
        var lowest = CueMarkers.Hertz(cue) is null ? LowestSought : 1;
        return number >= lowest && number < set.Highest ? number : null;
    }

    private static Flicker FromGiven(CuePeaks[] views, IReadOnlyList<double> frequencies)
    {
        var cues = views[0].Counts.Length;
        var (view, matched) = views
            .Select(each => (View: each, Matched: Match(each, frequencies)))
            .MaxBy(each => Sum(each.View, each.Matched));
        var count = Math.Min(cues, frequencies.Count);
        var most = Math.Max(cues, frequencies.Count);
        var orders = SpecialFunctions.FactorialLn(most) - SpecialFunctions.FactorialLn(most - count);
        var chance = views.Length * Math.Exp(orders + Math.Log(Tail(Sum(view, matched) / Math.Sqrt(count))));
        // Several cues may share a frequency.
        for (var cue = 0; cue < cues; cue++)
        {
            var best = frequencies.MaxBy(frequency => view.At(cue, frequency));
            if (matched[cue] is null && view.At(cue, best) > Overruling)
                matched[cue] = best;
        }
        return new(matched, FrequencyOrigin.Given, view.Spectra, chance);
    }

    // A frequency of its own for each cue. Where the spectra cannot tell, the given order holds.
    private static double?[] Match(CuePeaks view, IReadOnlyList<double> frequencies)
    {
        var cues = view.Counts.Length;
        var places = Assignment.Best(Math.Max(cues, frequencies.Count), (cue, f) =>
            cue < cues && f < frequencies.Count
                ? (long)(1000 * view.At(cue, frequencies[f])) + (cue == f && cues == frequencies.Count ? 300 : 0)
                : 0
        );
        return [.. places.Take(cues).Select(f => f < frequencies.Count ? frequencies[f] : (double?)null)];
    }

    private Flicker FromSpectra(CuePeaks[] views) =>
        views.Select(view => FromSpectra(view, views.Length)).MinBy(each => each.Chance)!;

    private Flicker FromSpectra(CuePeaks view, int views)
    {
        var high = Math.Min(HighestSought, set.Highest - 1);
        var seconds = view.Spectra.Stretch.Length;
        var tries = 2 * (high - LowestSought) * seconds;
        var frequencies = new double?[set.Cues.Count];
        List<double> surprises = [];
        var line = 1.0;
        for (var cue = 0; cue < frequencies.Length; cue++)
        {
            if (view.Counts[cue] == 0)
                continue;
            var peak = view.Strongest(cue, LowestSought, high);
            var evidence = view.At(cue, peak);
            // Over hundreds of trials, a rhythm that differs between the classes leaves a faint peak too.
            var isFaint = evidence < 0.9 * Math.Sqrt(view.Counts[cue]);
            // Most flicker is at the usual frequencies, which take up a sixth of the range.
            var weight = Usual(peak).Take(2).Any(each => Math.Abs(each - peak) < 0.07) ? 0.25 : 3;
            var chance = isFaint ? 1 : Math.Min(1, weight * tries * Tail(evidence));
            if (!isFaint && view.IsLine(cue, peak))
                line = Math.Min(line, frequencies.Length * chance);
            surprises.Add(-Math.Log(chance));
            if (chance < 0.1)
                frequencies[cue] = frequencies.FirstOrDefault(other => Math.Abs(peak - other ?? 1) < 0.3 / seconds)
                    ?? Plain(view, cue, peak);
        }
        // Fisher's method, without the strongest cue: one peak alone may be the alpha rhythm, unless it is a line.
        var rest = surprises.Sum() - surprises.DefaultIfEmpty().Max();
        var combined = rest > 0 ? SpecialFunctions.GammaUpperRegularized(surprises.Count - 1, rest) : 1;
        return new(frequencies, FrequencyOrigin.Spectra, view.Spectra, 2 * views * Math.Min(combined, line));
    }

    // Whole hertz, a whole number of frames of a 60 Hz screen, or half hertz.
    private static double[] Usual(double near) =>
        [Math.Round(near), Math.Round(60 / Math.Round(60 / near), 2), Math.Round(2 * near) / 2];

    // The roundest frequency that fits about as well as the peak.
    private static double Plain(CuePeaks view, int cue, double peak)
    {
        var plain = Usual(peak);
        double[] finer = [Math.Round(4 * peak) / 4, Math.Round(peak, 1)];
        // The second harmonic may be the stronger.
        var half = Math.Round(60 / Math.Round(120 / peak), 2);
        var near = 0.4 / view.Spectra.Stretch.Length;
        var enough = 0.85 * view.At(cue, peak) - 0.25;
        if (!plain.Any(Fits) && Math.Abs(2 * half - peak) < near && view.At(cue, half) > 0.75 * view.At(cue, peak))
            return half;
        return plain.OrderBy(each => Math.Abs(each - peak)).Concat(finer).FirstOrDefault(Fits, Math.Round(peak, 2));

        bool Fits(double frequency) => Math.Abs(frequency - peak) < near && view.At(cue, frequency) >= enough;
    }

    private static double Sum(CuePeaks view, double?[] frequencies) =>
        frequencies.Select((each, cue) => each is { } known ? view.At(cue, known) : 0).Sum();

    private static double Tail(double z) => Math.Max(1e-300, SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2);
}
