using SignalFlow.Dsp;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Finds the mains frequency in the trials' mean spectrum.</summary>
internal static class MainsLine
{
    /// <summary>How many times the power beside it a line must have.</summary>
    private const double LeastRatio = 3;

    private const int MostTrials = 40;

    public static double? Find(TrialSet set)
    {
        var stretch = new Stretch(0, Math.Min(2, set.Seconds));
        var channels = ChannelSet.Of(Enumerable.Range(0, set.Channels.Count));
        var length = set.Samples(stretch.Length);
        var spectrum = new PowerSpectrum(PowerSpectrum.Hann(length), channels.Count, removeMean: true);
        var mean = Matrix.Sum(
            Enumerable
                .Range(0, Math.Min(MostTrials, set.Trials.Count))
                .Select(trial =>
                {
                    var power = new Matrix(spectrum.Bins, channels.Count);
                    spectrum.Compute(set.Cut(trial, channels, stretch, []).Values, power.Values);
                    return power;
                })
        );
        return MainsHum
            .Frequencies.Where(mains => mains + 2 < set.Rate / 2 && Ratio(mains) > LeastRatio)
            .OrderByDescending(Ratio)
            .Cast<double?>()
            .FirstOrDefault();

        // In the channel that a quarter of the channels exceed.
        double Ratio(double mains)
        {
            var bin = Math.Min(mean.Rows - 1, (int)Math.Round(mains * length / set.Rate));
            int[] beside =
            [
                .. Enumerable.Range(bin - 6, 13).Where(k => Math.Abs(k - bin) > 2 && k >= 0 && k < mean.Rows),
            ];
            return channels
                .Indices.Select(c => mean[bin, c] / beside.Average(k => mean[k, c]))
                .OrderDescending()
                .ElementAt(channels.Count / 4);
        }
    }
}
