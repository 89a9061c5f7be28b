using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>What <see cref="Repair"/> does with a bad channel.</summary>
public enum RepairMethod
{
    /// <summary>Replaces it with a spherical spline through the good channels.</summary>
    Interpolate,

    /// <summary>Leaves it out.</summary>
    Drop,
}

[Node(
    "repair",
    "Learns from the training signal which EEG channels are bad, as inspect judges them, "
        + "and interpolates or drops them. Put it right after the source. It needs no markers.",
    In = StreamKinds.Signal,
    Out = StreamKinds.Signal
)]
public sealed record Repair : LearningNode
{
    private const int FewestToInterpolate = 3;

    [Setting(
        "Interpolate keeps every channel, by spherical splines, and needs positions or 10-10 names. "
            + "After drop, no node may name a channel that was bad."
    )]
    public RepairMethod Method { get; init; }

    public override bool NeedsLabels => false;

    protected override Type ModelType => typeof(BadChannels);

    public override StreamInfo Describe(BindContext context) => context.Signal;

    protected override object FitModel(FitContext context, IList examples)
    {
        var channels = context.Signal.Channels;
        var groups = channels.Select(channel => (channel.Kind, channel.Unit)).ToList();
        var judge = new ChannelJudge(
            context.Signal.Rate,
            [.. groups.Select(group => new Electrode(groups.IndexOf(group), group is (ChannelKind.Eeg, "uV")))]
        );
        foreach (var block in (IReadOnlyList<SignalBlock>)examples)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            judge.Add(block.Samples.Span, block.StartsSegment);
        }
        var verdicts = judge.Finish()
            ?? throw context.Fail(null, "The training signal is too short to judge. Give at least half a second.");
        var bad = channels
            .Zip(verdicts, (channel, verdict) => (Channel: channel, Verdict: verdict))
            .Where(each => each.Channel.Kind == ChannelKind.Eeg && !each.Verdict.IsUsable)
            .ToList();
        if (bad.Count > 0)
            context.Warn(
                $"It {(Method == RepairMethod.Drop ? "drops" : "interpolates")} "
                    + $"{Phrase.List(bad.Select(each => $"{each.Channel.Name} ({each.Verdict.Word})"))}."
            );
        return new BadChannels([.. bad.Select(each => each.Channel.Name)]);
    }

    protected override Binding BindModel(BindContext context, object model)
    {
        var all = context.Signal.Channels;
        var names = ((BadChannels)model).Names;
        if (names is null || names.Except(context.Signal.Names).Any())
            throw context.Fail(null, "Its model names channels that the input lacks. Train it again.");
        int[] good = [.. Enumerable.Range(0, all.Count).Where(c => !names.Contains(all[c].Name))];
        if (good.Length == 0)
            throw context.Fail(null, "Every channel was bad in training. See why with `signalflow inspect`.");
        if (Method == RepairMethod.Interpolate && good.Length < all.Count)
            return Interpolating(context, good);
        return Binding.Map(context.Signal, context.WithChannels(good.Select(c => all[c])), () =>
            new ChannelPicker(all.Count, good, [.. good.Select(_ => 1.0)]).Apply
        );
    }

    private static Binding Interpolating(BindContext context, int[] good)
    {
        var all = context.Signal.Channels;
        var points = ScalpPoints.Of(all);
        int[] bad = [.. Enumerable.Range(0, all.Count).Except(good)];
        int[] known = [.. good.Where(c => points[c] is not null && all[c].Kind == ChannelKind.Eeg)];
        if (bad.Where(c => points[c] is null).Select(c => all[c].Name).ToList() is { Count: > 0 } unplaced)
            throw context.Fail(
                nameof(Method),
                $"The position of {Phrase.List(unplaced)} is not known, so there is no way to interpolate. "
                    + "Give the source node a \"positions\" file, or use \"drop\"."
            );
        if (known.Length < FewestToInterpolate)
            throw context.Fail(
                nameof(Method),
                $"It takes {FewestToInterpolate} good channels with positions to interpolate "
                    + $"{Phrase.List(bad.Select(c => all[c].Name))}, and there are {known.Length}. Use \"drop\"."
            );
        var spline = new SphericalSpline(known.Select(c => points[c]!.Value));
        var rows = bad.Select(c => known.Zip(spline.WeightsAt(points[c]!.Value)).ToArray()).ToList();
        var mended = context.WithChannels(
            all.Select((channel, c) => bad.Contains(c) ? channel with { IsInterpolated = true } : channel)
        );
        return Binding.Map(context.Signal, mended, () =>
        {
            var filter = new SparseSpatialFilter(all.Count, rows);
            var estimates = new double[bad.Length];
            return (input, output) =>
            {
                input.CopyTo(output);
                for (var at = 0; at < input.Length; at += all.Count)
                {
                    filter.Apply(input.Slice(at, all.Count), estimates);
                    for (var b = 0; b < bad.Length; b++)
                        output[at + bad[b]] = estimates[b];
                }
            };
        });
    }

    internal sealed record BadChannels(IReadOnlyList<string> Names);
}
