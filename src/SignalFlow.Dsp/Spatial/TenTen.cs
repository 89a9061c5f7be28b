namespace SignalFlow.Dsp;

/// <summary>
/// The 10-20 and 10-10 electrodes on a unit sphere whose equator runs through Fpz, T8, Oz and T7.
/// They are constructed as on a head: each row is an arc from the equator over the midline, divided equally.
/// </summary>
internal static class TenTen
{
    private const double Step = 22.5;

    private static readonly Dictionary<string, ScalpPoint> Points = Construct();

    public static ScalpPoint? Find(string name) => Points.TryGetValue(name, out var point) ? point : null;

    private static Dictionary<string, ScalpPoint> Construct()
    {
        var points = new Dictionary<string, ScalpPoint>(StringComparer.OrdinalIgnoreCase);
        (string Inner, string Outer)[] rows =
        [
            ("AF", "AF"),
            ("F", "F"),
            ("FC", "FT"),
            ("C", "T"),
            ("CP", "TP"),
            ("P", "P"),
            ("PO", "PO"),
        ];
        foreach (var (index, (inner, outer)) in rows.Index())
        {
            var round = 36 + 18 * index;
            var (midline, edge) = (ScalpPoint.At(Step * (3 - index), 0), ScalpPoint.At(90, round));
            points[inner + "z"] = midline;
            for (var k = 1; k <= 3; k++)
                AddPair(inner, 2 * k, AlongArc(midline, edge, k / 4.0));
            AddPair(outer, 8, edge);
            AddPair(outer, 10, ScalpPoint.At(90 + Step, round));
        }
        foreach (
            var (row, down, midline, right) in new[]
            {
                ("Fp", 90, 0, 18),
                ("O", 90, 180, 162),
                ("N", 90 + Step, 0, 18),
                ("I", 90 + Step, 180, 162),
            }
        )
        {
            points[row + "z"] = ScalpPoint.At(down, midline);
            AddPair(row, 2, ScalpPoint.At(down, right));
        }
        foreach (var (older, newer) in RenamedElectrodes.All)
            points[older] = points[newer];
        // The ears and mastoids, O9 and O10, and Neuroscan's cerebellar pair.
        foreach (
            var (row, number, same) in new[] { ("O", 10, "I2"), ("A", 2, "T10"), ("M", 2, "TP10"), ("CB", 2, "I2") }
        )
            AddPair(row, number, points[same]);
        return points;

        void AddPair(string row, int evenNumber, ScalpPoint right) =>
            (points[$"{row}{evenNumber}"], points[$"{row}{evenNumber - 1}"]) = (right, right.Mirrored);
    }

    // The row lies on the circle through its midline electrode and its two ends.
    private static ScalpPoint AlongArc(ScalpPoint midline, ScalpPoint end, double fraction)
    {
        var normal = (end - midline).Cross(end.Mirrored - midline).Unit;
        var centre = normal * normal.Dot(midline);
        var (from, to) = (midline - centre, end - centre);
        var angle = Math.Acos(from.Unit.Dot(to.Unit));
        return centre
            + (from * Math.Sin((1 - fraction) * angle) + to * Math.Sin(fraction * angle)) * (1 / Math.Sin(angle));
    }
}
