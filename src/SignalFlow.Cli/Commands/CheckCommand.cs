using System.CommandLine;
using System.Text.Json.Nodes;
using SignalFlow.Live;

namespace SignalFlow.Cli;

internal sealed class CheckCommand : Verb
{
    private readonly GraphArguments graph;
    private readonly Option<string?> model;
    private readonly Option<bool> json;

    public CheckCommand()
        : base("check", "Binds a graph without running it, and prints each stream's shape or every error.")
    {
        graph = new GraphArguments(this);
        model = With(GraphArguments.ModelOption("A trained model to check the graph and the input against."));
        json = With(Usage.Json());
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop)
    {
        var request = graph.Read(given, given.GetValue(model));
        var bound = request.Inputs.Select(input => Bind(request, input, terminal, stop)).ToList().FirstOrDefault()
            ?? (request.Model is { } trained ? request.Graph.BindSources(trained.Expectation.Signals, trained) : null);
        var check = new GraphCheck(request.Graph.Checked());
        var streams = check
            .Order.Select(node =>
                (
                    node.Id,
                    Type: node.Type!.Name,
                    Kind: Phrase.KindNames(check.Kinds[node.Id]).FirstOrDefault(),
                    Shape: bound?.Get(node.Id).Binding.Output
                )
            )
            .ToList();

        if (given.GetValue(json))
        {
            var nodes = streams.Select(each => new JsonObject
            {
                ["node"] = each.Id,
                ["type"] = each.Type,
                ["kind"] = each.Kind,
                ["shape"] = Shape(each.Shape),
            });
            terminal.Out.WriteLine(
                new JsonObject { ["nodes"] = new JsonArray([.. nodes]) }.ToJsonString(JsonStyle.Compact)
            );
        }
        else
        {
            Table.Write(
                terminal.Out,
                streams
                    .Select(each => new[] { each.Id, each.Type, each.Kind ?? "-", $"{each.Shape}" })
                    .Prepend(["node", "type", "gives", bound is null ? "" : "shape"])
            );
        }
        terminal.Out.Flush();
        if (bound is null)
            terminal.Say("The settings and wiring are right. Add --input to check rates and channels too.");
    }

    private static BoundGraph Bind(GraphRequest request, GraphInput input, Terminal terminal, CancellationToken stop)
    {
        using var source = request.Open(input, new InputOptions { Cancellation = stop });
        terminal.Warn(source.Warnings);
        return request.Bind(request.Graph, source);
    }

    private static JsonObject? Shape(StreamInfo? stream) =>
        stream is null
            ? null
            : new JsonObject
            {
                ["rate"] = (stream as SignalInfo)?.Rate ?? (stream as EpochsInfo)?.Rate,
                ["length"] = (stream as EpochsInfo)?.Length,
                ["names"] = SettingValues.Write(stream.Names),
            };
}
