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
    private readonly Dictionary<string, (UnitState State, string? Cause)> units;

    /// <param name="tasks">What Slurm has been given; none to leave Slurm out of it.</param>
    public StudyStatus(StudyPlan plan, StudyFolder folder, IReadOnlyDictionary<string, UnitTask>? tasks = null)
    {
        units = plan.Units.ToDictionary(
            unit => unit.Key,
            unit => StateOf(unit, folder, tasks?.GetValueOrDefault(unit.Key))
        );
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

    public int this[UnitState state] => units.Values.Count(unit => unit.State == state);

    /// <summary>Each message once, after the subjects and graphs that it is about.</summary>
    public static List<string> Gather(Study study, IEnumerable<(StudyCell Cell, string Message)> messages) =>
        [
            .. messages
                .GroupBy(each => each.Message, each => each.Cell)
                .Select(cells =>
                {
                    var subjects = cells.Select(cell => cell.Subject.Name).Distinct().ToList();
                    var graphs = cells.Select(cell => cell.Variant).Distinct().ToList();
                    var who =
                        subjects.Count == study.Subjects.Count && subjects.Count > 1
                            ? "All subjects"
                            : $"Subject{(subjects.Count > 1 ? "s" : "")} {Phrase.List(subjects, 8)}";
                    var what =
                        graphs.Count == study.Variants.Count
                            ? ""
                            : " "
                                + $"({(graphs is [var only] ? only : Phrase.List(graphs.Select(graph => graph.Name).Distinct(), 8))})";
                    return $"{who}{what}: {study.Shorten(cells.Key)}";
                }),
        ];

    public JsonObject ToJson()
    {
        var json = new JsonObject { ["units"] = Total };
        foreach (var state in Enum.GetValues<UnitState>())
            json[SettingInfo.NameOf($"{state}")] = this[state];
        json["failures"] = SettingValues.Write(Failures);
        return json;
    }

    public override string ToString() =>
        $"{this[UnitState.Done]} of {Phrase.Count(Total, "unit")} done"
        + string.Concat(
            Enum.GetValues<UnitState>()
                .Where(state => state != UnitState.Done && this[state] > 0)
                .Select(state => $", {this[state]} {SettingInfo.NameOf($"{state}")}")
        );

    private static (UnitState, string?) StateOf(StudyUnit unit, StudyFolder folder, UnitTask? task)
    {
        if (folder.Load(unit) is not null)
            return (UnitState.Done, null);
        if (folder.Failure(unit.Key) is { } cause)
            return (UnitState.Failed, cause);
        return task switch
        {
            { Queued: { } queued } => (queued.IsWaiting ? UnitState.Queued : UnitState.Running, null),
            null or { WasCancelled: true } => (UnitState.Missing, null),
            _ when File.Exists(task.Log) => (
                UnitState.Failed,
                $"Its task ended without a result: it was killed, or ran out of time or memory. See {task.Log}."
            ),
            _ => (
                UnitState.Failed,
                "Its task ended without even a log. "
                    + $"Unless it was cancelled, check that the nodes share the folder {folder.Root}."
            ),
        };
    }
}
