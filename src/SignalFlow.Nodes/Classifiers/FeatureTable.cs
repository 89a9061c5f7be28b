using System.Collections;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>Hands feature vectors to SignalFlow.Learning, and puts its errors in the graph's terms.</summary>
internal static class FeatureTable
{
    public static T Learn<T>(FitContext context, IList examples, Func<Dataset, T> learn)
    {
        var (features, rows) = (context.Input<FeaturesInfo>().Features, (IReadOnlyList<FeatureVector>)examples);
        if ((long)rows.Count * features.Count > Array.MaxLength)
            throw context.Fail(
                null,
                $"{rows.Count} epochs of {features.Count} features are more than a fit can hold. "
                    + "Use a longer step, or fewer features."
            );
        var values = new double[rows.Count * features.Count];
        for (var row = 0; row < rows.Count; row++)
            rows[row].Values.Span.CopyTo(values.AsSpan(row * features.Count));
        try
        {
            // Without labels, all rows are of one class.
            int[] labels = context.Labels.Count > 0 ? [.. context.Labels] : new int[rows.Count];
            return learn(new Dataset(values, features.Count, labels));
        }
        catch (LearningException e)
        {
            var where = e is { Row: { } row, Feature: { } feature }
                ? $" It is \"{features[feature].Name}\" at "
                    + $"{Phrase.Number(rows[row].Stamp.Time)} s of {rows[row].Stamp.Recording}."
                : "";
            throw context.Fail(null, e.Message + where);
        }
    }

    public static void RequireTwoClasses(FitContext context)
    {
        if (context.Classes.Count < 2)
        {
            throw context.Fail(
                null,
                $"All training epochs are of one class, \"{context.Classes[0]}\", and a classifier needs at least two. "
                    + "Check the epoch node's \"labels\", or add recordings of another class."
            );
        }
    }

    public static void CheckCount(BindContext context, int trained)
    {
        var given = context.Input<FeaturesInfo>().Features.Count;
        if (given != trained)
            context.Error(
                null,
                $"Its model takes {Phrase.Count(trained, "feature")}, and it gets {given}. "
                    + "Train again with this graph and input."
            );
    }
}
