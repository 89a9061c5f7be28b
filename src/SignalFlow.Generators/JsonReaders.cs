using Microsoft.CodeAnalysis;

namespace SignalFlow.Generators;

/// <summary>Writes methods that read a <c>JsonElement</c>. They accept only what the serializer writes.</summary>
internal sealed class JsonReaders(Compilation compilation) : JsonMethods(compilation, "Read")
{
    protected override string Signature(string name, string type) => $"{type} {name}(JsonElement json)";

    protected override string? Body(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol { IsSZArray: true } array)
            return Items(array.ElementType);
        if (type is not INamedTypeSymbol named)
            return null;
        if (named.TypeKind == TypeKind.Enum)
            return Choice(named);
        return $"{named.ContainingNamespace}.{named.MetadataName}" switch
        {
            "System.Double" => $"var number = json.GetDouble();\nreturn double.IsFinite(number) ? number : {Refuse};",
            "System.Int32" or "System.Int64" or "System.Boolean" or "System.DateTimeOffset" =>
                $"return json.Get{named.Name}();",
            "System.String" => $"return json.GetString() ?? {Refuse};",
            "System.Text.Json.JsonElement" => "return json;",
            "System.Text.Json.Nodes.JsonObject" => $"return {Code.Of(named)}.Create(json) ?? {Refuse};",
            "System.Nullable`1" => For(named.TypeArguments[0]) is { } value ? $"return {value}(json);" : null,
            "System.Collections.Generic.IReadOnlyList`1" => Items(named.TypeArguments[0]),
            "System.Collections.Immutable.ImmutableArray`1" => Items(
                named.TypeArguments[0],
                "System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(items)"
            ),
            "System.Collections.Generic.IReadOnlyDictionary`2" => Map(named.TypeArguments[0], named.TypeArguments[1]),
            _ => new ObjectReader(named, this).Body(),
        };
    }

    private string? Items(ITypeSymbol item, string result = "items")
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

    private string? Map(ITypeSymbol key, ITypeSymbol value)
    {
        if (key.SpecialType != SpecialType.System_String || For(value) is not { } read)
            return null;
        return $$"""
            var map = new Dictionary<string, {{Code.Of(value)}}>();
            foreach (var member in json.EnumerateObject())
                map.Add(member.Name, {{read}}(member.Value));
            return map;
            """;
    }

    private static string Choice(INamedTypeSymbol choices)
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
