using Microsoft.CodeAnalysis;

namespace SignalFlow.Generators;

/// <summary>Writes methods that give a <c>Utf8JsonWriter</c> the bytes that the serializer would.</summary>
internal sealed class JsonWriters(Compilation compilation) : JsonMethods(compilation, "Write")
{
    /// <summary>Of <c>JsonIgnoreCondition</c>.</summary>
    private const int WhenWritingDefault = 2;

    protected override string Signature(string name, string type) => $"void {name}(Utf8JsonWriter json, {type} value)";

    protected override string? Other(INamedTypeSymbol type, string name) =>
        name switch
        {
            "System.Double" or "System.Int32" or "System.Int64" => "json.WriteNumberValue(value);",
            "System.Boolean" => "json.WriteBooleanValue(value);",
            "System.String" or "System.DateTimeOffset" => "json.WriteStringValue(value);",
            "System.Text.Json.JsonElement" or "System.Text.Json.Nodes.JsonObject" => "value.WriteTo(json);",
            "System.Nullable`1" => For(type.TypeArguments[0]) is { } write ? $"{write}(json, value.Value);" : null,
            "System.Collections.Immutable.ImmutableArray`1" => Items(type.TypeArguments[0]),
            _ => Members(type),
        };

    protected override string? Items(ITypeSymbol item)
    {
        if (For(item) is not { } write)
            return null;
        return $"""
            json.WriteStartArray();
            foreach (var item in value)
                {write}(json, item);
            json.WriteEndArray();
            """;
    }

    protected override string? Map(ITypeSymbol value)
    {
        if (For(value) is not { } write)
            return null;
        return $$"""
            json.WriteStartObject();
            foreach (var member in value)
            {
                json.WritePropertyName(member.Key);
                {{write}}(json, member.Value);
            }
            json.WriteEndObject();
            """;
    }

    protected override string Choice(INamedTypeSymbol choices) =>
        $$"""
            json.WriteStringValue(value switch
            {
            {{Code.Lines(1, SerializerRules.Choices(choices).Select(each => $"{each.Code} => \"{each.Json}\","))}}
                _ => {{Refuse}},
            });
            """;

    private string? Members(INamedTypeSymbol type)
    {
        if (!SerializerRules.IsPlain(type))
            return null;
        var members = SerializerRules.StoredProperties(type).Select(Member).ToList();
        if (members.Contains(null))
            return null;
        return Code.Lines(0, ["json.WriteStartObject();", .. members.OfType<string>(), "json.WriteEndObject();"]);
    }

    private string? Member(IPropertySymbol property)
    {
        if (property.GetMethod is not { } getter || !CanUse(getter))
            return null;
        if (SerializerRules.JsonName(property.Name) is not { } key || For(property.Type) is not { } write)
            return null;
        var value = $"value.@{property.Name}";
        var statements = $"json.WritePropertyName(\"{key}\"); {write}(json, {value});";
        var isNullable = !property.Type.IsValueType || property.Type.NullableAnnotation == NullableAnnotation.Annotated;
        return property.Attribute("JsonIgnore")?.NamedArguments[0].Value.Value switch
        {
            null or WhenWritingDefault when isNullable => $"if ({value} is not null) {{ {statements} }}",
            null => statements,
            WhenWritingDefault => $"if (!{value}.Equals(default({Code.Of(property.Type)}))) {{ {statements} }}",
            _ => null,
        };
    }
}
