using System.Net;
using System.Xml.Linq;

namespace SignalFlow.Lsl;

/// <summary>
/// The description of a stream; immutable. A resolver's results have no <see cref="Channels"/> or
/// <see cref="Description"/>:
/// those come with <see cref="LslInlet.Info"/> or <see cref="LslResolver.GetFullInfo"/>.
/// </summary>
public sealed class LslStreamInfo
{
    private readonly XElement description;
    private string? xml;

    /// <summary>Describes a stream to publish.</summary>
    /// <param name="type">The kind of content, such as <c>EEG</c> or <c>Markers</c>.</param>
    /// <param name="nominalRate">Samples per second, or 0 for an irregular stream.</param>
    /// <param name="sourceId">
    /// Names the device across restarts. Without it, inlets cannot find the stream again; nor can liblsl's, if it, the
    /// name or the type has an apostrophe.
    /// </param>
    /// <param name="channels">
    /// One for each channel. They replace any <c>channels</c> element of <paramref name="description"/>.
    /// </param>
    /// <param name="description">Free metadata. Its children become those of the stream's <c>desc</c> element.</param>
    public LslStreamInfo(
        string name,
        string type,
        int channelCount,
        double nominalRate,
        LslFormat format,
        string sourceId = "",
        IEnumerable<LslChannel>? channels = null,
        XElement? description = null
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(sourceId);
        ArgumentOutOfRangeException.ThrowIfNegative(channelCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channelCount, Limits.Channels);
        if (!double.IsFinite(nominalRate) || nominalRate < 0)
            throw new ArgumentOutOfRangeException(
                nameof(nominalRate),
                nominalRate,
                "The rate must be positive, or 0 for an irregular stream."
            );
        if (!Enum.IsDefined(format))
            throw new ArgumentOutOfRangeException(nameof(format));
        (Name, Type, ChannelCount, NominalRate, Format, SourceId) = (
            name,
            type,
            channelCount,
            Math.Abs(nominalRate),
            format,
            sourceId
        );
        this.description = new XElement("desc", description is null ? null : new XElement(description).Nodes());
        if (channels?.Select(channel => channel.ToXml()).ToList() is { } listed)
        {
            if (listed.Count != channelCount)
                throw new ArgumentException(
                    $"{listed.Count} channels are described, but the stream has {channelCount}.",
                    nameof(channels)
                );
            this.description.Elements("channels").Remove();
            this.description.AddFirst(new XElement("channels", listed));
        }
    }

    /// <summary>What the sender calls it, often after the device. It need not be unique.</summary>
    public string Name { get; }

    /// <summary>The kind of content, such as <c>EEG</c> or <c>Markers</c>.</summary>
    public string Type { get; }

    /// <summary>Values per sample.</summary>
    public int ChannelCount { get; }

    /// <summary>Samples per second as the sender states it; 0 for an irregular stream.</summary>
    public double NominalRate { get; }

    /// <summary>The type of the values as they are sent, the same for all channels.</summary>
    public LslFormat Format { get; }

    /// <summary>Names the device across restarts. If it is empty, inlets cannot find the stream again.</summary>
    public string SourceId { get; }

    /// <summary>Identifies one outlet; a restarted source has a new one. Empty until the stream is published.</summary>
    public string Uid => Origin.Uid;

    /// <summary>Only resolvers with the same <see cref="LslConfig.SessionId"/> find it.</summary>
    public string SessionId => Origin.SessionId;

    /// <summary>The sender's own name for its machine. It is never used to connect.</summary>
    public string HostName => Origin.HostName;

    /// <summary>The sender's clock when the outlet was made.</summary>
    public double CreatedAt => Origin.CreatedAt;

    /// <summary>Where the samples are served, if the stream was found by a resolver.</summary>
    public IPEndPoint? EndPoint => Origin.Reachable is { } host ? new IPEndPoint(host.Address!, host.DataPort) : null;

    /// <summary>
    /// The described channels, in data order. Senders may describe none, or more or fewer than
    /// <see cref="ChannelCount"/>.
    /// </summary>
    public IReadOnlyList<LslChannel> Channels =>
        field ??= [.. description.Elements("channels").Elements("channel").Select(LslChannel.From)];

    /// <summary>A copy of the <c>desc</c> element.</summary>
    public XElement Description => new(description);

    /// <summary>
    /// The whole <c>info</c> document, as an XDF stream header holds it. For a received stream, the text as it was
    /// sent.
    /// </summary>
    public string Xml => xml ??= StreamXml.Write(this, Description);

    internal StreamOrigin Origin { get; private init; } = new();

    /// <summary>The step between deduced time stamps.</summary>
    internal double Interval => NominalRate > 0 ? 1.0 / NominalRate : 0;

    /// <summary>
    /// Reads an <c>info</c> document, such as an XDF stream header. Only name, channel count, format and rate are
    /// required.
    /// </summary>
    /// <exception cref="LslException">It is malformed, has a DTD, or is past a limit.</exception>
    public static LslStreamInfo Parse(string xml) => StreamXml.Read(xml);

    /// <inheritdoc/>
    public override string ToString()
    {
        var rate = NominalRate > 0 ? Numbers.Text(NominalRate) + " Hz" : "irregular";
        return FormattableString.Invariant($"{Name} ({Type}, {ChannelCount} x {Format.WireName()}, {rate})");
    }

    internal LslStreamInfo With(StreamOrigin origin, string? text) =>
        new(Name, Type, ChannelCount, NominalRate, Format, SourceId, description: description)
        {
            Origin = origin,
            xml = text,
        };

    /// <summary>
    /// How many samples a buffer of this length holds. Irregular streams count as 100 Hz; 1 would hang a liblsl sender.
    /// </summary>
    internal int SamplesIn(TimeSpan length) =>
        length == Timeout.InfiniteTimeSpan
            ? int.MaxValue
            : (int)Math.Clamp(length.TotalSeconds * (NominalRate > 0 ? NominalRate : 100), 2, int.MaxValue);
}
