using System.Numerics;
using SignalFlow.Dsp;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Some of the channels of a <see cref="TrialSet"/>, a bit each.</summary>
internal readonly record struct ChannelSet(ulong Bits)
{
    public const int Most = 64;

    public int Count => BitOperations.PopCount(Bits);

    public int[] Indices
    {
        get
        {
            var indices = new int[Count];
            var left = Bits;
            for (var i = 0; left != 0; left &= left - 1)
                indices[i++] = BitOperations.TrailingZeroCount(left);
            return indices;
        }
    }

    public static ChannelSet Of(IEnumerable<int> channels) =>
        new(channels.Aggregate(0UL, (bits, c) => bits | 1UL << c));

    /// <summary>Those that the source passes on by itself; all where there is no other.</summary>
    public static ChannelSet Eeg(IReadOnlyList<ChannelInfo> channels) =>
        Of(
            Enumerable
                .Range(0, channels.Count)
                .Where(c => channels[c].Kind == ChannelKind.Eeg || channels.All(each => each.Kind != ChannelKind.Eeg))
        );

    /// <summary>The channels that are nearest to any of some 10-10 electrodes, and within an angle of them.</summary>
    public static ChannelSet Near(IReadOnlyList<ChannelInfo> channels, string[] places, double degrees, int most) =>
        Of(
            channels
                .Select((channel, c) => (Index: c, Angle: places.Min(place => Angle(channel, place))))
                .Where(each => each.Angle <= degrees)
                .OrderBy(each => each.Angle)
                .Take(most)
                .Select(each => each.Index)
        );

    public ChannelSet Toggle(int channel) => new(Bits ^ 1UL << channel);

    /// <summary>In degrees, from a 10-10 electrode; infinite where the place of the channel is unknown.</summary>
    public static double Angle(ChannelInfo channel, string place)
    {
        var point = channel.Position is { } position
            ? new ScalpPoint(position.X, position.Y, position.Z).Unit
            : TenTen.Find(ChannelNames.Bare(channel.Name));
        return point is { } known && TenTen.Find(place) is { } target
            ? double.RadiansToDegrees(Math.Acos(Math.Clamp(known.Dot(target), -1, 1)))
            : double.PositiveInfinity;
    }
}
