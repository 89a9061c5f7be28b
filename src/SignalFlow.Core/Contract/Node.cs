namespace SignalFlow;

/// <summary>
/// A step of a graph. Derive a record, mark it with <see cref="NodeAttribute"/> and its settings with
/// <see cref="SettingAttribute"/>:
/// that one declaration drives loading, validation, the JSON Schema and the catalogue.
/// </summary>
public abstract record Node
{
    /// <summary>Reports settings that contradict each other. Runs even when no input is known.</summary>
    public virtual void Check(CheckContext context) { }

    /// <summary>
    /// Describes the output, given the inputs, or reports why they do not suit. Leave costly preparation to the
    /// processor.
    /// </summary>
    public abstract Binding Bind(BindContext context);
}

/// <summary>Declares a node type.</summary>
/// <param name="type">Its <c>type</c> in graph files.</param>
/// <param name="description">What it does. The first sentence is its summary.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NodeAttribute(string type, string description) : Attribute
{
    /// <summary>Its <c>type</c> in graph files.</summary>
    public string Type { get; } = type;

    /// <summary>What it does. The first sentence is its summary.</summary>
    public string Description { get; } = description;

    /// <summary>The kinds of stream that it accepts.</summary>
    public required StreamKinds In { get; init; }

    /// <summary>The kind that it gives. Where this equals <see cref="In"/>, it gives the kind that it gets.</summary>
    public required StreamKinds Out { get; init; }

    /// <summary>True when it takes two or more inputs of one kind.</summary>
    public bool Joins { get; init; }
}

/// <summary>
/// Declares a setting: a number, whole number, boolean, string or enum, or an <see cref="IReadOnlyList{T}"/> or
/// string-keyed <see cref="IReadOnlyDictionary{TKey, TValue}"/> of those; or another node, without inputs. A
/// <c>required</c> property must be given.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SettingAttribute(string description) : Attribute
{
    /// <summary>What it means, as the catalogue and the JSON Schema show it.</summary>
    public string Description { get; } = description;

    /// <summary>Such as <c>Hz</c> or <c>s</c>.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Numbers must be greater than this.</summary>
    public double Above { get; init; } = double.NegativeInfinity;

    /// <summary>The least number allowed.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest number allowed.</summary>
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>True for a path, which is then relative to the graph file that names it.</summary>
    public bool IsPath { get; init; }
}
