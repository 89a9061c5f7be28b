namespace SignalFlow.Lsl;

/// <summary>Asks an outlet for its whole description.</summary>
internal static class FullInfo
{
    public static ReadOnlySpan<byte> Request => "LSL:fullinfo\r\n"u8;

    /// <summary>The description of whichever outlet now has this stream's port.</summary>
    public static LslStreamInfo AtPortOf(LslStreamInfo stream, Deadline deadline, CancellationToken cancellation)
    {
        var target = stream.EndPoint
            ?? throw new ArgumentException("The stream has no address. Use one that a resolver found.", nameof(stream));
        using var connection = Connection.Open(target, deadline, cancellation);
        connection.Write(Request);
        return StreamXml.Read(StreamXml.Decode(connection.ReadToEnd(Limits.XmlBytes)));
    }

    public static LslStreamInfo Of(LslStreamInfo stream, Deadline deadline, CancellationToken cancellation)
    {
        var full = AtPortOf(stream, deadline, cancellation);
        if (full.Uid != stream.Uid)
            throw new LslException("Another outlet now has its port.");
        if (full.ChannelCount != stream.ChannelCount || full.Format != stream.Format)
            throw new LslException("Its full description contradicts the one it announced.");
        return full.With(stream.Origin, full.Xml);
    }

    /// <summary>Turns a failure to reach a stream into a message that names it.</summary>
    public static T Explained<T>(LslStreamInfo stream, Func<T> reach)
    {
        try
        {
            return reach();
        }
        catch (Exception e) when (Background.IsPeerFailure(e))
        {
            throw new LslException(
                $"Cannot read the stream \"{stream.Name}\" at {stream.EndPoint}. {e.Message.TrimEnd('.')}. "
                    + "Check that its program is still running and that no firewall blocks the port.",
                e
            );
        }
    }
}
