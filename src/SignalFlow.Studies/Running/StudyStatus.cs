using System.Text.Json.Nodes;

namespace SignalFlow.Studies;

internal enum UnitState
{
    Done,
    Running,
    Queued,
    Failed,
    Missing,
}

/// <summary>How far a study has come.</summary>
internal sealed class StudyStatus
{
    private readonly Dictionary<string, Standing> units;
    private readonly SortedDictionary<string, int> otherVersions;

    /// <param name="tasks">What Slurm has been given; none to leave Slurm out of it.</param>
    public StudyStatus(StudyPlan plan, StudyFolder folder, IReadOnlyDictionary<string, UnitTask>? tasks = null)
    {
        units = plan.Units.ToDictionary(
            unit => unit.Key,
            unit => StateOf(unit, folder, tasks?.GetValueOrDefault(unit.Key))
        );
        var others = units.Values.Select(unit => unit.Software).OfType<string>().Where(each => each != Trainer.Version);
        otherVersions = new(others.CountBy(software => software).ToDictionary(), StringComparer.Ordinal);
        Failures = Gather(
            plan.Study,
            plan.Cells.SelectMany(cell =>
                cell.Units.Select(unit => units[unit.Key].Cause)
                    .Append(cell.Problem)
                    .OfType<string>()
                    .Select(cause => (cell, cause))
            )
        );
    }

    public int Total => units.Count;

    /// <summary>Bad recordings and failed units, each cause once.</summary>
    public IReadOnlyList<string> Failures { get; }

    /// <summary>Says how many of the results are from which other version. Null where none is.</summary>
    public string? VersionWarning
    {
        get
        {
            if (otherVersions.Count == 0)
                return null;
            var counts = otherVersions.Select(each => $"{Phrase.Count(each.Value, "unit")} from {each.Key}");
            return $"This is SignalFlow {Trainer.Version}, and the results include {string.Join(", ", counts)}. "
                + "Versions can score differently, because later ones correct mistakes. "
                + "Run the study with --recompute to compute those units again.";
        }
    }

    public int this[UnitState state] => units.Values.Count(unit => unit.State == state);

    /// <summary>Each message once, after the subjects and graphs that it is about.</summary>
    public static List<string> Gather(Study study, IEnumerable<(StudyCell Cell, string Message)> messages) =>
        [
            .. messages
                .GroupBy(each => each.Message, each => each.Cell)
                .Select(cells => $"{NameSubjects(study, cells)}{NameGraphs(study, cells)}: {study.Shorten(cells.Key)}"),
        ];

    public JsonObject ToJson()
    {
        var json = new JsonObject { ["units"] = Total };
        foreach (var state in Enum.GetValues<UnitState>())
            json[SettingInfo.NameOf($"{state}")] = this[state];
        json["failures"] = SettingValues.Write(Failures);
        json["otherVersions"] = SettingValues.Write(otherVersions);
        return json;
    }

    public override string ToString() =>
        $"{this[UnitState.Done]} of {Phrase.Count(Total, "unit")} done"
        + string.Concat(
            Enum.GetValues<UnitState>()
                .Where(state => state != UnitState.Done && this[state] > 0)
                .Select(state => $", {this[state]} {SettingInfo.NameOf($"{state}")}")
        );

    private static string NameSubjects(Study study, IEnumerable<StudyCell> cells)
    {
        var subjects = cells.Select(cell => cell.Subject.Name).Distinct().ToList();
        if (subjects is [var only])
            return $"Subject {only}";
        return subjects.Count == study.Subjects.Count ? "All subjects" : $"Subjects {Phrase.List(subjects, 8)}";
    }

    private static string NameGraphs(Study study, IEnumerable<StudyCell> cells)
    {
        var variants = cells.Select(cell => cell.Variant).Distinct().ToList();
        if (variants.Count == study.Variants.Count)
            return "";
        var names = variants.Select(variant => variant.Name).Distinct();
        return variants is [var only] ? $" ({only})" : $" ({Phrase.List(names, 8)})";
    }

    private static Standing StateOf(StudyUnit unit, StudyFolder folder, UnitTask? task)
    {
        if (folder.Load(unit) is { } result)
            return new(UnitState.Done, Software: result.Software);
        if (folder.Failure(unit.Key) is { } cause)
            return new(UnitState.Failed, cause);
        return task switch
        {
            { Queued: { } queued } => new(queued.IsWaiting ? UnitState.Queued : UnitState.Running),
            _ when folder.Alteration(unit) is { } alteration => new(UnitState.Failed, alteration),
            null or { WasCancelled: true } => new(UnitState.Missing),
            { IsConfirmed: false } when !File.Exists(task.Log) => new(UnitState.Missing),
            _ when File.Exists(task.Log) => new(
                UnitState.Failed,
                $"Its task ended without a result: it was killed, or ran out of time or memory. See {task.Log}."
            ),
            _ => new(
                UnitState.Failed,
                "Its task ended without even a log. "
                    + $"Unless it was cancelled, check that the nodes share the folder {folder.Root}."
            ),
        };
    }

    /// <param name="Cause">Why it failed.</param>
    /// <param name="Software">The version that did it.</param>
    private sealed record Standing(UnitState State, string? Cause = null, string? Software = null);
}
