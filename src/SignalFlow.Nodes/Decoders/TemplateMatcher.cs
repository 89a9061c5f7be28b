using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Scores each epoch against the templates of its place, and adds up the bands by their weights.</summary>
/// <param name="scorers">Per band, one for each place.</param>
internal sealed class TemplateMatcher(DecisionsInfo output, Band[] bands, TemplateScorer[][] scorers)
    : Processor<Epoch, Decision>
{
    private readonly Matrix[] buffers = Array.ConvertAll(bands, band => band.NewBuffer());
    private readonly double[] ofBand = new double[output.Size];
    private readonly double[] scores = new double[output.Size];

    public override void Process(Epoch item)
    {
        var place = item.Stamp.Index;
        if (place >= scorers[0].Length)
        {
            Drop("Left out epochs that lie later in their trial than any that it was trained on.");
            return;
        }
        Array.Clear(scores);
        for (var b = 0; b < bands.Length; b++)
        {
            scorers[b][place](bands[b].Centred(item.Samples.Span, buffers[b]), ofBand);
            for (var c = 0; c < scores.Length; c++)
                scores[c] += bands[b].Weight * ofBand[c];
        }
        Emit(output.Decide(item.Stamp, scores));
    }
}
