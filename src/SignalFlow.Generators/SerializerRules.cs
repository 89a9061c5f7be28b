using Microsoft.CodeAnalysis;

namespace SignalFlow.Generators;

/// <summary>What the serializer of model files stores of a type, and under which names.</summary>
internal static class SerializerRules
{
    /// <summary>Any other attribute of the serializer may change what it reads or writes.</summary>
    private static readonly string[] Understood =
    [
        "JsonIgnoreAttribute",
        "JsonIncludeAttribute",
        "JsonPropertyOrderAttribute",
        "JsonRequiredAttribute",
    ];

    /// <summary>Null where camel case changes more than the first letter.</summary>
    public static string? JsonName(string name) =>
        name.Length > 1 && char.IsUpper(name[1]) ? null : char.ToLowerInvariant(name[0]) + name.Substring(1);

    /// <summary>The members of an enum as C#, each with its name in JSON.</summary>
    public static IEnumerable<(string Code, string Json)> Choices(INamedTypeSymbol choices) =>
        from member in choices.GetMembers().OfType<IFieldSymbol>()
        where member.HasConstantValue
        let name = member.Attribute("JsonStringEnumMemberName")?.ConstructorArguments[0].Value as string
            ?? JsonName(member.Name)
        where name is not null
        select ($"{Code.Of(choices)}.@{member.Name}", name);

    /// <summary>True for one of our own types that is stored as its properties and nothing else.</summary>
    public static bool IsPlain(INamedTypeSymbol type) =>
        type is { IsAbstract: false, TypeKind: TypeKind.Class or TypeKind.Struct }
        && type.ContainingAssembly.Name.StartsWith("SignalFlow.", StringComparison.Ordinal)
        && !type.AllInterfaces.Any(each =>
            each.Name == "IEnumerable" || each.Name.StartsWith("IJsonOn", StringComparison.Ordinal)
        )
        && HasPlainAttributes(type)
        && type.Properties().All(property => HasPlainAttributes(property) && !property.IsRequired);

    /// <summary>In the order in which they are written.</summary>
    public static IEnumerable<IPropertySymbol> StoredProperties(INamedTypeSymbol type) =>
        type.Properties()
            .Where(property => property.IsPublic() || property.Attribute("JsonInclude") is not null)
            .Where(property => property.Attribute("JsonIgnore") is not { NamedArguments.IsEmpty: true })
            .OrderBy(property => (int?)property.Attribute("JsonPropertyOrder")?.ConstructorArguments[0].Value ?? 0);

    private static bool HasPlainAttributes(ISymbol symbol) =>
        symbol
            .GetAttributes()
            .Select(attribute => attribute.AttributeClass?.Name ?? "")
            .All(name => !name.StartsWith("Json", StringComparison.Ordinal) || Understood.Contains(name));
}
