using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;
using SignalFlow.Core.Generated;

namespace SignalFlow;

/// <summary>
/// The JSON of models is what the serializer makes of them with <see cref="Options"/>. It is slow to start, so
/// generated readers and writers go first. They give null for a plugin's model and for anything irregular, and the
/// serializer then does the work or says what is wrong.
/// </summary>
internal static class ModelJson
{
    public static JsonSerializerOptions Options =>
        field ??= new(JsonStyle.Compact)
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            AllowDuplicateProperties = false,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        };

    public static JsonElement? TryParse(string text)
    {
        try
        {
            return JsonElement.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public static ModelDocument? TryReadDocument(JsonElement? json) =>
        json is null ? null : (ModelDocument?)Try(GeneratedModels.Read, typeof(ModelDocument), json.Value);

    public static object? TryReadLearned(JsonElement json, Type type)
    {
        foreach (var nodes in NodeType.Registered)
        {
            if (Try(nodes.ReadModel, type, json) is { } learned)
                return learned;
        }
        return null;
    }

    /// <summary>The JSON of a document or of what a node has learned, in UTF-8.</summary>
    public static ReadOnlyMemory<byte> Write(object value, Type type) =>
        TryWrite(value, type) ?? JsonSerializer.SerializeToUtf8Bytes(value, type, Options);

    public static ReadOnlyMemory<byte>? TryWrite(object value, Type type)
    {
        var write = GeneratedModels.Writer(type);
        foreach (var nodes in NodeType.Registered)
            write ??= nodes.ModelWriter(type);
        if (write is null)
            return null;
        var buffer = new ArrayBufferWriter<byte>();
        try
        {
            using var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JsonStyle.Compact.Encoder });
            write(json, value);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return null;
        }
        return buffer.WrittenMemory;
    }

    private static object? Try(Func<Type, JsonElement, object?> read, Type type, JsonElement json)
    {
        try
        {
            return read(type, json);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return null;
        }
    }
}
