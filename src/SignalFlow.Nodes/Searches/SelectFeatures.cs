using System.Collections;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>How <see cref="SelectFeatures"/> searches or ranks.</summary>
public enum SelectionMethod
{
    /// <summary>A genetic search over subsets.</summary>
    Genetic,

    /// <summary>A search that adds, one at a time, whatever raises the fitness most.</summary>
    Forward,

    /// <summary>A ranking by minimum redundancy and maximum relevance.</summary>
    Mrmr,

    /// <summary>A ranking by the ratio of the variance between classes to that within them.</summary>
    Fisher,

    /// <summary>A ranking by the Bhattacharyya distance between the classes.</summary>
    Bhattacharyya,

    /// <summary>A ranking by importance in a decision tree.</summary>
    Tree,
}

/// <summary>What a search for features maximises.</summary>
public enum SelectionFitness
{
    /// <summary>The classifier's cross-validated accuracy.</summary>
    Accuracy,

    /// <summary>1 less the mean squared error of reconstructing all features from those kept.</summary>
    Reconstruction,
}

/// <summary>The names of the features that a selection keeps, as a model file stores them.</summary>
internal sealed record KeptFeatures(IReadOnlyList<string> Features);

[Node(
    "selectfeatures",
    "Learns which features, groups or channels to keep. "
        + "The genetic and forward methods search by a cross-validated fitness; "
        + "the others rank, and use only \"by\" and \"count\".",
    In = StreamKinds.Features,
    Out = StreamKinds.Features
)]
public sealed record SelectFeatures : SearchNode
{
    [Setting(
        "A genetic search, sequential forward selection, or a ranking by mRMR, Fisher's ratio, "
            + "Bhattacharyya distance or importance in a decision tree."
    )]
    public SelectionMethod Method { get; init; }

    [Setting(
        "What is kept or dropped as one: "
            + "a feature, a group (one measure on all channels), or a channel with all its features."
    )]
    public SelectionUnit By { get; init; }

    [Setting(
        "How many of those to keep. A ranking needs it; a search finds the number itself if it is left out.",
        Min = 1
    )]
    public int? Count { get; init; }

    [Setting(
        "What a search maximises: the classifier's accuracy, "
            + "or 1 less the mean squared error of reconstructing all features from those kept."
    )]
    public SelectionFitness Fitness { get; init; }

    [Setting(
        "The classifier that scores a subset, as in { \"type\": \"knn\", \"k\": 3 }. It decides nothing afterwards."
    )]
    public ClassifierNode Classifier { get; init; } = new Lda();

    [Setting("The fitness loses this times the share that is kept.", Min = 0, Max = 1000)]
    public double SizePenalty { get; init; }

    [Setting("The fitness gains this divided by the number that is kept.", Min = 0, Max = 1000)]
    public double SizeReward { get; init; }

    protected override Type ModelType => typeof(KeptFeatures);

    private bool Searches => Method is SelectionMethod.Genetic or SelectionMethod.Forward;

    public override void Check(CheckContext context)
    {
        base.Check(context);
        if (!Searches && Count is null)
            context.Error(
                nameof(Count),
                $"Ranking by {SettingInfo.NameOf(Method.ToString())} does not say where to stop. "
                    + "Give the number to keep."
            );
    }

    public override StreamInfo Describe(BindContext context)
    {
        var units = UnitsOf(context);
        if (Count is not { } count || context.HasErrors)
            return context.Inputs[0];
        // Only the number is known before training. Each stands for any group and channel, so that a later selection is
        // not refused wrongly.
        var most = units.Members.Select(unit => unit.Length).OrderDescending().Take(count).Sum();
        return new FeaturesInfo(
            Enumerable
                .Range(1, most)
                .Select(n => $"chosen {n}")
                .Select(name => new FeatureInfo(name) { Group = name, Channel = name })
        );
    }

    protected override object FitModel(FitContext context, IList examples)
    {
        var units = UnitsOf(context);
        context.StopIfErrors();
        if (!Searches || Fitness == SelectionFitness.Accuracy)
            FeatureTable.RequireTwoClasses(context);
        var findings = FeatureTable.Learn(context, examples, data => Choose(context, data, units));
        context.Findings = findings;
        return new KeptFeatures([.. units.Features(findings.Kept).Select(feature => units.All[feature].Name)]);
    }

    protected override Binding BindModel(BindContext context, object model) =>
        Keep(context, ((KeptFeatures)model).Features);

