namespace SignalFlow.Studies;

/// <summary>Two conditions, tested on the accuracies of the subjects that both have.</summary>
/// <param name="Difference">The mean of the first minus the second.</param>
internal sealed record Comparison(
    Condition First,
    Condition Second,
    int Subjects,
    double Difference,
    (double T, double P)? Student,
    (double W, double P) SignedRank
)
{
    public double? StudentHolm { get; init; }

    public double SignedRankHolm { get; init; }
}

/// <summary>
/// Conditions that it is fair to compare, because they have the same split and window length. Their tests are one
/// family.
/// </summary>
/// <param name="Seconds">The window length that they share, if the study varies it.</param>
internal sealed record ComparisonGroup(string Split, double? Seconds, IReadOnlyList<Condition> Members)
{
    /// <summary>Beyond this many members, each is compared with the first only.</summary>
    public const int MostForAllPairs = 10;

    public IReadOnlyList<Comparison> Comparisons { get; } = Compare(Members);

    public static List<ComparisonGroup> Of(StudyResults results)
    {
        var groups = new List<ComparisonGroup>();
        foreach (var split in results.Conditions.GroupBy(condition => condition.Split))
        {
            var lengths = split
                .GroupBy(condition => results.Lengths.Seconds(condition.Variant))
                .OrderBy(length => length.Key)
                .ToList();
            // With one graph, the lengths themselves are what the study compares.
            groups.AddRange(
                lengths.Any(length => length.Count() > 1)
                    ? lengths.Select(length => new ComparisonGroup(split.Key, length.Key, [.. length]))
                    : [new ComparisonGroup(split.Key, null, [.. split])]
            );
        }
        return groups;
    }

    private static List<Comparison> Compare(IReadOnlyList<Condition> members)
    {
        var pairs = members
            .Take(members.Count <= MostForAllPairs ? members.Count : 1)
            .SelectMany((first, i) => members.Skip(i + 1).Select(second => Compare(first, second)));
        var tests = pairs.OfType<Comparison>().ToList();
        var (student, signedRank) = (
            PairedTests.Holm([.. tests.Select(test => test.Student?.P)]),
            PairedTests.Holm([.. tests.Select(test => (double?)test.SignedRank.P)])
        );
        return
        [
            .. tests.Select((test, i) => test with { StudentHolm = student[i], SignedRankHolm = signedRank[i]!.Value }),
        ];
    }

    private static Comparison? Compare(Condition first, Condition second)
    {
        double[] differences =
        [
            .. first
                .Subjects.Where(each => second.Subjects.ContainsKey(each.Key))
                .Select(each => each.Value.Mean - second.Subjects[each.Key].Mean),
        ];
        return differences.Length < 2
            ? null
            : new Comparison(
                first,
                second,
                differences.Length,
                differences.Average(),
                PairedTests.Student(differences),
                PairedTests.SignedRank(differences)
            );
    }
}
