using System.Xml.XPath;

namespace SignalFlow.Lsl;

/// <summary>Decides whether one stream matches the queries that arrive for it, at a bounded cost.</summary>
internal sealed class QueryMatcher
{
    private const int MostRemembered = 64;

    private readonly XPathNavigator root;
    private readonly Dictionary<string, bool> remembered = [];

    public QueryMatcher(LslStreamInfo info)
    {
        using var reader = StreamXml.Open(info.Xml);
        root = new XPathDocument(reader).CreateNavigator();
        root.MoveToChild(XPathNodeType.Element);
    }

    public bool Matches(string expression)
    {
        if (expression.Length > Limits.QueryLength)
            return false;
        lock (remembered)
        {
            if (remembered.TryGetValue(expression, out var known))
                return known;
            if (remembered.Count == MostRemembered)
                remembered.Clear();
            return remembered[expression] = expression.Length == 0 || Evaluate(expression);
        }
    }

    private bool Evaluate(string expression)
    {
        try
        {
            // A long expression does more work at each node it visits, so it gets fewer steps.
            return new MeteredNavigator(root.Clone(), Limits.QuerySteps / (1 + expression.Length / 256)).Evaluate(
                expression
            ) switch
            {
                bool truth => truth,
                double number => number != 0 && !double.IsNaN(number),
                string text => text.Length > 0,
                XPathNodeIterator nodes => nodes.MoveNext(),
                _ => false,
            };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The engine throws more than XPathException for odd arguments, and no query may stop the outlet.
            return false;
        }
    }
}
