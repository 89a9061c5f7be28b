using System.CommandLine;
using System.Text.Json.Nodes;
using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Cli;

internal sealed class StreamsCommand : Verb
{
    private readonly Argument<string?> query = new("QUERY")
    {
        Description = "Lists only these, as in lsl:type=EEG.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<double?> timeout;
    private readonly Option<bool> json;

    public StreamsCommand()
        : base("streams", "Lists the LSL streams on the network.")
    {
        Add(query);
        timeout = With(Usage.Positive("--timeout", "S", "How long to look. The default is 1.5."));
        json = With(Usage.Json());
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop)
    {
        var (address, network) = (
            given.GetValue(query) is { } text ? LslAddress.Parse(text) : LslAddress.All,
            new LslNetwork()
        );
        terminal.Warn(network.Config.Warnings);
        var found = network.Look(
            address.Query,
            TimeSpan.FromSeconds(Math.Min(given.GetValue(timeout) ?? address.Timeout ?? 1.5, 86400)),
            stop
        );
        if (given.GetValue(json))
        {
            terminal.Out.WriteLine(
                new JsonArray([.. found.Select(stream => ToJson(WithChannels(stream, terminal, stop)))]).ToJsonString(
                    JsonStyle.Compact
                )
            );
        }
        else if (found.Count > 0)
        {
            Table.Write(
                terminal.Out,
                found
                    .Select(stream =>
                        new[]
                        {
                            stream.Name,
                            stream.Type,
                            $"{stream.ChannelCount}",
                            stream.NominalRate > 0 ? $"{Phrase.Number(stream.NominalRate)} Hz" : "irregular",
                            stream.Format.WireName(),
                            stream.HostName,
                            stream.SourceId,
                        }
                    )
                    .Prepend(["name", "type", "channels", "rate", "format", "hostname", "source_id"])
            );
        }
        if (found.Count == 0)
            terminal.Say(network.NoMatch(address, stop));
    }

    private static LslStreamInfo WithChannels(LslStreamInfo stream, Terminal terminal, CancellationToken stop)
    {
        try
        {
            return LslResolver.GetFullInfo(stream, stop);
        }
        catch (LslException e)
        {
            terminal.Warn(e.Message);
            return stream;
        }
    }

    private static JsonObject ToJson(LslStreamInfo stream) =>
        new()
        {
            ["name"] = stream.Name,
            ["type"] = stream.Type,
            ["channelCount"] = stream.ChannelCount,
            ["rate"] = stream.NominalRate,
            ["format"] = stream.Format.WireName(),
            ["hostname"] = stream.HostName,
            ["sourceId"] = stream.SourceId,
            ["uid"] = stream.Uid,
            ["channels"] = SettingValues.Write(stream.Channels.Select(channel => channel.Label).ToArray()),
        };
}
