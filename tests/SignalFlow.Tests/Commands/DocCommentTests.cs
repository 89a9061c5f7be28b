using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using SignalFlow.Nodes;

namespace SignalFlow.Tests;

/// <summary>The compiler checks the other assemblies, but cannot tell that an attribute documents a node.</summary>
public sealed class DocCommentTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    [Fact]
    public void Every_public_member_of_the_nodes_is_documented()
    {
        var assembly = typeof(Butterworth).Assembly;
        var commented = XDocument
            .Load(Path.ChangeExtension(assembly.Location, ".xml"))
            .Descendants("member")
            .Select(member => member.Attribute("name")!.Value["T:".Length..])
            .ToHashSet();
        var missing = assembly
            .GetExportedTypes()
            .SelectMany(type => type.GetMembers(Declared).Where(NeedsComment).Prepend(type))
            .Where(member => !member.IsDefined(typeof(NodeAttribute)) && !member.IsDefined(typeof(SettingAttribute)))
            .Select(Id)
            .Where(id => !commented.Contains(id))
            .ToList();
        Assert.True(missing.Count == 0, $"Write a doc comment for:\n{string.Join('\n', missing)}");
    }

    private static bool NeedsComment(MemberInfo member) =>
        !member.IsDefined(typeof(CompilerGeneratedAttribute))
        && member switch
        {
            FieldInfo field => !field.IsSpecialName && (field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly),
            PropertyInfo property => property.GetAccessors(nonPublic: true).Any(IsNewAndVisible),
            EventInfo raised => IsNewAndVisible(raised.AddMethod!),
            // Nothing marks the constructor that the compiler supplies.
            ConstructorInfo constructor => IsVisible(constructor) && constructor.GetParameters().Length > 0,
            MethodInfo method => !IsAccessor(method) && IsNewAndVisible(method),
            _ => false,
        };

    private static bool IsAccessor(MethodInfo method) =>
        method.IsSpecialName && !method.Name.StartsWith("op_", StringComparison.Ordinal);

    private static bool IsVisible(MethodBase method) => method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly;

    private static bool IsNewAndVisible(MethodInfo method) =>
        IsVisible(method) && method.GetBaseDefinition().DeclaringType == method.DeclaringType;

    /// <summary>Its name in the documentation file, without the letter for its kind.</summary>
    private static string Id(MemberInfo member)
    {
        if (member is Type type)
            return type.FullName!.Replace('+', '.');
        var id = $"{Id(member.DeclaringType!)}.{member.Name.Replace('.', '#')}";
        if (member is MethodInfo { IsGenericMethod: true } generic)
            id += $"``{generic.GetGenericArguments().Length}";
        var parameters = (member as MethodBase)?.GetParameters() ?? (member as PropertyInfo)?.GetIndexParameters();
        return parameters is [_, ..] ? $"{id}({Names(parameters.Select(each => each.ParameterType))})" : id;
    }

    private static string Names(IEnumerable<Type> types) => string.Join(',', types.Select(Name));

    private static string Name(Type type) =>
        type switch
        {
            { IsByRef: true } => $"{Name(type.GetElementType()!)}@",
            { IsArray: true } => $"{Name(type.GetElementType()!)}[]",
            { IsGenericMethodParameter: true } => $"``{type.GenericParameterPosition}",
            { IsGenericTypeParameter: true } => $"`{type.GenericParameterPosition}",
            { IsGenericType: true } =>
                $"{Id(type.GetGenericTypeDefinition()).Split('`')[0]}{{{Names(type.GetGenericArguments())}}}",
            _ => Id(type),
        };
}
