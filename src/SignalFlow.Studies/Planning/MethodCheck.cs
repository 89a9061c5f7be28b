using SignalFlow.Nodes;

namespace SignalFlow.Studies;

/// <summary>A subject's recordings, or why one of them cannot be used.</summary>
internal sealed record SubjectData(Subject Subject, InputSet? Data, string? Problem);

/// <summary>How one method meets the study's recordings.</summary>
/// <param name="Pooled">The subjects again, as they are fit to be trained on together.</param>
/// <param name="Errors">
/// Not empty where the method suits no subject, so that the study is wrong, and not a recording.
/// </param>
internal sealed record MethodFit(
    IReadOnlyList<SubjectData> Subjects,
    IReadOnlyList<SubjectData> Pooled,
    IReadOnlyList<GraphError> Errors
);

/// <summary>
/// Finds which subjects a method can be used on, by binding its graph to their recordings. Recordings that are learned
/// from together must also agree in rate and channels with the first of them, which is called their reference here.
/// </summary>
internal sealed class MethodCheck(Study study, StudyMethod method, RecordingSurvey survey)
{
    private readonly IReadOnlyList<SurveyedSubject> subjects = survey.SubjectsFor(method);

    // Most recordings have the same layout, so the graph is bound only a few times.
    private readonly Dictionary<(string Layout, string? Reference), Bound> bindings = [];

    private IReadOnlyList<GraphError>? firstErrors;

    public MethodFit Fit()
    {
        var alone = subjects.Select(CheckAlone).ToList();
        if (CountUsable(alone) == 0)
            return new MethodFit(alone, alone, firstErrors ?? []);
        if (!method.Plan.Learns || !study.Splits.Contains(Study.BySubject))
            return new MethodFit(alone, alone, []);
        var pooled = LargestPool(alone);
        return new MethodFit(alone, pooled, CountUsable(pooled) >= 2 ? [] : WhyNoPool(pooled));
    }

    private static int CountUsable(List<SubjectData> subjects) => subjects.Count(each => each.Data is not null);

    private static List<GraphError> WhyNoPool(List<SubjectData> pooled)
    {
        const string Need = "Leaving one subject out needs two that can be used together.";
        return
        [
            .. pooled
                .Where(each => each.Data is null)
                .Select(each => each.Subject.Place.Error($"{Need} {each.Problem}")),
        ];
    }

    /// <summary>
    /// Taking the reference that most subjects agree with lets an odd one fail alone, even if it is first.
    /// </summary>
    private List<SubjectData> LargestPool(List<SubjectData> alone)
    {
        var references = subjects
            .Where((_, s) => alone[s].Data is not null)
            .Select(subject => subject.Recordings[0])
            .DistinctBy(recording => recording.Layout);
        return references.Select(reference => Pool(alone, reference)).MaxBy(CountUsable)!;
    }

    private List<SubjectData> Pool(List<SubjectData> alone, SurveyedRecording reference) =>
        [.. alone.Select((each, s) => each.Data is null ? each : Check(subjects[s], reference))];

    private SubjectData CheckAlone(SurveyedSubject subject) =>
        Check(subject, method.Plan.Learns ? subject.Recordings[0] : null);

    private SubjectData Check(SurveyedSubject surveyed, SurveyedRecording? reference)
    {
        var subject = surveyed.Subject;
        foreach (var recording in surveyed.Recordings)
        {
            if (recording.Problem is { } problem)
            {
                firstErrors ??= [subject.Place.Error(problem)];
                return new SubjectData(subject, null, problem);
            }
            var agrees = recording.Layout == reference?.Layout;
            if (BindOnce(recording, agrees ? null : reference).Error is { } error)
            {
                firstErrors ??= error.For(recording.Path).Errors;
                return new SubjectData(subject, null, $"{recording.Path}: {UnitRunner.Explain(error)}");
            }
        }
        return new SubjectData(subject, surveyed.Data, null);
    }

    private Bound BindOnce(SurveyedRecording recording, SurveyedRecording? reference)
    {
        var key = (recording.Layout, reference?.Path);
        if (!bindings.TryGetValue(key, out var bound))
            bindings[key] = bound = Bind(recording, reference);
        return bound;
    }

    private Bound Bind(SurveyedRecording recording, SurveyedRecording? reference)
    {
        try
        {
            var graph = method.Plan.Whole;
            var expected = reference is null
                ? null
                : new Expectation(reference.Path, BindOnce(reference, null).Signals!);
            var bound = GraphBinder.Bind(graph, recording.Infos!, model: null, expected);
            if (method.Continuous is { } step)
                GraphBinder.Bind(graph.WithoutCues(step), recording.Infos!, model: null, expected);
            return new Bound(bound.Signals, null);
        }
        catch (GraphException e)
        {
            return new Bound(null, e);
        }
    }

    /// <summary>What each source node gives, or why the graph does not suit the recording.</summary>
    private sealed record Bound(IReadOnlyDictionary<string, SignalInfo>? Signals, GraphException? Error);
}
