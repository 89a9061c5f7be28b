using Microsoft.CodeAnalysis;

namespace SignalFlow.Generators;

/// <summary>Writes methods that read a <c>JsonElement</c>. They accept only what the serializer writes.</summary>
internal sealed class JsonReaders(Compilation compilation) : JsonMethods(compilation, "Read")
{
    protected override string Signature(string name, string type) => $"{type} {name}(JsonElement json)";

    protected override string? Other(INamedTypeSymbol type, string name) =>
        name switch
        {
            "System.Double" => $"var number = json.GetDouble();\nreturn double.IsFinite(number) ? number : {Refuse};",
            "System.Int32" or "System.Int64" or "System.Boolean" or "System.DateTimeOffset" =>
                $"return json.Get{type.Name}();",
            "System.String" => $"return json.GetString() ?? {Refuse};",
            "System.Text.Json.JsonElement" => "return json;",
            "System.Text.Json.Nodes.JsonObject" => $"return {Code.Of(type)}.Create(json) ?? {Refuse};",
            "System.Nullable`1" => For(type.TypeArguments[0]) is { } value ? $"return {value}(json);" : null,
            "System.Collections.Immutable.ImmutableArray`1" => Items(
                type.TypeArguments[0],
                "System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(items)"
            ),
            _ => new ObjectReader(type, this).Body(),
        };

    protected override string? Items(ITypeSymbol item) => Items(item, "items");

    private string? Items(ITypeSymbol item, string result)
    {
        if (For(item) is not { } read)
            return null;
        return $$"""
            var items = {{NewArray(item, "json.GetArrayLength()")}};
            var count = 0;
            foreach (var item in json.EnumerateArray())
                items[count++] = {{read}}(item);
            return {{result}};
            """;
    }

    // The length of an array of arrays goes in its first brackets.
    private static string NewArray(ITypeSymbol item, string length) =>
        item is IArrayTypeSymbol inner ? NewArray(inner.ElementType, length) + "[]" : $"new {Code.Of(item)}[{length}]";

    protected override string? Map(ITypeSymbol value)
    {
        if (For(value) is not { } read)
            return null;
        return $$"""
            var map = new Dictionary<string, {{Code.Of(value)}}>();
            foreach (var member in json.EnumerateObject())
                map.Add(member.Name, {{read}}(member.Value));
            return map;
            """;
    }

    protected override string Choice(INamedTypeSymbol choices)
    {
        var cases = SerializerRules.Choices(choices).Select(each => $"\"{each.Json}\" => {each.Code},");
        return $$"""
            return json.GetString() switch
            {
            {{Code.Lines(1, cases)}}
                _ => {{Refuse}},
            };
            """;
    }
}
