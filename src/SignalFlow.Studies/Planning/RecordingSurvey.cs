namespace SignalFlow.Studies;

/// <summary>
/// Opens and hashes a study's recordings. What a recording holds depends on the settings of the source node, so each is
/// opened once for each distinct source, however many graphs have that source.
/// </summary>
internal sealed class RecordingSurvey
{
    private readonly Dictionary<string, IReadOnlyList<SurveyedSubject>> bySource = [];

    public RecordingSurvey(
        Study study,
        IEnumerable<StudyMethod> methods,
        ContentHashes hashes,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        var paths = study.Subjects.SelectMany(subject => subject.Inputs).Distinct().ToList();
        var readers = methods.DistinctBy(SourceOf).ToList();
        var progress = new WorkProgress(options, "Checking", "recording", readers.Count * paths.Count);
        foreach (var method in readers)
        {
            var recordings = Work.Map(
                paths.Count,
                options,
                p => progress.Done(SurveyedRecording.Open(paths[p], method.Plan.Whole, hashes)),
                cancellation
            );
            var byPath = recordings.ToDictionary(recording => recording.Path);
            bySource[SourceOf(method)] =
            [
                .. study.Subjects.Select(subject => new SurveyedSubject(
                    subject,
                    [.. subject.Inputs.Select(path => byPath[path])]
                )),
            ];
        }
    }

    /// <summary>The study's subjects, with their recordings as this method reads them.</summary>
    public IReadOnlyList<SurveyedSubject> SubjectsFor(StudyMethod method) => bySource[SourceOf(method)];

    // The ids count too, because what was found is kept by them.
    private static string SourceOf(StudyMethod method) =>
        string.Join(
            '\n',
            method.Plan.Whole.SourceIds.Select(id => $"{id} {method.Identity["nodes"]![id]!.ToJsonString()}")
        );
}

internal sealed class SurveyedSubject(Subject subject, IReadOnlyList<SurveyedRecording> recordings)
{
    public Subject Subject => subject;

    public IReadOnlyList<SurveyedRecording> Recordings => recordings;

    /// <summary>Null unless every recording could be opened.</summary>
    public InputSet? Data { get; } =
        recordings.All(recording => recording.Problem is null)
            ? new InputSet([.. recordings.Select(recording => recording.Input!)])
            : null;
}
