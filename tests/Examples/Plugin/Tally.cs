using SignalFlow;

namespace MyNodes;

[Node("tally", "Prints how often each label came, at the end.", In = StreamKinds.Decisions, Out = StreamKinds.None)]
public sealed record Tally : Node
{
    public override Binding Bind(BindContext context) => Binding.ToSink(context.Inputs[0], _ => new Counter());

    private sealed class Counter : Sink
    {
        private readonly SortedDictionary<string, int> counts = new(LabelOrder.Instance);

        public override void Write(Decision decision)
        {
            if (decision.Label is { } label)
                counts[label] = counts.GetValueOrDefault(label) + 1;
        }

        public override void Commit() =>
            Console.WriteLine(Phrase.List(counts.Select(each => $"{each.Value} of {each.Key}")));
    }
}
