using System.Globalization;

namespace SignalFlow.Evaluation;

/// <summary>
/// Short probes of a recording's <see cref="RisePattern"/>, evenly spaced, by which any part of it is recognised. As
/// text it is "1", the stride, the spacing, and then each probe as its channel and its bits in hexadecimal.
/// </summary>
internal sealed class Sketch(int stride, int spacing, IReadOnlyList<Sketch.Probe?> probes)
{
    private const string Version = "1";
    private const int MaxProbes = 128;
    private const int ProbeWords = 4;
    private const int ProbeBits = ProbeWords * RisePattern.WordBits;

    /// <summary>The bits of a probe that rounding may have changed.</summary>
    private const int Tolerance = 10;

    /// <summary>So many probes in step prove a shared stretch, whatever else the recording holds.</summary>
    private const int SureProbes = 4;

    private int Stride => stride;

    private IReadOnlyList<Probe?> Probes => probes;

    public static Sketch Of(RisePattern pattern)
    {
        var length = ProbeBits * pattern.Stride;
        var spacing = Math.Max(length, pattern.Samples / MaxProbes + 1);
        var probes = new Probe?[pattern.Samples < length ? 0 : (pattern.Samples - length) / spacing + 1];
        // The channels take turns, and a second round fills the places that a dead one left.
        for (var turn = 0; turn < 2 * pattern.Channels && probes.Contains(null); turn++)
        {
            var channel = turn % pattern.Channels;
            var words = pattern.Words(channel, pattern.Stride);
            for (var place = 0; place < probes.Length; place++)
            {
                var isTurn = turn >= pattern.Channels || place % pattern.Channels == channel;
                if (probes[place] is null && isTurn && IsDistinct(words, place * spacing, pattern.Stride))
                    probes[place] = new Probe(channel, BitsAt(words, place * spacing, pattern.Stride));
            }
        }
        return new Sketch(pattern.Stride, spacing, probes);
    }

    /// <summary>Null for a text of another version, or a damaged one.</summary>
    public static Sketch? Parse(string? text)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (
            text?.Split(' ') is not [Version, var strideText, var spacingText, .. var parts]
            || !ushort.TryParse(strideText, invariant, out var stride)
            || !int.TryParse(spacingText, invariant, out var spacing)
            || stride == 0
            || spacing <= 0
            || parts.Length > MaxProbes
        )
            return null;
        return new Sketch(stride, spacing, Array.ConvertAll(parts, ParseProbe));

        Probe? ParseProbe(string part) =>
            part is [>= '0' and <= '7', .. var digits]
            && UInt128.TryParse(digits, NumberStyles.HexNumber, invariant, out var bits)
                ? new Probe(part[0] - '0', bits)
                : null;
    }

    /// <summary>Those of the sketches that have a stretch in common with a recording.</summary>
    public static HashSet<Sketch> FoundIn(RisePattern pattern, IEnumerable<Sketch> sketches)
    {
        var hits = new HashSet<(Sketch Sketch, int Place, int At)>();
        var alike = sketches
            .SelectMany(sketch => sketch.Probes.Select((probe, place) => (Sketch: sketch, Place: place, Probe: probe)))
            .Where(each => each.Probe?.Channel < pattern.Channels)
            .GroupBy(each => (each.Probe!.Channel, each.Sketch.Stride));
        foreach (var group in alike)
        {
            var (channel, step) = group.Key;
            var words = pattern.Words(channel, step);
            // A probe with few changed bits mostly has one word whole, and that can be looked up.
            var byWord = group
                .SelectMany(each => Enumerable.Range(0, ProbeWords).Select(word => (Owner: each, Word: word)))
                .ToLookup(each => (uint)(each.Owner.Probe!.Bits >> (each.Word * RisePattern.WordBits)));
            for (var at = 0; at < words.Length; at++)
            {
                if (!byWord.Contains(words[at]))
                    continue;
                foreach (var (owner, word) in byWord[words[at]])
                {
                    var start = at - word * RisePattern.WordBits * step;
                    if (
                        Fits(words, start, step)
                        && Distance(BitsAt(words, start, step), owner.Probe!.Bits) <= Tolerance
                    )
                        hits.Add((owner.Sketch, owner.Place, start));
                }
            }
        }
        return
        [
            .. hits.CountBy(hit => (hit.Sketch, Shift: hit.At - hit.Sketch.StartOf(hit.Place)))
                .Where(inStep => inStep.Key.Sketch.IsProven(inStep.Value, inStep.Key.Shift, pattern.Samples))
                .Select(inStep => inStep.Key.Sketch),
        ];
    }

    public override string ToString() =>
        string.Join(
            ' ',
            probes
                .Select(probe => probe is null ? "-" : $"{probe.Channel}{probe.Bits:x32}")
                .Prepend($"{Version} {stride} {spacing}")
        );

    // A flat or periodic stretch would be found in other recordings too. It shows by coming again in its own.
    private static bool IsDistinct(uint[] words, int start, int stride)
    {
        var bits = BitsAt(words, start, stride);
        if ((int)UInt128.PopCount(bits) is < ProbeBits / 4 or > 3 * ProbeBits / 4)
            return false;
        for (var away = 4 * stride; away < 8 * ProbeBits * stride; away++)
        {
            if (ComesAgain(start - away) || ComesAgain(start + away))
                return false;
        }
        return true;

        bool ComesAgain(int at) =>
            Fits(words, at, stride) && Distance(BitsAt(words, at, stride), bits) <= 2 * Tolerance;
    }

    private static bool Fits(uint[] words, int start, int stride) =>
        start >= 0 && start + ProbeBits * stride <= words.Length;

    private static UInt128 BitsAt(uint[] words, int start, int stride)
    {
        var step = RisePattern.WordBits * stride;
        return new UInt128(Pair(start + 2 * step), Pair(start));

        ulong Pair(int at) => ((ulong)words[at + step] << RisePattern.WordBits) | words[at];
    }

    private static int Distance(UInt128 a, UInt128 b) => (int)UInt128.PopCount(a ^ b);

    private long StartOf(int place) => (long)place * spacing;

    private bool IsProven(int found, long shift, int samples)
    {
        var due = probes
            .Where((probe, place) => probe is not null && StartOf(place) + shift >= 0 && EndOf(place) <= samples)
            .Count();
        return found >= SureProbes || (found >= 2 && 2 * found >= due);

        long EndOf(int place) => StartOf(place) + shift + ProbeBits * stride;
    }

    internal sealed record Probe(int Channel, UInt128 Bits);
}
