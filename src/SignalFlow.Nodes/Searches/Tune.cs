using System.Collections;
using System.Reflection;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "tune",
    "A classifier whose numeric settings are found by a genetic search for the best cross-validated accuracy. "
        + "By default it tunes C and gamma of an RBF SVM, so standardise its features first.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Tune : SearchNode
{
    private static readonly Dictionary<string, IReadOnlyList<double>> SvmRanges = new()
    {
        ["c"] = [0.1, 1000],
        ["gamma"] = [0.0001, 1],
    };

    [Setting("The classifier and its fixed settings, as in { \"type\": \"knn\" }.")]
    public ClassifierNode Classifier { get; init; } = new Svm();

    [Setting(
        "The lowest and highest value of each setting to tune, as in { \"k\": [1, 25] }. "
            + "Fractions above 0 are searched on a logarithmic scale. "
            + "For svm, c from 0.1 to 1000 and gamma from 0.0001 to 1 if left out."
    )]
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Ranges { get; init; }

    protected override Type ModelType => Classifier.StoredType;

    private IEnumerable<SettingInfo> Tunable => Tuning.Settings(Classifier);

    public override void Check(CheckContext context)
    {
        base.Check(context);
        var type = Classifier.GetType().GetCustomAttribute<NodeAttribute>()!.Type;
        var names = Tunable.Select(setting => setting.Name).ToList();
        if (names.Count == 0)
        {
            context.Error(nameof(Classifier), $"{type} has no number to tune. Use a {type} node instead.");
            return;
        }
        if (Ranges is null && Classifier is not Svm)
            context.Error(
                nameof(Ranges),
                $"It is missing. Give the lowest and highest value of some of {type}'s settings: {Phrase.List(names)}."
            );
        foreach (var (name, range) in Ranges ?? new Dictionary<string, IReadOnlyList<double>>())
        {
            if (Find(name) is not { } setting)
                context.Error(
                    nameof(Ranges),
                    $"{type} has no numeric setting \"{name}\". {Phrase.Suggest(name, names, "Choose from")}"
                );
            else if (Ranges!.Keys.Count(other => Find(other) == setting) > 1)
                context.Error(nameof(Ranges), $"\"{setting.Name}\" is given twice. Remove one.");
            else if (Problem(setting, range) is { } problem)
                context.Error(nameof(Ranges), $"\"{name}\": {problem}");
        }
    }

    public override StreamInfo Describe(BindContext context) => Classifier.Describe(context);

    protected override object FitModel(FitContext context, IList examples)
    {
        FeatureTable.RequireTwoClasses(context);
        return FeatureTable.Learn(context, examples, data => Search(context, data));
    }

    protected override Binding BindModel(BindContext context, object model) =>
        Classifier.Bind(context, (ITrained)model);

    private static string? Problem(SettingInfo setting, IReadOnlyList<double> range) =>
        range switch
        {
            [var low, var high] when low > high => "The lowest value is above the highest. Swap them.",
            [_, _]
                when Tuning.IsWhole(setting)
                    && !range.All(end => double.IsInteger(end) && Math.Abs(end) <= int.MaxValue) =>
                "Its ends must be whole numbers.",
            [var low, var high] => setting.Problem(low) ?? setting.Problem(high),
            _ => "Give the lowest and the highest value, as in [1, 100].",
        };

    private SettingInfo? Find(string name) =>
        Tunable.FirstOrDefault(setting => setting.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private ITrained Search(FitContext context, Dataset data)
    {
        // The genes go in the order of the settings, so the order in the graph file changes nothing.
        var ranges = (
            Ranges ?? SvmRanges.Where(range => range.Key == "c" || Classifier is not Svm { Kernel: SvmKernel.Linear })
        ).ToDictionary(range => Find(range.Key)!, range => range.Value);
        var settings = Tunable.Where(ranges.ContainsKey).ToList();
        var genes = new RealGenes([
            .. settings.Select(setting => new Interval(
                ranges[setting][0],
                ranges[setting][1],
                Tuning.IsWhole(setting)
            )),
        ]);
        var session = new SearchSession(context);
        var folds = session.Divide(Folds, classifies: true);
        var refitted = session.Refitted(folds);
        var validator = new Lazy<RbfValidator>(() => new(data, folds, context.Cancellation));
        var judge = session.Judge(genes, Accuracy);
        var runs = Evolve(session, judge, settings.Count);
        var findings = With(session.Winner(judge, runs)) with
        {
            Runs = runs,
            Scored = judge.Scores.Count,
            Seconds = session.Seconds,
        };
        context.Findings = findings;
        var trained = findings.Tuned.Fit(context, data, session.Afterwards);
        trained.Tuned = findings.Settings;
        return trained;

        TuningFindings With(double[] chromosome)
        {
            var values = settings
                .Zip(genes.Values(chromosome))
                .ToDictionary(each => each.First.Name, each => each.Second);
            return new(Tuning.With(Classifier, values), values);
        }

        double Accuracy(double[] chromosome, CancellationToken cancellation)
        {
            var candidate = With(chromosome);
            try
            {
                if (refitted is not null)
                    return folds.Accuracy(candidate.Tuned.Trainer, fold => refitted[fold], cancellation);
                return candidate.Tuned.Trainer is SvmTrainer { Kernel: KernelKind.Rbf, Gamma: { } gamma } svm
                    ? validator.Value.Accuracy(svm.C, gamma, svm.Solver, cancellation)
                    : folds.Accuracy(candidate.Tuned.Trainer, data, cancellation);
            }
            catch (LearningException e)
            {
                throw new LearningException(
                    $"The search tried {candidate.Choice}, which fails, so narrow \"ranges\". {e.Message}"
                );
            }
        }
    }
}
