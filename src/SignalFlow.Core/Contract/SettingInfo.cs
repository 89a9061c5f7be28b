using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SignalFlow;

/// <summary>What a setting's declaration says about it.</summary>
internal sealed class SettingInfo
{
    private readonly PropertyInfo property;

    public SettingInfo(PropertyInfo property, Node defaults)
    {
        this.property = property;
        Declaration = property.GetCustomAttribute<SettingAttribute>()!;
        Name = NameOf(property.Name);
        Shape = ValueShape.Of(property.PropertyType)
            ?? throw new SignalFlowException(
                $"{property.DeclaringType}.{property.Name} has a type that a setting cannot have. "
                    + "Use double, int, bool, string, "
                    + "an enum, or an IReadOnlyList or IReadOnlyDictionary of those, or a node."
            );
        if (Name is "type" or "in" or "description" || !property.CanWrite)
            throw new SignalFlowException(
                $"{property.DeclaringType}.{property.Name} cannot be a setting. "
                    + "It needs an init accessor, and another name than Type, In or Description."
            );
        IsRequired = property.IsDefined(typeof(RequiredMemberAttribute));
        Default = IsRequired ? null : Get(defaults);
    }

    public string Name { get; }

    public SettingAttribute Declaration { get; }

    public ValueShape Shape { get; }

    public bool IsRequired { get; }

    public object? Default { get; }

    /// <summary>The limits in words, such as "above 0 and at most 10"; empty without any.</summary>
    public string Limits =>
        string.Join(
            " and ",
            new[] { ("above", Declaration.Above), ("at least", Declaration.Min), ("at most", Declaration.Max) }
                .Where(limit => double.IsFinite(limit.Item2))
                .Select(limit => $"{limit.Item1} {Phrase.Number(limit.Item2)}")
        );

    /// <summary>How a property or enum member is spelled in graph files.</summary>
    public static string NameOf(string member) =>
        member.Length == 0 ? member : char.ToLowerInvariant(member[0]) + member[1..];

    public object? Get(Node node) => property.GetValue(node);

    public void Set(Node node, object? value) => property.SetValue(node, value);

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
            IEnumerable items and not string => ValueShape.Elements(items).ToList() is { Count: > 0 } elements
                ? elements.Select(Problem).FirstOrDefault(problem => problem is not null)
                : $"It is empty. Give at least one value{(IsRequired ? "" : ", or leave the setting out")}.",
            _ => null,
        };
}
