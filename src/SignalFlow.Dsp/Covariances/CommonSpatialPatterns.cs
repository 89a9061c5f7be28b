namespace SignalFlow.Dsp;

/// <summary>
/// Common spatial patterns (Ramoser, Müller-Gerking and Pfurtscheller 2000), with each class set against the rest where
/// there are more than two.
/// </summary>
internal static class CommonSpatialPatterns
{
    /// <summary>
    /// A column per filter. The classes take turns, first with the filter that gives each its greatest share of the
    /// power, then its least, and so on inwards.
    /// Of two classes, one's least is the other's greatest, so that is not taken twice.
    /// </summary>
    public static Matrix Fit(IReadOnlyList<Matrix> classCovariances, int count)
    {
        var (total, classes) = (Matrix.Sum(classCovariances), classCovariances.Count);
        var filters = classCovariances.Select(own => Matrix.Maximise(own, total).Filters).ToList();
        var rank = filters[0].Columns;
        return Matrix.Of(total.Rows, count, (channel, k) => (k / classes) switch
            {
                var round when classes == 2 => k < rank ? filters[k % 2][channel, round] : 0,
                var round => round < rank
                    ? filters[k % classes][channel, round % 2 == 0 ? round / 2 : rank - 1 - round / 2]
                    : 0,
            });
    }
}
