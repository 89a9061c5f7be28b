using System.Runtime.InteropServices;
using static SignalFlow.Lsl.Benchmarks.LibLsl;

namespace SignalFlow.Lsl.Benchmarks;

/// <summary>
/// A liblsl inlet on the first stream that matches a predicate. A pull that times out gives the time 0.
/// </summary>
internal sealed class NativeInlet : IPeerInlet
{
    private const double Patience = 30;

    private readonly nint inlet;

    public unsafe NativeInlet(string predicate, double seconds = Patience)
    {
        nint info;
        if (lsl_resolve_bypred(&info, 1, predicate, 1, seconds) < 1)
            throw new TimeoutException($"No stream matches {predicate}.");
        inlet = lsl_create_inlet(info, 360, 0, recover: 1);
        lsl_destroy_streaminfo(info);
        lsl_open_stream(inlet, Patience, out var error);
        Check(error);
    }

    public string FullInfo()
    {
        var info = lsl_get_fullinfo(inlet, Patience, out var error);
        Check(error);
        var text = lsl_get_xml(info);
        var xml = Marshal.PtrToStringUTF8(text)!;
        lsl_destroy_string(text);
        lsl_destroy_streaminfo(info);
        return xml;
    }

    public LslTimeCorrection Correction()
    {
        var offset = lsl_time_correction_ex(inlet, out var remoteTime, out var uncertainty, Patience, out var error);
        Check(error);
        return new LslTimeCorrection(offset, remoteTime, uncertainty);
    }

    public int Pull(Span<float> values, Span<double> timestamps)
    {
        if (timestamps.Length == 1)
            return (timestamps[0] = PullRaw(MemoryMarshal.AsBytes(values))) == 0 ? 0 : 1;
        var count = lsl_pull_chunk_f(
            inlet,
            values,
            timestamps,
            (nuint)values.Length,
            (nuint)timestamps.Length,
            Patience,
            out _
        );
        return (int)count / (values.Length / timestamps.Length);
    }

    public double PullRaw(Span<byte> values, double seconds = Patience) =>
        lsl_pull_sample_v(inlet, values, values.Length, seconds, out _);

    public double PullStrings(string[] values)
    {
        var (texts, lengths) = (new nint[values.Length], new int[values.Length]);
        var time = lsl_pull_sample_buf(inlet, texts, lengths, values.Length, Patience, out var error);
        Check(error);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Marshal.PtrToStringUTF8(texts[i], lengths[i]);
            lsl_destroy_string(texts[i]);
        }
        return time;
    }

    public void Dispose() => lsl_destroy_inlet(inlet);
}
