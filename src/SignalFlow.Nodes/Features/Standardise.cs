using System.Collections;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "standardise",
    "Brings each feature to mean 0 and standard deviation 1, as measured on the training epochs. "
        + "A constant feature is only shifted.",
    In = StreamKinds.Features,
    Out = StreamKinds.Features
)]
public sealed record Standardise : LearningNode
{
    internal override Type ModelType => typeof(Standardiser);

    public override StreamInfo Describe(BindContext context) => context.Inputs[0];

    internal override object FitModel(FitContext context, IList examples) =>
        FeatureTable.Learn(context, examples, data => Standardiser.Fit(data.Values, data.FeatureCount));

    internal override Binding BindModel(BindContext context, object model)
    {
        var standardiser = (Standardiser)model;
        FeatureTable.CheckCount(context, standardiser.FeatureCount);
        return Binding.Map(context.Inputs[0], context.Inputs[0], () => standardiser.Apply);
    }
}
