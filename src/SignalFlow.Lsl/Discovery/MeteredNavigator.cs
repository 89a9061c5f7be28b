using System.Runtime.CompilerServices;
using System.Xml;
using System.Xml.XPath;

namespace SignalFlow.Lsl;

/// <summary>
/// Charges an XPath evaluation for each move and each character it reads, and stops it when its budget is spent.
/// The engine has no limit of its own, and a short nested query can otherwise run for years.
/// </summary>
internal sealed class MeteredNavigator : XPathNavigator
{
    private readonly XPathNavigator inner;
    private readonly StrongBox<int> budget;

    public MeteredNavigator(XPathNavigator inner, int steps)
        : this(inner, new StrongBox<int>(steps)) { }

    private MeteredNavigator(XPathNavigator inner, StrongBox<int> budget) =>
        (this.inner, this.budget) = (inner, budget);

    public override string BaseURI => inner.BaseURI;

    public override bool IsEmptyElement => inner.IsEmptyElement;

    public override string LocalName => inner.LocalName;

    public override string Name => inner.Name;

    public override string NamespaceURI => inner.NamespaceURI;

    public override XmlNameTable NameTable => inner.NameTable;

    public override XPathNodeType NodeType => inner.NodeType;

    public override string Prefix => inner.Prefix;

    public override string Value
    {
        get
        {
            var value = inner.Value;
            Spend(value.Length + 1);
            return value;
        }
    }

    public override XPathNavigator Clone() => new MeteredNavigator(Spend().Clone(), budget);

    public override bool IsSamePosition(XPathNavigator other) =>
        other is MeteredNavigator same && Spend().IsSamePosition(same.inner);

    public override XmlNodeOrder ComparePosition(XPathNavigator? nav) =>
        Spend().ComparePosition((nav as MeteredNavigator)?.inner);

    public override bool MoveTo(XPathNavigator other) => other is MeteredNavigator same && Spend().MoveTo(same.inner);

    public override bool MoveToFirstAttribute() => Spend().MoveToFirstAttribute();

    public override bool MoveToFirstChild() => Spend().MoveToFirstChild();

    public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) =>
        Spend().MoveToFirstNamespace(namespaceScope);

    public override bool MoveToId(string id) => Spend().MoveToId(id);

    public override bool MoveToNext() => Spend().MoveToNext();

    public override bool MoveToNextAttribute() => Spend().MoveToNextAttribute();

    public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) =>
        Spend().MoveToNextNamespace(namespaceScope);

    public override bool MoveToParent() => Spend().MoveToParent();

    public override bool MoveToPrevious() => Spend().MoveToPrevious();

    private XPathNavigator Spend(int steps = 1) =>
        (budget.Value -= steps) >= 0 ? inner : throw new XPathException("The query is too costly.");
}
