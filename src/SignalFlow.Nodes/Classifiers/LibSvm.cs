using System.Globalization;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "libsvm",
    "Decides with a model file from LIBSVM's svm-train. "
        + "It learns nothing here, so score it only on recordings that the file was not trained on.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record LibSvm : Node
{
    private const int MaxBytes = 1 << 28;

    [Setting("A C-SVC model with a linear, polynomial or RBF kernel.", IsPath = true)]
    public required string File { get; init; }

    [Setting("From the file's numeric labels to class names. The numbers themselves if left out.")]
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    public override Binding Bind(BindContext context)
    {
        var text = context.ReadText(nameof(File), File, MaxBytes);
        try
        {
            var (model, labels) = LibSvmFormat.Parse(text, context.Input<FeaturesInfo>().Features.Count);
            List<string> classes =
            [
                .. labels
                    .Select(label => label.ToString(CultureInfo.InvariantCulture))
                    .Select(label => Labels?.GetValueOrDefault(label) ?? label),
            ];
            if (classes.Distinct().Count() < classes.Count)
                context.Error(nameof(Labels), "Two labels have the same class name. Give each its own.");
            return ClassifierNode.Bind(context, classes, model);
        }
        catch (LearningException e)
        {
            throw context.Fail(nameof(File), e.Message);
        }
    }
}
