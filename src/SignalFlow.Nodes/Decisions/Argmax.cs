namespace SignalFlow.Nodes;

[Node(
    "argmax",
    "Chooses the feature with the highest value. Its name is the label.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Argmax : Node
{
    public override Binding Bind(BindContext context)
    {
        var features = context.Input<FeaturesInfo>();
        return Binding.Map(features, new DecisionsInfo(features.Features.Select(feature => feature.Name)), () =>
            (values, scores) => values.CopyTo(scores)
        );
    }
}