    internal static Binding Keep(BindContext context, IReadOnlyList<string> names)
    {
        var input = context.Input<FeaturesInfo>();
        var places = input.Features.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        if (names.Count == 0 || names.Any(name => name is null || !places.ContainsKey(name)))
            throw context.Fail(
                null,
                "Its model keeps features that it does not get. Train again with this graph and input."
            );
        int[] kept = [.. names.Select(name => places[name])];
        return Binding.Map(input, new FeaturesInfo(kept.Select(feature => input.Features[feature])), () => (from, to) =>
            {
                for (var i = 0; i < kept.Length; i++)
                    to[i] = from[kept[i]];
            });
    }

    private SelectionUnits UnitsOf(BindContext context)
    {
        var units = new SelectionUnits(context.Input<FeaturesInfo>().Features, By);
        if (units.All.All(feature => SelectionUnits.Shared(feature, By) is null))
            context.Error(nameof(By), $"None of its features belongs to one {units.Noun}. Select by feature instead.");
        else if (Count > units.Count)
            context.Error(
                nameof(Count),
                $"It asks for {Phrase.Count(Count.Value, units.Noun)}, and the input has {units.Count}. "
                    + $"Set it to {units.Count} or less."
            );
        return units;
    }

    private SelectionFindings Choose(FitContext context, Dataset data, SelectionUnits units)
    {
        var session = new SearchSession(context);
        var findings = Searches ? Search(session, data, units) : Rank(session, data, units, context.Cancellation);
        return findings with
        {
            Seconds = session.Seconds,
            Reconstruction = () =>
                context.Groups.Distinct().Count() > 1 ? new(data, session.Divide(Folds, classifies: false)) : null,
        };
    }

    private SelectionFindings Search(SearchSession session, Dataset data, SelectionUnits units)
    {
        var (genes, trainer) = (new BinaryGenes(units.Count, Count), Classifier.Trainer);
        var folds = session.Divide(Folds, classifies: Fitness == SelectionFitness.Accuracy);
        var reconstruction = Fitness == SelectionFitness.Reconstruction ? new Reconstruction(data, folds) : null;
        var refitted = reconstruction is null ? session.Refitted(folds) : null;
        var judge = session.Judge(genes, (chromosome, cancellation) =>
        {
            var kept = BinaryGenes.Kept(chromosome);
            var features = units.Features(kept);
            var quality = 1 - reconstruction?.Error(features, cancellation) ?? Accuracy(features, cancellation);
            return quality - SizePenalty * kept.Length / units.Count + SizeReward / kept.Length;
        });
        var runs =
            Method == SelectionMethod.Genetic
                ? Evolve(session, judge, units.Count)
                : [ForwardSearch.Run(judge, units.Count, Count, session.Progress("step", Count ?? units.Count))];
        var winner = BinaryGenes.Kept(session.Winner(judge, runs));
        var bestOfSize = judge
            .Scores.OrderByDescending(score => score.Value)
            .ThenBy(score => score.Key, StringComparer.Ordinal)
            .Select(score => BinaryGenes.Kept(score.Key))
            .Prepend(winner)
            .DistinctBy(kept => kept.Length)
            .ToDictionary(kept => kept.Length);
        return new(units, winner, bestOfSize.GetValueOrDefault) { Runs = runs, Scored = judge.Scores.Count };

        double Accuracy(int[] features, CancellationToken cancellation) =>
            refitted is null
                ? folds.Accuracy(trainer, data.Columns(features), cancellation)
                : folds.Accuracy(trainer, fold => refitted[fold].Columns(features), cancellation);
    }

    private SelectionFindings Rank(
        SearchSession session,
        Dataset data,
        SelectionUnits units,
        CancellationToken cancellation
    )
    {
        var (count, progress) = (Count!.Value, session.Progress("step", Count.Value));
        var order = Method switch
        {
            SelectionMethod.Mrmr => new Mrmr(data).Choose(
                units.Members,
                count,
                step => progress(step, 0, null),
                cancellation
            ),
            SelectionMethod.Fisher => Ordered(Separability.Fisher(data), Enumerable.Average),
            SelectionMethod.Bhattacharyya => Ordered(Separability.Bhattacharyya(data), Enumerable.Average),
            // A tree uses few features, so Fisher's ratio orders the rest.
            _ => Ordered(
                new TreeTrainer().Grow(data, [], cancellation).Importances,
                Enumerable.Sum,
                Ordered(Separability.Fisher(data), Enumerable.Average)
            ),
        };
        return new(units, order[..count], size => size <= order.Length ? order[..size] : null);

        int[] Ordered(double[] scores, Func<IEnumerable<double>, double> combine, int[]? ties = null) =>
            [
                .. (ties ?? Enumerable.Range(0, units.Count)).OrderByDescending(unit =>
                    combine(units.Members[unit].Select(feature => scores[feature]))
                ),
            ];
    }
}
