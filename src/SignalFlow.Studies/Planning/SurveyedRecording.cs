using SignalFlow.Formats;
using SignalFlow.Nodes;

namespace SignalFlow.Studies;

/// <summary>What opening a recording showed: its identity and its signal, or else a problem.</summary>
internal sealed record SurveyedRecording(string Path, StudyInput? Input, SignalInfo? Info, string? Problem)
{
    /// <summary>The rate and channels as text: the same for recordings that a graph binds to alike.</summary>
    public string Layout { get; } = Info is null ? "" : $"{Info.Rate:R} {string.Join(' ', Info.Channels)}";

    public static SurveyedRecording Open(string path, Source settings, ContentHashes hashes)
    {
        try
        {
            using var source = Inputs.Open(path, settings, new InputOptions());
            string[] files = InputAddress.Parse(path) is null ? [path, .. Recordings.SideFiles(source)] : [];
            return new(path, StudyInput.Of(path, files, hashes), source.Info, Problem: null);
        }
        catch (Exception e)
        {
            // Whatever goes wrong with one recording fails only its own subject.
            var problem = e is SignalFlowException ? e.Message : $"{path}: {UnitRunner.Explain(e)}";
            return new(path, Input: null, Info: null, problem);
        }
    }
}
