namespace SignalFlow.Tests.Decoders;

/// <summary>
/// Decisions made to order: a window of one second scores "a", "b" and "rest" by the level of the channel of that name
/// at its end.
/// </summary>
[Node("scripted", "The last sample of each epoch.", In = StreamKinds.Epochs, Out = StreamKinds.Decisions)]
internal sealed record Scripted : Node
{
    private const int Rate = 10;

    /// <summary>
    /// A second of signal per word: "a9" scores a at 0.9 and the others at 0, "r5" scores rest at 0.5, and "?" is
    /// missing.
    /// </summary>
    public static TestSignal Signal(string script, params (int Second, string Text)[] cues)
    {
        var words = script.Split(' ');
        return TestSignal.Of(Rate, ["a", "b", "rest"], words.Length * Rate, (t, c) => words[t / Rate] switch
            {
                "?" => double.NaN,
                var word => word[0] == "abr"[c] ? (word[1] - '0') / 10.0 : 0,
            }) with { Markers = [.. cues.Select(cue => new Marker(cue.Second * Rate, cue.Text))] };
    }

    public override Binding Bind(BindContext context) =>
        Binding.Map(context.Inputs[0], new DecisionsInfo(["a", "b", "rest"]), () =>
            (samples, scores) => samples[^3..].CopyTo(scores)
        );
}
