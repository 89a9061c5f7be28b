using Microsoft.CodeAnalysis;

namespace SignalFlow.Generators;

/// <summary>
/// Writes a method per type that does what the serializer of model files would. Starting that serializer takes longer
/// than running a graph on a short recording. The methods throw on anything irregular, such as a null or an unknown
/// member, which their caller then leaves to the serializer.
/// </summary>
internal abstract class JsonMethods(Compilation compilation, string verb)
{
    public const string Refuse = "throw new JsonException()";

    private readonly Dictionary<string, string?> names = [];

    public List<string> Methods { get; } = [];

    /// <summary>The name of the method for a type; null where only the serializer knows how.</summary>
    public string? For(ITypeSymbol type)
    {
        var code = Code.Of(type);
        if (names.TryGetValue(code, out var known))
            return known;
        // A type that holds itself finds this, and so has no method.
        names[code] = null;
        if (!CanUse(type) || Body(type) is not { } body)
            return null;
        var name = $"{verb}{Methods.Count}";
        Methods.Add(
            $$"""
            [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
            private static {{Signature(name, code)}}
            {
            {{Code.Lines(1, [body])}}
            }
            """
        );
        return names[code] = name;
    }

    public bool CanUse(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    protected abstract string Signature(string name, string type);

    protected abstract string? Items(ITypeSymbol item);

    /// <summary>For a dictionary whose keys are text.</summary>
    protected abstract string? Map(ITypeSymbol value);

    protected abstract string Choice(INamedTypeSymbol choices);

    /// <param name="name">With its namespace, as in <c>System.Nullable`1</c>.</param>
    protected abstract string? Other(INamedTypeSymbol type, string name);

    private string? Body(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol { IsSZArray: true } array)
            return Items(array.ElementType);
        if (type is not INamedTypeSymbol named)
            return null;
        if (named.TypeKind == TypeKind.Enum)
            return Choice(named);
        var name = $"{named.ContainingNamespace}.{named.MetadataName}";
        return name switch
        {
            "System.Collections.Generic.IReadOnlyList`1" => Items(named.TypeArguments[0]),
            "System.Collections.Generic.IReadOnlyDictionary`2" => named.TypeArguments[0].SpecialType
            == SpecialType.System_String
                ? Map(named.TypeArguments[1])
                : null,
            _ => Other(named, name),
        };
    }
}
