using System.ComponentModel;
using System.Text.Json;

namespace SignalFlow;

/// <summary>
/// The nodes of one assembly, as a source generator lists them. A catalogue then loads only those that are used, and
/// needs no reflection. Plugins need none of this.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class CompiledNodes
{
    /// <summary>The <c>type</c> of each node in graph files, by the full name of its class.</summary>
    protected internal abstract IReadOnlyDictionary<string, string> Names { get; }

    /// <summary>Declares one of the classes in <see cref="Names"/>.</summary>
    protected internal abstract NodeDeclaration Declare(string className);

    /// <summary>
    /// Reads what one of them has learned. Where this gives null or throws, the serializer reads it instead.
    /// </summary>
    protected internal abstract object? ReadModel(Type type, JsonElement json);

    /// <summary>
    /// Gives what writes a model of theirs. Where that is null or throws, the serializer writes it instead.
    /// </summary>
    protected internal abstract Action<Utf8JsonWriter, object>? ModelWriter(Type type);
}
