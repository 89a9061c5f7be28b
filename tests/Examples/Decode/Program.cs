using SignalFlow;
using SignalFlow.Nodes;

var graph = Graph.Load(args[0], BuiltInNodes.Catalog);
using var source = graph.OpenInput(args.ElementAtOrDefault(1));
using var run = graph.Bind(source.Info).Start();
run.Observe<Decision>("choice")
    .Subscribe(decision => Console.WriteLine($"{decision.Stamp.Time:0.0} s: {decision.Label}"));
await run.ReadAsync(source);
