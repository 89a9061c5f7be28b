using SignalFlow.Formats;
using SignalFlow.Live;

namespace SignalFlow.Studio;

/// <summary>
/// Names the streams of a calibration so that its graph finds them again: each as its source asks for it in a
/// recording, or else after the source.
/// </summary>
internal sealed class StreamNames(GraphInput input)
{
    public string? MarkerStream =>
        input.Sources.SelectMany(source => source.Settings.MarkerStreams ?? []).FirstOrDefault();

    /// <summary>
    /// Has each of several sources that names no stream read the one with its id, if its file has one.
    /// </summary>
    public static GraphInput FindById(GraphInput input) =>
        input.Sources.Count == 1 ? input : input with { Sources = [.. input.Sources.Select(FindById)] };

    /// <summary>Null for an only source that asks for no name.</summary>
    public string? StreamOf(string id)
    {
        var asked = input.Sources.First(source => source.Id == id).Settings.Stream;
        return input.Sources.Count == 1 ? asked : asked ?? id;
    }

    /// <exception cref="SignalFlowException">A recording could not tell two of the sources apart.</exception>
    public void RefuseTwins()
    {
        var byName = input.Sources.GroupBy(source => StreamOf(source.Id), StringComparer.OrdinalIgnoreCase);
        if (byName.FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new SignalFlowException(
                $"The sources {Phrase.List(twins.Select(source => source.Id))} would all look for the stream "
                    + $"\"{twins.Key}\" in the recording. Give each a \"stream\" of its own."
            );
        }
    }

    private static SourceInput FindById(SourceInput source) =>
        source.Settings.Stream is null && HasStream(source.Input, source.Id)
            ? source with
            {
                Settings = source.Settings with { Stream = source.Id },
            }
            : source;

    private static bool HasStream(string path, string name)
    {
        if (!path.EndsWith(".xdf", StringComparison.OrdinalIgnoreCase) || !File.Exists(path))
            return false;
        using var file = new InputFile(path);
        return file.Start(4).AsSpan().StartsWith("XDF:"u8)
            && XdfStream
                .FindAll(file, new WarningLog())
                .Exists(stream => stream.Header.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
