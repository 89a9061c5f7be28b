namespace SignalFlow.Dsp;

/// <summary>The matches of a calibration trial to templates that were made without it.</summary>
internal sealed record HeldOutMatch(int Target, double[] Matches, Match Match);

/// <summary>Turns matches into probabilities.</summary>
/// <param name="Gain">The share of the expected match that a new trial reaches.</param>
/// <param name="Sharpness">1 if the model were the whole truth. Real EEG needs less.</param>
internal sealed record Confidence(double Gain, double Sharpness)
{
    /// <summary>The odds, before a trial is seen, that the user looks at no target.</summary>
    private const double IdleOdds = 0.25;

    // Leaves the targets in their order, however idle a trial looks.
    private const double MostIdle = 0.999;

    // A quiet trial is more often a poor contact than a surer one.
    private const double LeastNoise = 0.7;

    // What a few trials are drawn towards.
    private const double UsualGain = 0.7;
    private const double UsualSharpness = 0.4;

    /// <param name="trials">How many trials the matches come from. Each may be matched at several lengths.</param>
    public static Confidence Fit(IReadOnlyList<HeldOutMatch> heldOut, int trials)
    {
        var share = (double)trials / heldOut.Count;
        var reached = share * heldOut.Sum(each => each.Matches[each.Target] * each.Match.Expected);
        var expected = share * heldOut.Sum(each => each.Match.Expected * each.Match.Expected);
        var gain = Math.Clamp((reached + UsualGain) / (expected + 1), 0.1, 1.5);
        return Enumerable
            .Range(0, 41)
            .Select(step => new Confidence(gain, Math.Pow(2, -step / 8.0)))
            .MinBy(each => share * heldOut.Sum(each.LogLoss) + Math.Pow(Math.Log(each.Sharpness / UsualSharpness), 2))!;
    }

    /// <summary>
    /// Replaces matches by the probability of each target. That of no target is shared among them all, so an idle or
    /// noisy trial has no likely one.
    /// </summary>
    public void ToProbabilities(Span<double> matches, Match match)
    {
        var logOdds = ToShares(matches, match) - Math.Log(matches.Length * IdleOdds);
        var idle = Math.Min(MostIdle, 1 / (1 + Math.Exp(logOdds)));
        foreach (ref var value in matches)
            value = (1 - idle) * value + idle / matches.Length;
    }

    private double LogLoss(HeldOutMatch heldOut)
    {
        double[] probabilities = [.. heldOut.Matches];
        ToShares(probabilities, heldOut.Match);
        return -Math.Log(Math.Max(probabilities[heldOut.Target], 1e-6));
    }

    /// <summary>
    /// Replaces matches by each target's share of their likelihoods. Gives the logarithm of the sum of those, relative
    /// to the likelihood of no response.
    /// </summary>
    private double ToShares(Span<double> matches, Match match)
    {
        var mean = Gain * match.Expected;
        var slope = Sharpness * mean / Math.Max(LeastNoise, match.Noise);
        foreach (ref var value in matches)
            value = slope * (value - mean / 2);
        return LogOdds.Softmax(matches);
    }
}
