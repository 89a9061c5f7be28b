using SignalFlow.Evaluation;

namespace SignalFlow.Cli;

/// <summary>The summary of an inspection, for the terminal.</summary>
internal static class InspectionPrinter
{
    public static void Write(TextWriter text, Inspection inspection) =>
        Table.Write(
            text,
            inspection
                .Channels.GroupBy(channel => channel.Verdict.Word)
                .Select(same => new[] { same.Key, Phrase.List(same.Select(channel => channel.Name), 64) })
        );
}
