using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>What the nodes that decode epochs band by band share.</summary>
internal static class Decoding
{
    public const string ShrinkageHelp =
        "From 0 to 1: how far each covariance moves towards a multiple of the identity. "
        + "A singular one is regularised even at 0.";

    /// <summary>The most channels in one band. The work on a covariance grows with their cube.</summary>
    private const int MaxChannels = 1024;

    /// <param name="copies">How many delayed copies of each channel the node works with.</param>
    public static Band[] Bands(this BindContext context, int copies = 1)
    {
        var bands = Band.Of(context.Input<EpochsInfo>());
        var size = bands.Max(band => band.Size) * copies;
        return size <= MaxChannels
            ? bands
            : throw context.Fail(
                null,
                $"Its covariances would have {size} rows, and {MaxChannels} is the most. "
                    + "Select fewer channels before it."
            );
    }

    /// <summary>Reports sine references that are too large, or that the epochs are too short to tell apart.</summary>
    public static void CheckReferences(this BindContext context, int frequencies, int harmonics)
    {
        var epochs = context.Input<EpochsInfo>();
        var channels = Band.Of(epochs).Max(band => band.Size);
        if (epochs.Length <= channels + 2 * harmonics)
        {
            context.Error(
                null,
                $"With {epochs.Length} samples, "
                    + $"{Phrase.Count(channels, "channel")} and {Phrase.Count(harmonics, "harmonic")}, "
                    + "every frequency would correlate perfectly. Lengthen the epochs, or select fewer channels."
            );
        }
        context.Reserve(
            null,
            (double)epochs.Length * harmonics * Simd.RoundUp(frequencies),
            "Use shorter epochs, or fewer frequencies."
        );
    }

    public static void RequireClassesToTellApart(this FitContext context)
    {
        if (context.Classes.Count < 2)
        {
            throw context.Fail(
                null,
                $"All training epochs are of one class, \"{context.Classes[0]}\", "
                    + "and it learns what tells classes apart. "
                    + "Check the epoch node's \"labels\", or add recordings of another class."
            );
        }
    }

    /// <summary>The training epochs of each class, of which there must be two or more.</summary>
    public static Epoch[][] ByClass(this FitContext context, IList examples)
    {
        context.RequireClassesToTellApart();
        return
        [
            .. context.Classes.Select(name =>
                examples.Cast<Epoch>().Where(epoch => epoch.Stamp.Truth == name).ToArray()
            ),
        ];
    }

    public static Matrix[] Covariances(this Band band, IEnumerable<Epoch> epochs, double shrinkage)
    {
        var buffer = band.NewBuffer();
        return [.. epochs.Select(epoch => Covariance.Shrunk(band.Centred(epoch.Samples.Span, buffer), shrinkage))];
    }

    /// <summary>A matrix of a model, which may come from a damaged file.</summary>
    public static Matrix Stored(this BindContext context, double[]? values, int rows, int columns) =>
        context.Counted(values, (long)rows * columns).All(double.IsFinite)
            ? new Matrix(rows, columns, values!)
            : throw Mismatch(context);

    /// <summary>A list in a model, which may come from a damaged file.</summary>
    public static T[] Counted<T>(this BindContext context, T[]? items, long count) =>
        count > 0 && items?.Length == count && items.All(item => item is not null) ? items : throw Mismatch(context);

    public static GraphException Mismatch(this BindContext context) =>
        context.Fail(
            null,
            $"Its model is damaged, or was made for other {(context.Inputs[0] is SignalInfo ? "channels" : "epochs")}. "
                + "Train again with this graph and input."
        );
}
