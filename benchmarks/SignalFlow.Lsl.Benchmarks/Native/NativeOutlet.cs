using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using static SignalFlow.Lsl.Benchmarks.LibLsl;

namespace SignalFlow.Lsl.Benchmarks;

/// <summary>A liblsl outlet.</summary>
internal sealed class NativeOutlet : IPeerOutlet
{
    private readonly nint outlet;

    public NativeOutlet(LslStreamInfo stream)
    {
        var info = lsl_create_streaminfo(
            stream.Name,
            stream.Type,
            stream.ChannelCount,
            stream.NominalRate,
            (int)stream.Format,
            stream.SourceId
        );
        Copy(stream.Description, lsl_get_desc(info));
        outlet = lsl_create_outlet(info, 0, 360);
        lsl_destroy_streaminfo(info);
    }

    public bool WaitForConsumers(TimeSpan timeout) => lsl_wait_for_consumers(outlet, timeout.TotalSeconds) != 0;

    public void Push(ReadOnlySpan<float> values, double timestamp) =>
        Check(lsl_push_chunk_ft(outlet, values, (nuint)values.Length, timestamp));

    /// <summary>One sample, as the bytes of its values.</summary>
    public void PushRaw(ReadOnlySpan<byte> values, double timestamp) =>
        Check(lsl_push_sample_vt(outlet, values, timestamp));

    public void PushStrings(string[] values, double timestamp)
    {
        var texts = Array.ConvertAll(values, Marshal.StringToCoTaskMemUTF8);
        var error = lsl_push_sample_buft(
            outlet,
            texts,
            Array.ConvertAll(values, Encoding.UTF8.GetByteCount),
            timestamp
        );
        Array.ForEach(texts, Marshal.FreeCoTaskMem);
        Check(error);
    }

    public void Dispose() => lsl_destroy_outlet(outlet);

    private static void Copy(XElement source, nint target)
    {
        foreach (var child in source.Elements())
        {
            if (child.HasElements)
                Copy(child, lsl_append_child(target, child.Name.LocalName));
            else
                lsl_append_child_value(target, child.Name.LocalName, child.Value);
        }
    }
}
