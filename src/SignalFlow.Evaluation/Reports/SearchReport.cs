using SignalFlow.Learning;
using SignalFlow.Nodes;
using static System.FormattableString;

namespace SignalFlow.Evaluation;

/// <summary>The report's section for each node that selects or tunes.</summary>
internal static class SearchReport
{
    /// <summary>The first folds, which keep their training rows for the reconstruction error.</summary>
    public const int ReconstructedFolds = 10;

    private const int MostBars = 40;
    private const int MostCurves = 50;
    private const int MostSizes = 12;

    // Up to this many units, every subset is tried for the reconstruction error.
    private const int MostExhaustive = 7;

    public static void Add(HtmlPage page, EvaluationResult result)
    {
        var searches = result.Outcomes.SelectMany(fold =>
            fold.Fitting.Searches.Select(fitted => (Fold: fold.Name, fitted.Node, fitted.Findings))
        );
        foreach (var search in searches.GroupBy(each => each.Node.Id))
        {
            var (node, all) = (search.First().Node.Node, search.Select(each => each.Findings).ToList());
            page.Heading($"{(node is Tune ? "Tuning" : "Selection")} by \"{search.Key}\"");
            page.Paragraph(
                "Each fold chose from its own training trials. A fitness is the best of many tries on those, "
                    + "so it flatters; the accuracy above does not."
            );
            page.Table(
                ["fold", "fitness", "candidates", "time", "choice"],
                search.Select(each =>
                    new[]
                    {
                        each.Fold,
                        each.Findings.Fitness is { } fitness ? Invariant($"{fitness:0.000}") : "-",
                        each.Findings.Scored > 0 ? $"{each.Findings.Scored}" : "-",
                        Duration(each.Findings.Seconds),
                        each.Findings.Choice,
                    }
                ),
                wordy: true
            );
            AddFitness(
                page,
                [.. all.SelectMany(findings => findings.Runs).Take(MostCurves)],
                node is SelectFeatures { Method: SelectionMethod.Forward } ? "step" : "generation"
            );
            if (node is not SelectFeatures selection)
                continue;
            List<SelectionFindings> selections = [.. all.Cast<SelectionFindings>()];
            foreach (var by in new[] { selection.By, SelectionUnit.Channel }.Distinct())
                AddFrequencies(page, selections, by);
            AddReconstruction(page, selections);
            AddCost(page, result, search.Key, all.Sum(findings => findings.Seconds));
        }
    }

    private static void AddFitness(HtmlPage page, List<SearchOutcome> runs, string step)
    {
        if (runs.Count == 0)
            return;
        page.Subheading($"Fitness against {step}");
        page.Paragraph($"A pair of lines for each fold and run: the best in blue, and the mean of the {step} in grey.");
        page.Markup(
            Plots.Lines([.. runs.SelectMany(run => new[] { Line(run, false), Line(run, true) })], step, "fitness")
        );

        static (IReadOnlyList<(int, double)>, bool) Line(SearchOutcome run, bool mean) =>
            (
                [.. run.History.Select((generation, index) => (index + 1, mean ? generation.Mean : generation.Best))],
                mean
            );
    }

    private static void AddFrequencies(HtmlPage page, List<SelectionFindings> folds, SelectionUnit by)
    {
        var chances = folds.SelectMany(fold =>
            fold.Choices.Select(choice => fold.Units.Features(choice).ToHashSet())
                .SelectMany(kept =>
                    fold.Units.All.Select(
                        (feature, index) => (Name: SelectionUnits.Shared(feature, by), IsKept: kept.Contains(index))
                    )
                )
        );
        List<(string Name, double Share)> shares =
        [
            .. chances
                .Where(each => each.Name is not null)
                .GroupBy(each => each.Name!, each => each.IsKept ? 1 : 0)
                .Select(unit => (unit.Key, Share: unit.Average()))
                .OrderByDescending(unit => unit.Share),
        ];
        var noun = SettingInfo.NameOf(by.ToString());
        // Selecting by group keeps the same share of every channel.
        if (
            shares.Count < 2
            || (folds[0].Units.Noun == "group" && by == SelectionUnit.Channel && shares[0].Share == shares[^1].Share)
        )
            return;
        page.Subheading($"How often each {noun} is chosen");
        page.Paragraph(
            $"Over {Phrase.Count(folds.Sum(fold => fold.Choices.Count()), "selection")}, one for each fold and run."
                + (noun == folds[0].Units.Noun ? "" : " A channel counts by the share of its features that is kept.")
        );
        var shown = shares.Where(unit => unit.Share > 0).Take(MostBars).ToList();
        if (shown.Count > 0)
            page.Markup(Plots.Bars(shown, "Chosen (%)"));
        if (shares.Count > shown.Count)
            page.Code(
                $"All {shares.Count}",
                string.Join('\n', shares.Select(unit => $"{ResultText.Percent(unit.Share), 8}  {unit.Name}"))
            );
    }

