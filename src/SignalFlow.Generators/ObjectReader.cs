using Microsoft.CodeAnalysis;

namespace SignalFlow.Generators;

/// <summary>Writes the statements that read one of our own classes or records from a JSON object.</summary>
internal sealed class ObjectReader(INamedTypeSymbol type, JsonReaders readers)
{
    private readonly List<string> locals = [];
    private readonly List<string> cases = [];
    private readonly List<string> checks = [];
    private readonly List<string> assignments = [];

    /// <summary>Null for a type that only the serializer can read.</summary>
    public string? Body()
    {
        if (!SerializerRules.IsPlain(type) || Constructor() is not { } constructor || !readers.CanUse(constructor))
            return null;
        var stored = SerializerRules.StoredProperties(type).ToList();
        var arguments = new List<string>();
        foreach (var parameter in constructor.Parameters)
        {
            var property = stored.Find(each => each.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
            if (property is null || !AddArgument(property, parameter))
                return null;
            stored.Remove(property);
            arguments.Add($"value{property.Name}");
        }
        if (!stored.All(AddProperty))
            return null;
        return $$"""
            {{Code.Lines(0, locals)}}
            foreach (var member in json.EnumerateObject())
            {
                switch (member.Name)
                {
            {{Code.Lines(2, cases)}}
                    default: {{JsonMethods.Refuse}};
                }
            }
            {{Code.Lines(0, checks)}}
            var result = new {{Code.Of(type)}}({{string.Join(", ", arguments)}});
            {{Code.Lines(0, assignments)}}
            return result;
            """;
    }

    private IMethodSymbol? Constructor()
    {
        if (
            type.InstanceConstructors.FirstOrDefault(each => each.Attribute("JsonConstructor") is not null) is
            { } marked
        )
            return marked;
        var open = type.InstanceConstructors.Where(Symbols.IsPublic).ToList();
        return open is [var only] ? only : open.Find(each => each.Parameters.IsEmpty);
    }

    private bool AddArgument(IPropertySymbol property, IParameterSymbol parameter) =>
        parameter.HasExplicitDefaultValue
            ? AddMember(property, Code.Of(parameter.ExplicitDefaultValue, parameter.Type), isRequired: false)
            : AddMember(property, "default", isRequired: true);

    private bool AddProperty(IPropertySymbol property)
    {
        var name = property.Name;
        if (property.SetMethod is not { } setter)
        {
            // It is written for those who read the file, and follows from the other members.
            cases.Add($"case \"{SerializerRules.JsonName(name)}\": break;");
            return true;
        }
        assignments.Add(
            setter.IsInitOnly
                ? $"if (has{name}) result = result with {{ @{name} = value{name} }};"
                : $"if (has{name}) result.@{name} = value{name};"
        );
        var canSet = setter.IsPublic() && (type.IsRecord || type.IsValueType || !setter.IsInitOnly);
        return canSet && AddMember(property, "default", isRequired: false);
    }

    private bool AddMember(IPropertySymbol property, string initial, bool isRequired)
    {
        var name = property.Name;
        if (SerializerRules.JsonName(name) is not { } key || readers.For(property.Type) is not { } read)
            return false;
        locals.Add($"{Code.Of(property.Type)} value{name} = {initial};\nvar has{name} = false;");
        cases.Add($"case \"{key}\" when !has{name}: value{name} = {read}(member.Value); has{name} = true; break;");
        if (isRequired || property.Attribute("JsonRequired") is not null)
            checks.Add($"if (!has{name}) {JsonMethods.Refuse};");
        return true;
    }
}
