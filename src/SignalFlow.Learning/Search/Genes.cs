using System.Globalization;

namespace SignalFlow.Learning;

/// <summary>What the genes of a chromosome may be, and how they change.</summary>
internal interface IGenes
{
    double[] Draw(Random random);

    double Mutate(double gene, Random random);

    /// <summary>Makes a child valid again after crossover and mutation.</summary>
    void Repair(double[] chromosome, Random random);

    /// <summary>Equal for chromosomes that mean the same.</summary>
    string Key(double[] chromosome);
}

/// <summary>
/// A gene of 0 or 1 for each unit. At least one is 1, or exactly <paramref name="size"/> if that is given.
/// </summary>
internal sealed class BinaryGenes(int length, int? size = null) : IGenes
{
    public static int[] Kept(double[] chromosome) =>
        [.. Enumerable.Range(0, chromosome.Length).Where(gene => chromosome[gene] != 0)];

    public static int[] Kept(string key)
    {
        var bits = Convert.FromHexString(key);
        return [.. Enumerable.Range(0, 8 * bits.Length).Where(gene => (bits[gene / 8] >> (gene % 8) & 1) == 1)];
    }

    public double[] Of(IEnumerable<int> kept)
    {
        var chromosome = new double[length];
        foreach (var gene in kept)
            chromosome[gene] = 1;
        return chromosome;
    }

    public double[] Draw(Random random)
    {
        double[] chromosome = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(2))];
        Repair(chromosome, random);
        return chromosome;
    }

    public double Mutate(double gene, Random random) => 1 - gene;

    public void Repair(double[] chromosome, Random random)
    {
        var kept = chromosome.Count(gene => gene != 0);
        var excess = kept - (size ?? Math.Max(1, kept));
        if (excess == 0)
            return;
        int[] candidates = [.. Enumerable.Range(0, length).Where(gene => chromosome[gene] != 0 == excess > 0)];
        random.Shuffle(candidates);
        foreach (var gene in candidates[..Math.Abs(excess)])
            chromosome[gene] = 1 - chromosome[gene];
    }

    public string Key(double[] chromosome)
    {
        var bits = new byte[(length + 7) / 8];
        for (var gene = 0; gene < length; gene++)
            bits[gene / 8] |= (byte)((int)chromosome[gene] << (gene % 8));
        return Convert.ToHexString(bits);
    }
}

/// <summary>
/// The values that a setting may take. Whole numbers are all equally likely; other positive ranges are searched on a
/// logarithmic scale.
/// </summary>
internal readonly record struct Interval(double Low, double High, bool IsWhole)
{
    /// <summary>
    /// The value at a place from 0 to 1, to four digits, so that it can be typed and near twins share a score.
    /// </summary>
    public double At(double place)
    {
        var value =
            IsWhole ? Math.Floor(Low + place * (High - Low + 1))
            : Low > 0 ? Math.Exp(double.Lerp(Math.Log(Low), Math.Log(High), place))
            : double.Lerp(Low, High, place);
        return Math.Clamp(
            IsWhole
                ? value
                : double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            Low,
            High
        );
    }
}

/// <summary>A gene from 0 to 1 for each interval, with Deb's bounded polynomial mutation.</summary>
internal sealed class RealGenes(IReadOnlyList<Interval> intervals) : IGenes
{
    // One more than the customary distribution index of 20.
    private const double Exponent = 21;

    public double[] Values(double[] chromosome) =>
        [.. intervals.Zip(chromosome, (interval, gene) => interval.At(gene))];

    public double[] Draw(Random random) => [.. intervals.Select(_ => random.NextDouble())];

    public double Mutate(double gene, Random random)
    {
        var draw = 2 * random.NextDouble();
        return Math.Clamp(draw < 1 ? gene - Shift(draw, gene) : gene + Shift(2 - draw, 1 - gene), 0, 1);

        static double Shift(double u, double room) =>
            1 - Math.Pow(u + (1 - u) * Math.Pow(1 - room, Exponent), 1 / Exponent);
    }

    public void Repair(double[] chromosome, Random random) { }

    public string Key(double[] chromosome) =>
        string.Join(',', Values(chromosome).Select(value => value.ToString(CultureInfo.InvariantCulture)));
}
