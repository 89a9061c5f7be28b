using System.Collections;

namespace SignalFlow;

internal enum ValueKind
{
    Number,
    Integer,
    Boolean,
    Text,
    Choice,
    List,
    Map,
    Node,
}

/// <summary>The type of a setting, as graph files see it.</summary>
internal sealed record ValueShape(ValueKind Kind, Type Type, ValueShape? Element = null)
{
    public IEnumerable<string> Choices => Enum.GetNames(Type).Select(SettingInfo.NameOf);

    /// <summary>Completes "It must be ...".</summary>
    public string Wanted =>
        Kind switch
        {
            ValueKind.Number => "a number, such as 7.5",
            ValueKind.Integer => "a whole number",
            ValueKind.Boolean => "true or false",
            ValueKind.Text => "text in double quotes",
            ValueKind.Choice => $"one of {string.Join(", ", Choices)}",
            ValueKind.Node => $"the type of a {this}, or an object in {{ }} with its \"type\" and settings",
            ValueKind.List => $"a list in [ ] in which each item is {Element!.Wanted}",
            _ => $"an object in {{ }} in which each value is {Element!.Wanted}",
        };

    /// <summary>Null for a type that a setting cannot have.</summary>
    public static ValueShape? Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsGenericType)
        {
            var (definition, arguments) = (type.GetGenericTypeDefinition(), type.GetGenericArguments());
            ValueKind? container =
                definition == typeof(IReadOnlyList<>) ? ValueKind.List
                : definition == typeof(IReadOnlyDictionary<,>) && arguments[0] == typeof(string) ? ValueKind.Map
                : null;
            return container is not null && Of(arguments[^1]) is { Kind: not ValueKind.Node } element
                ? new(container.Value, type, element)
                : null;
        }
        if (type.IsAssignableTo(typeof(Node)))
            return new(ValueKind.Node, type);
        return type.IsEnum
            ? new(ValueKind.Choice, type)
            : Type.GetTypeCode(type) switch
            {
                TypeCode.Double => new(ValueKind.Number, type),
                TypeCode.Int32 => new(ValueKind.Integer, type),
                TypeCode.Boolean => new(ValueKind.Boolean, type),
                TypeCode.String => new(ValueKind.Text, type),
                _ => null,
            };
    }

    /// <summary>The node types that a setting of this shape may hold.</summary>
    public IEnumerable<NodeType> NodeTypes(NodeCatalog catalog) =>
        catalog.Types.Where(type => type.Class.IsAssignableTo(Type));

    /// <summary>The items of a list, or the values of a map.</summary>
    public static IEnumerable<object?> Elements(IEnumerable container) =>
        (container is IDictionary map ? map.Values : container).Cast<object?>();

    public override string ToString() =>
        Kind switch
        {
            ValueKind.Choice => string.Join(" | ", Choices),
            ValueKind.List => $"list of {Element}",
            ValueKind.Map => $"map of {Element}",
            ValueKind.Node when Type != typeof(Node) => Type
                .Name.Replace("Node", "", StringComparison.Ordinal)
                .ToLowerInvariant(),
            _ => Kind.ToString().ToLowerInvariant(),
        };
}
