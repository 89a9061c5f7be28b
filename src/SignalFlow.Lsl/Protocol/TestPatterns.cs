namespace SignalFlow.Lsl;

/// <summary>
/// The two known samples that open every feed, by which an inlet checks that it decodes as the outlet encodes.
/// </summary>
internal static class TestPatterns
{
    public const double Time = 123456.789;

    public static byte[][] For(LslStreamInfo info) => [Sample(info, 4), Sample(info, 2)];

    private static byte[] Sample(LslStreamInfo info, int p)
    {
        var values = new long[info.ChannelCount];
        for (var k = 0L; k < values.Length; k++)
        {
            var magnitude = info.Format switch
            {
                LslFormat.Float32 => k + p,
                LslFormat.Double64 => k + p + 16777217,
                LslFormat.Int8 => (k + p + 1) % sbyte.MaxValue,
                LslFormat.Int16 => (k + p + 257) % short.MaxValue,
                LslFormat.Int32 => (k + p + 65537) % int.MaxValue,
                LslFormat.Int64 => k + p + 2147483649,
                _ => k + 10,
            };
            values[k] = k % 2 == 0 ? magnitude : -magnitude;
        }
        return SampleValues.Pack<long>(values, info.Format, new ByteBuffer()).ToArray();
    }
}
