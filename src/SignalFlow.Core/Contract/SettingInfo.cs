using System.Collections;

namespace SignalFlow;

/// <summary>What a setting's declaration says about it.</summary>
public sealed class SettingInfo
{
    private readonly SettingDeclaration setting;
    private readonly Node defaults;

    internal SettingInfo(SettingDeclaration setting, Node defaults)
    {
        this.setting = setting;
        this.defaults = defaults;
        Name = NameOf(setting.Property);
        Shape = ValueShape.Of(setting.Type)
            ?? throw new SignalFlowException(
                $"{defaults.GetType()}.{setting.Property} has a type that a setting cannot have. "
                    + "Use double, int, bool, string, "
                    + "an enum, or an IReadOnlyList or IReadOnlyDictionary of those, or a node."
            );
        if (Name is "type" or "in" or "description" || !setting.CanWrite)
            throw new SignalFlowException(
                $"{defaults.GetType()}.{setting.Property} cannot be a setting. "
                    + "It needs an init accessor, and another name than Type, In or Description."
            );
        Default = IsRequired ? null : Get(defaults);
    }

    /// <summary>As graph files spell it.</summary>
    public string Name { get; }

    /// <summary>The type of its value, such as <see cref="double"/> for a number that may also be left out.</summary>
    public Type ValueType => Shape.Type;

    internal SettingAttribute Declaration => setting.Attribute;

    internal ValueShape Shape { get; }

    internal bool IsRequired => setting.IsRequired;

    internal object? Default { get; }

    /// <summary>The default to show. A number is none if the node tells giving it from leaving it out.</summary>
    internal object? ShownDefault =>
        Default is double && !setting.With(defaults, Default).Equals(defaults) ? null : Default;

    /// <summary>The limits in words, such as "above 0 and at most 10"; empty without any.</summary>
    internal string Limits =>
        string.Join(
            " and ",
            new[] { ("above", Declaration.Above), ("at least", Declaration.Min), ("at most", Declaration.Max) }
                .Where(limit => double.IsFinite(limit.Item2))
                .Select(limit => $"{limit.Item1} {Phrase.Number(limit.Item2)}")
        );

    /// <summary>How a property or enum member is spelled in graph files.</summary>
    public static string NameOf(string member) =>
        member.Length == 0 ? member : char.ToLowerInvariant(member[0]) + member[1..];

    /// <summary>The settings of a node, in the order of their declaration.</summary>
    public static IReadOnlyList<SettingInfo> Of(Node node) => NodeType.Of(node.GetType()).Settings;

    /// <summary>A copy of a node with another value for this setting.</summary>
    public TNode With<TNode>(TNode node, object? value)
        where TNode : Node
    {
        if (ValueType.IsInstanceOfType(value))
            return (TNode)setting.With(node, value);
        // Reflection converts what it can, such as a whole number to a number, and refuses the rest.
        var property = node.GetType().GetProperties().First(each => each.Name == setting.Property);
        return (TNode)SettingDeclaration.Reflect(property).With(node, value);
    }

    internal object? Get(Node node) => setting.Get(node);

    /// <summary>What is wrong with a value of the right type, if anything.</summary>
    public string? Problem(object? value) =>
        value switch
        {
            null => IsRequired ? $"It is missing. Add it: {Declaration.Description}" : null,
            int number => Problem((double)number),
            double number when !double.IsFinite(number) => "It must be a finite number.",
            double number when number <= Declaration.Above || number < Declaration.Min || number > Declaration.Max =>
                $"{Phrase.Number(number)} is out of range. "
                    + $"Choose a value {Limits}{(Declaration.Unit == "" ? "" : " ")}{Declaration.Unit}.",
            Enum choice when !Enum.IsDefined(choice.GetType(), choice) => $"It must be {Shape.Wanted}.",
            IReadOnlyList<double> { Count: > SizeBudget.MaxListedNumbers } numbers =>
                $"It lists {numbers.Count} numbers, and the limit is {SizeBudget.MaxListedNumbers}. Give fewer.",
            // A list that is empty unless given is written out so, and must read back.
            ICollection { Count: 0 } when Default is ICollection { Count: 0 } => null,
            IEnumerable items and not string => ValueShape.Elements(items).ToList() is { Count: > 0 } elements
                ? elements.Select(Problem).FirstOrDefault(problem => problem is not null)
                : $"It is empty. Give at least one value{(IsRequired ? "" : ", or leave the setting out")}.",
            _ => null,
        };
}
