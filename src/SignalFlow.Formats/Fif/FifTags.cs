using System.Buffers.Binary;

namespace SignalFlow.Formats;

internal enum FifBlock
{
    None = 0,
    Info = 101,
    Raw = 102,
    Continuous = 112,
    ChannelDetails = 113,
    Events = 115,
    Reference = 118,
    ShieldedRaw = 119,
    OldEpochs = 122,
    MneEvents = 361,
    Epochs = 373,
    Annotations = 3810,
}

internal enum FifKind
{
    BlockStart = 104,
    BlockEnd = 105,
    ReferenceRole = 115,
    ReferenceName = 118,
    Rate = 201,
    Channel = 203,
    Comment = 206,
    FirstSample = 208,
    FullChannelName = 258,
    Buffer = 300,
    SkipBuffers = 301,
    Epochs = 302,
    SkipSamples = 303,
    EventList = 601,
    MneEventList = 3561,
    Onsets = 3568,
    Ends = 3569,
}

/// <summary>A tag of a FIF file, with the innermost block that holds it.</summary>
internal readonly record struct FifTag(InputFile File, FifBlock Block, FifKind Kind, int TypeCode, long Start, int Size)
{
    // A small compressed file can unpack to any number of tags, of any size.
    private const int MaxUnpackedTags = 2_000_000;
    private const int MaxDescriptionBytes = 1 << 26;

    public NumberType Type =>
        TypeCode switch
        {
            2 or 16 => NumberType.Int16,
            3 => NumberType.Int32,
            4 => NumberType.Float32,
            5 => NumberType.Float64,
            8 => NumberType.UInt32,
            _ => throw File.Error(
                $"holds numbers of FIF type {TypeCode}, which is not read. Save it with real samples."
            ),
        };

    /// <summary>The tags in order. Those of a cut file end early, with a warning.</summary>
    public static IEnumerable<FifTag> Walk(InputFile file, WarningLog warnings)
    {
        var blocks = new Stack<FifBlock>([FifBlock.None]);
        var head = new byte[16];
        var position = 0L;
        for (var count = 0L; position + head.Length <= file.Length; count++)
        {
            if (file.IsUnpacked && count == MaxUnpackedTags)
                throw file.Error($"has more than {MaxUnpackedTags} tags, which is the limit. Unpack it with gunzip.");
            file.Read(position, head);
            var tag = new FifTag(
                file,
                blocks.Peek(),
                (FifKind)Word(head, 0),
                Word(head, 4),
                position + head.Length,
                Word(head, 8)
            );
            if (tag.Size < 0 || tag.Size > file.Length - tag.Start)
                break;
            if (tag.Kind == FifKind.BlockStart)
                blocks.Push((FifBlock)tag.Values()[0]);
            else if (tag.Kind == FifKind.BlockEnd && blocks.Count > 1)
                blocks.Pop();
            yield return tag;
            // Only links forward are followed, so the walk ends.
            var next = Word(head, 12);
            position = next < 0 ? file.Length : Math.Max(next, tag.Start + tag.Size);
        }
        if (blocks.Count > 1)
            warnings.Add($"{Path.GetFileName(file.Path)} is cut short. What it holds was read.");
    }

    public string Text() => Decoding.Text(Contents());

    public NumberArray Values()
    {
        var bytes = Contents();
        Numbers.Swap(bytes, Type.Size());
        return new NumberArray(Type, bytes, []);
    }

    private byte[] Contents() =>
        Size <= MaxDescriptionBytes ? File.Read(Start, Size) : throw File.Damaged("a tag in it has more than 64 MB");

    private static int Word(byte[] bytes, int at) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
}
