using SignalFlow.Live;
using SignalFlow.Nodes;

namespace SignalFlow.Studies;

/// <summary>What opening a recording showed: its identity and its signal, or else a problem.</summary>
internal sealed record SurveyedRecording(
    string Path,
    StudyInput? Input,
    IReadOnlyDictionary<string, SignalInfo>? Infos,
    string? Problem
)
{
    /// <summary>The rate and channels as text: the same for recordings that a graph binds to alike.</summary>
    public string Layout { get; } =
        string.Join('\n', Infos?.Values.Select(info => $"{info.Rate:R} {string.Join(' ', info.Channels)}") ?? []);

    public static SurveyedRecording Open(string path, Graph graph, ContentHashes hashes)
    {
        try
        {
            using var sources = InputList.One(graph, path).Open(new InputOptions());
            string[] files = StreamAddress.Parse(path) is null ? [path, .. GraphInput.SideFiles(sources)] : [];
            return new(path, StudyInput.Of(path, files, hashes), sources.Infos, Problem: null);
        }
        catch (Exception e)
        {
            // Whatever goes wrong with one recording fails only its own subject.
            var problem = e is SignalFlowException ? e.Message : $"{path}: {UnitRunner.Explain(e)}";
            return new(path, Input: null, Infos: null, problem);
        }
    }
}
