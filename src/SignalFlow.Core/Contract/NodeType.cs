using System.Reflection;

namespace SignalFlow;

/// <summary>What a node's declaration says about it.</summary>
internal sealed class NodeType
{
    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Type, NodeType> Known = [];

    private readonly NodeAttribute declaration;
    private readonly Lazy<SettingInfo[]> settings;

    private NodeType(Type type)
    {
        Class = type;
        declaration = type.GetCustomAttribute<NodeAttribute>()
            ?? throw new SignalFlowException($"{type.FullName} is not declared as a node. Mark it with [Node].");
        if (!type.IsSubclassOf(typeof(Node)) || type.IsAbstract || type.GetConstructor(Type.EmptyTypes) is null)
            throw new SignalFlowException(
                $"{type.FullName} cannot be a node. "
                    + "Derive it from Node and give it a public constructor without parameters."
            );
        if (Learns && Joins)
            throw new SignalFlowException(
                $"{type.FullName} cannot learn from several inputs. Let it read one stream, after a join."
            );
        settings = new(() =>
            [
                .. type.GetProperties()
                    .Where(property => property.IsDefined(typeof(SettingAttribute)))
                    .Select(property => new SettingInfo(property, Create())),
            ]
        );
    }

    public Type Class { get; }

    public string Name => declaration.Type;

    public string Description => declaration.Description;

    public string Summary =>
        Description.IndexOf(". ", StringComparison.Ordinal) is >= 0 and var end
            ? Description[..(end + 1)]
            : Description;

    public StreamKinds In => declaration.In;

    public StreamKinds Out => declaration.Out;

    public bool Joins => declaration.Joins;

    public bool Learns => Class.IsAssignableTo(typeof(LearningNode));

    public bool IsSource => In == StreamKinds.None;

    public bool IsSink => Out == StreamKinds.None;

    public IReadOnlyList<SettingInfo> Settings => settings.Value;

    public static NodeType Of(Type type) => Known.GetValue(type, t => new NodeType(t));

    /// <summary>A node with every setting at its default.</summary>
    public Node Create() => (Node)Activator.CreateInstance(Class)!;
}
