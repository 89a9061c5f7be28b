using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>
/// The channels of epochs that came through one band of a filter bank. Without a bank, all channels are one band with
/// no name.
/// </summary>
internal sealed class Band(EpochsInfo epochs, FilterBand? origin, int[] channels)
{
    private readonly bool areNeighbours = channels[^1] - channels[0] == channels.Length - 1;

    public string? Name => origin?.Name;

    public double Weight => origin?.Weight ?? 1;

    public int Size => channels.Length;

    public IEnumerable<ChannelInfo> Channels => channels.Select(c => epochs.Channels[c]);

    public static Band[] Of(EpochsInfo epochs) =>
        [
            .. epochs
                .Channels.Index()
                .GroupBy(channel => channel.Item.Band, channel => channel.Index)
                .Select(band => new Band(epochs, band.Key, [.. band])),
        ];

    /// <summary>The band's samples where they are; or gathered, if its channels are not neighbours.</summary>
    public MatrixView In(ReadOnlySpan<double> epoch, Scratch<double> buffer) =>
        areNeighbours
            ? InPlace(epoch)
            : new(Gather(epoch, buffer.Take(epochs.Length * Size).Span), epochs.Length, Size, Size);

    private MatrixView InPlace(ReadOnlySpan<double> epoch) =>
        new(epoch[channels[0]..], epoch.Length / epochs.Channels.Count, Size, epochs.Channels.Count);

    /// <summary>Copies the band's samples to the start of a buffer.</summary>
    [MethodImpl(Simd.Hot)]
    private Span<double> Gather(ReadOnlySpan<double> epoch, Span<double> buffer)
    {
        if (areNeighbours)
        {
            var samples = InPlace(epoch);
            RowCopy.Copy(samples, buffer, Size);
            return buffer[..(samples.Rows * Size)];
        }
        var width = epochs.Channels.Count;
        var at = 0;
        for (var row = 0; row < epoch.Length; row += width)
        {
            foreach (var c in channels)
                buffer[at++] = epoch[row + c];
        }
        return buffer[..at];
    }

    /// <summary>Copies the band's samples from the start of a buffer to their places in an epoch.</summary>
    [MethodImpl(Simd.Hot)]
    public void Scatter(ReadOnlySpan<double> buffer, Span<double> epoch)
    {
        var width = epochs.Channels.Count;
        for (int row = 0, at = 0; row < epoch.Length; row += width)
        {
            foreach (var c in channels)
                epoch[row + c] = buffer[at++];
        }
    }

    /// <summary>The band's samples without their means, in the buffer if there is one.</summary>
    public Matrix Centred(ReadOnlySpan<double> epoch, Matrix? buffer = null)
    {
        buffer ??= NewBuffer();
        var samples = Size == epochs.Channels.Count ? epoch : Gather(epoch, buffer.Values);
        Detrender.Apply(samples, buffer.Values, Size, false);
        return buffer;
    }

    public Matrix NewBuffer() => new(epochs.Length, Size);
}
