using System.Text.Json;

namespace SignalFlow.Tests;

public sealed class RepairTests
{
    private static readonly TestSignal Clean = SimulatedEeg.Make(10);

    [Fact]
    public void It_interpolates_as_MNE_does()
    {
        var expected = JsonSerializer.Deserialize<Spline>(
            File.ReadAllText(Repo.File("tests/SignalFlow.Tests/Quality/spline.json")),
            JsonSerializerOptions.Web
        )!;
        ChannelInfo[] channels =
        [
            .. expected.Points.Select(
                (at, c) => new ChannelInfo($"E{c}") { Position = new Position(at[0], at[1], at[2]) }
            ),
        ];
        var training = SimulatedEeg
            .Make(10, channels: channels)
            .With("noisy", expected.Bad[0])
            .With("missing", expected.Bad[1]);
        var graph = Rig.Chain(new Repair());
        var ones = training
            .Slice(0, channels.Length)
            .Changed((t, c, _) => t == c ? 1 : 0)
            .WithValue(0, expected.Bad[1], double.NaN);

        var repaired = graph.Run<SignalBlock>(ones, model: graph.Train(training)).Samples();

        var wanted = ones.Changed(
            (t, c, value) => expected.Bad.Contains(c) ? expected.Weights[Array.IndexOf(expected.Bad, c)][t] : value
        );
        Near.Equal(wanted.Samples, repaired, 1e-8);
    }

    [Fact]
    public void It_drops_what_was_bad_in_training_and_keeps_one_of_two_twins()
    {
        var graph = Rig.Chain(new Repair { Method = RepairMethod.Drop });
        var model = graph.Train(Clean.With("flat", 1).With("duplicate", 7));

        var result = graph.Run<SignalBlock>(Clean, model: model);

        Assert.Equal(["Fz", "Cz", "C4", "Pz", "O1", "Oz"], result.Info.Names);
        Assert.Equal(Clean.Samples.Where((_, i) => i % 8 is not (1 or 7)), result.Samples());
    }

    [Fact]
    public void A_clean_signal_passes_unchanged()
    {
        var graph = Rig.Chain(new Repair());
        Assert.Equal(Clean.Samples, graph.Run<SignalBlock>(Clean, model: graph.Train(Clean)).Samples());
    }

    [Fact]
    public void What_cannot_be_repaired_is_refused_with_a_cure()
    {
        var unplaced = SimulatedEeg.Make(10, channels: [new("a"), new("b"), new("c"), new("d")]).With("flat", 1);

        Assert.Contains("The position of b is not known", Error(unplaced));
        Assert.Contains("Every channel was bad", Error(Clean.Changed((_, _, _) => 0)));

        static string Error(TestSignal signal) =>
            Assert.Throws<GraphException>(() => Rig.Chain(new Repair()).Train(signal)).Message;
    }

    [Theory, InlineData("interpolate"), InlineData("drop")]
    public void It_rescues_a_decoder_inside_the_folds_and_in_a_stored_model(string method)
    {
        using var folder = new TempFolder();
        var graph = Rig.Parse(
            $$"""
            "mend": { "type": "repair", "method": "{{method}}", "in": "eeg" },
            "epoch": { "type": "epoch", "start": 0.5, "length": 4, "in": "mend" },
            "cca": { "type": "cca", "frequencies": [8.57, 10, 12, 15], "in": "epoch" },
            "choice": { "type": "argmax", "in": "cca" }
            """
        );
        var signal = TestSignal.Read("sim:ssvep,trials=12").With("missing", 1);

        var result = graph.Evaluate([signal.Opener()], new EvaluationOptions(), default);
        graph.Train(signal).Save(folder["model.json"]);
        var stored = Model.Load(folder["model.json"]);

        Assert.InRange(result.Accuracy, 0.75, 1);
        Assert.Contains(result.Warnings, text => text.Contains($"It {method}s O1 (missing)"));
        Assert.Equal(
            12,
            graph.Run<Decision>(signal, model: stored).Items.Count(decision => decision.Label is not null)
        );
    }

    [Theory, InlineData(1, false), InlineData(2, true)]
    public void A_run_warns_of_a_loud_electrode_unless_it_is_the_one_that_is_interpolated(int loud, bool warns)
    {
        var graph = Rig.Chain(
            new Repair(),
            new Window { Length = 1 },
            new Cca { Frequencies = [10, 12] },
            new Argmax()
        );
        var signal = TestSignal.Read("sim:ssvep,trials=4");
        var model = graph.Train(signal.With("flat", 1));
        var width = signal.Info.Size;
        var later = signal with
        {
            Samples = [.. signal.Samples.Select((value, i) => i % width == loud ? 300 * value : value)],
        };

        var warnings = graph.Run<Decision>(later, model: model).Warnings;
        Assert.Equal(warns, warnings.Any(warning => warning.Contains(signal.Info.Names[loud])));
    }

    private sealed record Spline(double[][] Points, int[] Bad, double[][] Weights);
}