    private static void AddReconstruction(HtmlPage page, List<SelectionFindings> folds)
    {
        var units = folds.Max(fold => fold.Units.Count);
        var tried = Enumerable
            .Range(1, units)
            .Where(size => units <= MostExhaustive || folds.All(fold => fold.BestOfSize(size) is not null))
            .ToList();
        var sizes = Enumerable
            .Range(0, tried.Count > 0 ? MostSizes : 0)
            .Select(i => tried[i * (tried.Count - 1) / (MostSizes - 1)])
            .Distinct()
            .ToList();
        var errors = folds
            .SelectMany(fold => Errors(fold, sizes, units <= MostExhaustive))
            .GroupBy(each => each.Size, each => each.Error)
            .OrderBy(size => size.Key)
            .Select(size => (Size: size.Key, Error: size.Average()))
            .ToList();
        if (errors.Count == 0)
            return;
        page.Subheading("Reconstruction error by subset size");
        page.Paragraph(
            "The mean squared error of predicting all standardised features from those kept, "
                + $"on held-out training trials of up to {ReconstructedFolds} folds; 1 is what the mean alone gives. "
                + (
                    units <= MostExhaustive
                        ? "Each size has the subset with the least error."
                        : "Each size that all folds tried has the subset that the method rated best."
                )
        );
        if (errors.Count > 1)
            page.Markup(Plots.Lines([(errors, false)], $"{folds[0].Units.Noun}s kept", "mean squared error"));
        page.Table(
            [$"{folds[0].Units.Noun}s kept", .. errors.Select(each => $"{each.Size}")],
            [
                ["error", .. errors.Select(each => Invariant($"{each.Error:0.000}"))],
            ]
        );
    }

    private static IEnumerable<(int Size, double Error)> Errors(
        SelectionFindings fold,
        List<int> sizes,
        bool exhaustive
    )
    {
        if (fold.Reconstruction() is not { } reconstruction)
            return [];
        var subsets = exhaustive
            ? Enumerable
                .Range(1, (1 << fold.Units.Count) - 1)
                .Select(bits => Enumerable.Range(0, fold.Units.Count).Where(unit => (bits >> unit & 1) == 1).ToArray())
            : sizes.Select(size => fold.BestOfSize(size)!);
        return subsets
            .GroupBy(
                subset => subset.Length,
                subset => reconstruction.Error(fold.Units.Features(subset), CancellationToken.None)
            )
            .Select(size => (size.Key, size.Min()));
    }

    private static void AddCost(HtmlPage page, EvaluationResult result, string id, double searchSeconds)
    {
        page.Subheading("With and without selection");
        page.Paragraph(
            "The same folds, fitted again on one thread, with any other search's choice left as it was. "
                + "Times are for the nodes from the first that learns."
        );
        try
        {
            page.Table(
                ["", "features", "accuracy", "selecting", "fitting", "each decision"],
                [Row(keepAll: false), Row(keepAll: true)]
            );
        }
        catch (SignalFlowException e)
        {
            page.Warning($"The graph cannot be fitted without this selection: {e.Message}");
        }

        string[] Row(bool keepAll)
        {
            var cost = SelectionCost.Measure(result.Outcomes, id, keepAll);
            return
            [
                keepAll ? "without" : "with",
                Invariant($"{cost.Features:0.#}"),
                ResultText.Percent(cost.Accuracy),
                keepAll ? "-" : Duration(searchSeconds),
                Duration(cost.FitSeconds),
                Duration(cost.SecondsPerDecision),
            ];
        }
    }

    private static string Duration(double seconds) =>
        seconds >= 1 ? Invariant($"{seconds:0.0} s")
        : seconds >= 1e-3 ? Invariant($"{seconds * 1e3:0.0} ms")
        : Invariant($"{seconds * 1e6:0.0} µs");
}
