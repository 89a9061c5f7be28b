using System.Collections.Concurrent;
using SignalFlow.Formats;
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
/// Opens and hashes each recording once for each way that the graphs read it, and binds the graphs to what it holds.
/// </summary>
internal sealed class RecordingSurvey
{
    private readonly Study study;
    private readonly Dictionary<(string Reader, string Path), Opened> opened;
    private readonly ConcurrentDictionary<(string Reader, string Subject), InputSet> sets = new();

    public RecordingSurvey(
        Study study,
        IEnumerable<StudyMethod> methods,
        ContentHashes hashes,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        this.study = study;
        var paths = study.Subjects.SelectMany(subject => subject.Inputs).Distinct().ToList();
        var jobs = methods
            .DistinctBy(ReaderOf)
            .SelectMany(method =>
                paths.Select(path => (Reader: ReaderOf(method), Path: path, Source: method.Plan.Whole.Source()))
            )
            .ToList();
        var progress = new WorkProgress(options, "Checking", "recording", jobs.Count);
        var results = Work.Map(
            jobs.Count,
            options,
            j => progress.Done(Open(jobs[j].Path, jobs[j].Source, hashes)),
            cancellation
        );
        opened = jobs.Zip(results).ToDictionary(each => (each.First.Reader, each.First.Path), each => each.Second);
    }

    public MethodFit Fit(StudyMethod method)
    {
        var reader = ReaderOf(method);
        var bindings = new Dictionary<(string, string?), (SignalInfo? Signal, GraphException? Error)>();
        var firstErrors = new List<GraphError>();
        List<SubjectData> subjects =
        [
            .. study.Subjects.Select(subject => Check(subject, method.Plan.Learns ? First(subject) : null)),
        ];
        if (subjects.All(subject => subject.Data is null))
            return new MethodFit(subjects, subjects, firstErrors);
        if (!method.Plan.Learns || !study.Splits.Contains(Study.BySubject))
            return new MethodFit(subjects, subjects, []);

        // A pool takes its rate and channels from its first recording. Starting where most subjects agree lets an odd
        // one fail alone, even if it is first.
        var leaders = subjects
            .Where(each => each.Data is not null)
            .Select(each => First(each.Subject))
            .DistinctBy(first => first.Layout);
        var pooled = leaders.Select(Pool).MaxBy(pool => pool.Count(each => each.Data is not null))!;
        return new MethodFit(
            subjects,
            pooled,
            pooled.Count(each => each.Data is not null) >= 2
                ? []
                :
                [
                    .. pooled
                        .Where(each => each.Data is null)
                        .Select(each =>
                            each.Subject.Place.Error(
                                $"Leaving one subject out needs two that can be used together. {each.Problem}"
                            )
                        ),
                ]
        );

        Opened First(Subject subject) => opened[(reader, subject.Inputs[0])];

        List<SubjectData> Pool(Opened leader) =>
            [.. subjects.Select(each => each.Data is null ? each : Check(each.Subject, leader))];

        SubjectData Check(Subject subject, Opened? leader)
        {
            foreach (var recording in subject.Inputs.Select(path => opened[(reader, path)]))
            {
                var error = recording.Problem is null
                    ? Bind(recording, recording.Layout == leader?.Layout ? null : leader).Error
                    : null;
                if (error is null && recording.Problem is null)
                    continue;
                if (firstErrors.Count == 0)
                    firstErrors.AddRange(
                        error?.For(recording.Path).Errors ?? [subject.Place.Error(recording.Problem!)]
                    );
                return new SubjectData(
                    subject,
                    null,
                    recording.Problem ?? $"{recording.Path}: {UnitRunner.Explain(error!)}"
                );
            }
            var set = sets.GetOrAdd((reader, subject.Name), _ =>
                new([.. subject.Inputs.Select(path => opened[(reader, path)].Input!)])
            );
            return new SubjectData(subject, set, null);
        }

        (SignalInfo? Signal, GraphException? Error) Bind(Opened recording, Opened? leader)
        {
            var key = (recording.Layout, leader?.Path);
            if (bindings.TryGetValue(key, out var known))
                return known;
            try
            {
                var expected = leader is null ? null : new ExpectedSignal(leader.Path, Bind(leader, null).Signal!);
                var bound = GraphBinder.Bind(method.Plan.Whole, recording.Info!, model: null, expected);
                if (method.Continuous is { } step)
                    GraphBinder.Bind(method.Plan.Whole.WithoutCues(step), recording.Info!, model: null, expected);
                return bindings[key] = (
                    (SignalInfo)bound.Nodes.First(node => node.Node.Type!.IsSource).Binding.Output!,
                    null
                );
            }
            catch (GraphException e)
            {
                return bindings[key] = (null, e);
            }
        }
    }

    private static string ReaderOf(StudyMethod method) =>
        method.Identity["nodes"]![method.Plan.Whole.Nodes.First(node => node.Type!.IsSource).Id]!.ToJsonString();

    private static Opened Open(string path, Source settings, ContentHashes hashes)
    {
        try
        {
            using var source = Inputs.Open(path, settings, new InputOptions());
            var input = StudyInput.Of(
                path,
                InputAddress.Parse(path) is null ? [path, .. Recordings.SideFiles(source)] : [],
                hashes
            );
            return new Opened(
                path,
                input,
                source.Info,
                $"{source.Info.Rate:R} {string.Join(' ', source.Info.Channels)}",
                null
            );
        }
        catch (Exception e)
        {
            return new Opened(
                path,
                null,
                null,
                "",
                e is SignalFlowException ? e.Message : $"{path}: {UnitRunner.Explain(e)}"
            );
        }
    }

    /// <param name="Layout">The same for recordings that a graph binds to alike.</param>
    private sealed record Opened(string Path, StudyInput? Input, SignalInfo? Info, string Layout, string? Problem);
}
