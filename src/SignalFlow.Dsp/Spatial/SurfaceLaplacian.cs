namespace SignalFlow.Dsp;

/// <summary>
/// The small and large Laplacian of McFarland et al. (1997): an electrode minus its neighbours, weighted by 1 /
/// distance.
/// </summary>
internal static class SurfaceLaplacian
{
    /// <summary>One step of the 10-10 system, about 3 cm, in degrees.</summary>
    public const double SmallSpacing = 22.5;

    public const double LargeSpacing = 45;

    /// <summary>Further than a step and a half of the 10-20 system, an electrode is no neighbour.</summary>
    private const double MaxSpacing = 70;

    /// <summary>
    /// Up to four: in front, behind, left and right, the electrode nearest to the point <paramref name="spacing"/>
    /// degrees away.
    /// </summary>
    public static int[] Neighbours(IReadOnlyList<ScalpPoint?> points, int centre, double spacing)
    {
        var (x, y) = points[centre]!.Value.Flattened;
        var others = points
            .Index()
            .Where(other => other.Item is not null && other.Index != centre)
            .Select(other =>
                (other.Index, Right: other.Item!.Value.Flattened.Right - x, Front: other.Item.Value.Flattened.Front - y)
            )
            .ToList();
        (int Right, int Front)[] directions = [(0, 1), (0, -1), (-1, 0), (1, 0)];
        return
        [
            .. directions.SelectMany(direction =>
                others
                    .Select(other =>
                        (
                            other.Index,
                            Along: other.Right * direction.Right + other.Front * direction.Front,
                            Across: other.Right * direction.Front - other.Front * direction.Right
                        )
                    )
                    .Where(other =>
                        other.Along > Math.Abs(other.Across) + 1e-6
                        && double.Hypot(other.Along, other.Across) <= MaxSpacing
                    )
                    .OrderBy(other => Math.Round(double.Hypot(other.Along - spacing, other.Across), 6))
                    .Take(1)
                    .Select(other => other.Index)
            ),
        ];
    }

    /// <summary>
    /// The terms of one output channel, for <see cref="SparseSpatialFilter"/>. Distances are straight lines.
    /// </summary>
    public static (int Channel, double Weight)[] Weights(
        IReadOnlyList<ScalpPoint?> points,
        int centre,
        int[] neighbours
    )
    {
        var closeness = neighbours.Select(other => 1 / (points[other]!.Value - points[centre]!.Value).Length).ToArray();
        return [(centre, 1), .. neighbours.Zip(closeness, (other, weight) => (other, -weight / closeness.Sum()))];
    }
}
