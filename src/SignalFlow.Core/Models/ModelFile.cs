using System.Text.Json;

namespace SignalFlow;

/// <summary>
/// Reads and writes model files. The types to read come from the nodes, never from the file, so a model cannot run
/// code.
/// </summary>
internal static class ModelFile
{
    /// <summary>A model that 0.1.0 can run is still written as version 1.</summary>
    public const int FirstVersion = 1;

    /// <summary>With several sources, the files that its nodes read, or nodes that 0.1.0 lacks.</summary>
    public const int Version = 2;

    private const int MaxBytes = 1 << 29;

    private static JsonSerializerOptions Options => ModelJson.Options;

    public static ModelDocument Read(string path)
    {
        var text = TextFiles.ReadAll(path, MaxBytes);
        try
        {
            var json = ModelJson.TryParse(text);
            var document = ModelJson.TryReadDocument(json) ?? Deserialize(text, path);
            CheckHeader(new Header(document.Format, document.Version), path);
            List<StoredSignal?> signals = [new(document.Rate, document.Channels), .. document.Sources?.Values ?? []];
            if (!signals.All(signal => signal?.IsWhole() == true))
                throw Damaged(path, "it has no rate or no channels");
            if (document.Levels?.Values.Any(levels => levels is null || levels.Contains(null)) == true)
                throw Damaged(path, "a channel has no level");
            if (document.Checksum is not null && document.Checksum != ModelChecksum.Of(json ?? JsonElement.Parse(text)))
                throw Damaged(path, "it was changed after it was saved, so its checksum does not fit");
            return document;
        }
        catch (JsonException e)
        {
            throw Damaged(path, $"it is not the JSON of a model at {e.Path ?? "its start"}", e);
        }
    }

    public static void Write(ModelDocument document, string path)
    {
        using var file = new AtomicFile(path);
        try
        {
            var checksum = ModelChecksum.Of(ToElement(document, typeof(ModelDocument)));
            file.Stream.Write(ModelJson.Write(document with { Checksum = checksum }, typeof(ModelDocument)).Span);
            if (file.Stream.Length > MaxBytes)
                throw new SignalFlowException(
                    $"The model is larger than {MaxBytes >> 20} MB, the most that can be read back. "
                        + "Train on fewer epochs or features."
                );
            file.Commit();
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    public static JsonElement ToElement(object value, Type type) =>
        JsonElement.Parse(ModelJson.Write(value, type).Span);

    public static object? ReadLearned(JsonElement json, Type type) =>
        ModelJson.TryReadLearned(json, type) ?? json.Deserialize(type, Options);

    public static object ReadLearned(ModelDocument document, string name, string id, Type type)
    {
        try
        {
            return (document.Learned.TryGetValue(id, out var json) ? ReadLearned(json, type) : null)
                ?? throw Damaged(name, $"it has nothing for node \"{id}\"");
        }
        catch (Exception e) when (e is not SignalFlowException)
        {
            throw Damaged(name, $"what node \"{id}\" learned cannot be read ({e.Message.TrimEnd('.')})", e);
        }
    }

    public static SignalFlowException Damaged(string name, string why, Exception? cause = null) =>
        new($"{name} is damaged or is not a SignalFlow model: {why}. Copy it again, or train again.", cause);

    // A later version may have other members, so its version is what to report.
    private static ModelDocument Deserialize(string text, string path)
    {
        CheckHeader(JsonSerializer.Deserialize<Header>(text, Options), path);
        return JsonSerializer.Deserialize<ModelDocument>(text, Options)!;
    }

    private static void CheckHeader(Header? header, string path)
    {
        if (header?.Format != Model.Format)
            throw new SignalFlowException(
                $"{path} is not a SignalFlow model. Make one with `signalflow train GRAPH --model FILE`."
            );
        if (header.Version is not (FirstVersion or Version))
            throw new SignalFlowException(
                $"{path} has model version {header.Version}, "
                    + $"and this SignalFlow reads up to version {Version}. "
                    + "Update SignalFlow."
            );
    }

    private sealed record Header(string? Format = null, int Version = 0);
}
