using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Where the electrodes of a signal are.</summary>
internal static class ScalpPoints
{
    /// <summary>
    /// The recording's own positions, or those of the 10-10 names if more are known that way. The two have different
    /// origins, so they are never mixed.
    /// </summary>
    /// <param name="wanted">The channels whose places decide between the two; all if null.</param>
    public static ScalpPoint?[] Of(IReadOnlyList<ChannelInfo> channels, IReadOnlyList<ChannelInfo>? wanted = null)
    {
        wanted ??= channels;
        var measured = wanted.Count(channel => Measured(channel) is not null);
        var named = wanted.Count(channel => Named(channel) is not null);
        return measured >= named ? [.. channels.Select(Measured)] : [.. channels.Select(Named)];
    }

    private static ScalpPoint? Measured(ChannelInfo channel) =>
        channel.Position is { } at && at != default ? new ScalpPoint(at.X, at.Y, at.Z) : null;

    private static ScalpPoint? Named(ChannelInfo channel) => TenTen.Find(ChannelNames.Bare(channel.Name));
}
