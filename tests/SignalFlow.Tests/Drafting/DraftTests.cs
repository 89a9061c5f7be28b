using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

/// <summary>All recordings here are simulated, so the right draft is known.</summary>
public sealed class DraftTests : IDisposable
{
    private static readonly CuedRecording Flickering = new()
    {
        Response = CuedRecording.Flicker([15, 8.57, 12], "O1", "O2"),
    };

    private readonly TempFolder folder = new();

    private string GraphFile => folder["draft.json"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Frequencies_timing_and_mains_are_found_and_rest_and_start_codes_are_left_out()
    {
        var recording = new CuedRecording
        {
            Cues = ["1", "2", "3", "4"],
            Seconds = 7,
            Companions = new() { [0.5] = "90", [6] = "91" },
            Hum = 50,
            FlatChannel = "Pz",
            Response = CuedRecording.Flicker([0, 15, 8.57, 12], "O1", "O2"),
        };
        var draft = Draft(recording);
        Assert.Equal("ssvep", (string?)draft["response"]);
        Assert.Equal("2=15 3=8.57 4=12", Labels(draft));
        Assert.Equal(50, (double)draft["mains"]!);
        Assert.InRange((double)draft["start"]!, 0.5, 1.8);
        Assert.InRange((double)draft["start"]! + (double)draft["length"]!, 3, 5.5);
        Assert.Contains("O1", Texts(draft["channels"]));
        Assert.DoesNotContain("Pz", Texts(draft["channels"]));
        Assert.Contains(Texts(draft["findings"]), text => text.Contains("No flicker was found after \"1\""));
        Assert.InRange(OnAnother(recording, draft), 0.95, 1);
        Assert.Equal(
            24,
            Tool.Run("run", GraphFile, "--input", recording.Write(folder, 3), "--json").JsonLines().Length
        );
    }

    [Theory]
    [InlineData("15Hz|8.57 hz|left_12Hz", null, "8.57 hz=8.57 left_12Hz=12 15Hz=15", "as their text says")]
    [InlineData("15|8.57|12", null, "8.57=8.57 12=12 15=15", "as their text says")]
    [InlineData("11|12|13", null, "11=15 12=8.57 13=12", "found in their spectra")]
    [InlineData("a|b|c", "8.57,12,15,20", "a=15 b=8.57 c=12", "No cue was found for 20 Hz")]
    [InlineData("15Hz|12Hz|8.57Hz", null, "8.57Hz=12 12Hz=8.57 15Hz=15", "not what the markers say")]
    public void Each_cue_gets_the_frequency_that_follows_it(string cues, string? given, string labels, string finding)
    {
        var draft = Draft(Flickering with { Cues = cues.Split('|') }, given is null ? [] : ["--frequencies", given]);
        Assert.Equal(labels, Labels(draft));
        Assert.Contains(Texts(draft["findings"]), text => text.Contains(finding));
    }

    [Theory]
    [InlineData("Right AUX", true)]
    [InlineData("TP9", false)]
    public void An_auxiliary_input_is_used_where_it_holds_the_response(string channel, bool isUsed)
    {
        var recording = new CuedRecording
        {
            Channels = ["TP9", "AF7", "AF8", "TP10", "Right AUX"],
            Response = CuedRecording.Flicker([20, 30, 15], channel),
        };
        var draft = Draft(recording);
        Assert.Equal(isUsed, Texts(draft["channels"]).Contains("Right AUX"));
        Assert.InRange(OnAnother(recording, draft), 0.95, 1);
    }

    [Theory]
    [InlineData("evoked")]
    [InlineData("power")]
    [InlineData("phase")]
    [InlineData("rest")]
    public void Other_responses_are_told_apart_and_the_honest_score_holds_on_a_new_recording(string kind)
    {
        var two = new CuedRecording
        {
            Cues = ["a", "b"],
            TrialsPerCue = 30,
            Seconds = 4,
        };
        var (recording, response) = kind switch
        {
            "evoked" => (two with { TrialsPerCue = 200, Seconds = 0.5, Response = Wave }, "evoked"),
            "power" => (two with { Response = Rhythm }, "power"),
            "phase" => (two with { Seconds = 2, Response = Locked }, "ssvep"),
            _ => (two with { Response = CuedRecording.Flicker([0, 17], "O1", "O2") }, "ssvep"),
        };
        var draft = Draft(recording);
        Assert.Equal(response, (string?)draft["response"]);
        Assert.DoesNotContain(Texts(draft["findings"]), text => text.Contains("long runs"));
        var accuracy = OnAnother(recording, draft);
        Assert.InRange(accuracy, 0.7, 1);
        Assert.Equal(accuracy, (double)draft["honest"]!["accuracy"]!, 0.1);

        static double Wave(int cue, string channel, double time, double phase) =>
            cue == 1 && channel == "Pz" ? 14 * Math.Exp(-Math.Pow((time - 0.3) / 0.06, 2)) : 0;

        // Its frequency and phase differ between trials.
        static double Rhythm(int cue, string channel, double time, double phase) =>
            channel == (cue == 0 ? "C3" : "C4") ? 4 * Math.Sin(Math.Tau * (8.5 + 0.6 * phase) * time + 50 * phase) : 0;

        static double Locked(int cue, string channel, double time, double phase) =>
            channel[0] == 'O' ? 2 * Math.Sin(Math.Tau * 15 * time + cue * Math.PI / 2) : 0;
    }

    [Theory]
    [InlineData(null)]
    [InlineData("8.57,10,12")]
    public void On_noise_there_is_no_draft_and_the_honest_score_is_chance(string? given)
    {
        var right = 0.0;
        var trials = 0;
        for (var seed = 0; seed < 12; seed++)
        {
            var draft = Draft(new() { Seconds = 3 }, given is null ? [] : ["--frequencies", given], seed);
            Assert.Equal("none", (string?)draft["response"]);
            Assert.False(File.Exists(GraphFile));
            trials += (int)draft["honest"]!["trials"]!;
            right += (int)draft["honest"]!["trials"]! * (double)draft["honest"]!["accuracy"]!;
        }
        Assert.Equal(1 / 3.0, right / trials, 3 * Math.Sqrt(2 / 9.0 / trials));
    }

    [Fact]
    public void Long_trials_at_a_high_rate_are_resampled_and_summed_in_pieces()
    {
        var recording = new CuedRecording
        {
            Rate = 1000,
            Channels = ["O1", "O2"],
            Cues = ["7Hz", "13Hz"],
            TrialsPerCue = 1,
            Seconds = 20,
            Response = (cue, _, time, _) => 3 * Math.Sin(Math.Tau * (cue == 0 ? 7.04 : 13.06) * time),
        };
        var draft = Draft(recording);
        Assert.Contains("\"resample\"", File.ReadAllText(GraphFile));
        Assert.Contains("\"accumulate\"", File.ReadAllText(GraphFile));
        Assert.Equal(1, OnAnother(recording, draft));
    }

    [Fact]
    public void Source_settings_and_odd_marker_texts_are_carried_over()
    {
        var recording = Flickering with { Cues = ["*/ a", "b\\ //", "<ц>"] };
        Tool.Run("inspect", recording.Write(folder, 1, withTime: false), "--set", "rate=128", "--draft", GraphFile)
            .Succeeded();
        var other = recording.Write(folder, 2, withTime: false);
        Assert.InRange(Tool.Run("evaluate", GraphFile, "--input", other, "--json").Accuracy(), 0.95, 1);
    }

    [Fact]
    public void Without_cues_an_older_file_is_left_alone_and_that_is_said()
    {
        folder.Write("draft.json", "older");
        var outcome = Tool.Run("inspect", (Flickering with { Cues = ["go"] }).Write(folder, 1), "--draft", GraphFile)
            .Succeeded();
        Assert.Contains("a decoder needs two classes", outcome.Output);
        Assert.Contains("still the older file", outcome.Error);
        Assert.Equal("older", File.ReadAllText(GraphFile));
    }

    [Fact]
    public void Notes_between_the_cues_are_no_class()
    {
        var draft = Draft(
            Flickering with
            {
                Companions = new() { [0.25] = "Sync On", [2.25] = "Sync On" },
            }
        );
        Assert.Equal("a=15 b=8.57 c=12", Labels(draft));
        Assert.DoesNotContain(Texts(draft["findings"]), text => text.Contains("Sync On"));
    }

    [Fact]
    public void A_difference_between_recordings_of_one_class_each_is_doubted()
    {
        var left = new CuedRecording { Cues = ["left"], TrialsPerCue = 20 };
        var right = left with { Cues = ["right"], Channels = [.. Enumerable.Reverse(left.Channels)] };
        var outcome = Tool.Run("inspect", left.Write(folder, 1), right.Write(folder, 2), "--draft", GraphFile);
        Assert.Contains("40 trials in 2 runs of one class", outcome.Succeeded().Output);
        Assert.Contains("// This may be no response at all.", File.ReadAllText(GraphFile));
    }

    [Fact]
    public void The_report_tells_of_flicker_that_only_the_draft_finds()
    {
        var file = (Flickering with { Cues = ["15Hz", "8.57Hz", "<b>12Hz"], TrialsPerCue = 2 }).Write(folder, 1);
        Tool.Run("inspect", file, "--draft", GraphFile, "--report", folder["page.html"]).Succeeded();
        var page = File.ReadAllText(folder["page.html"]);
        Assert.Contains("SSVEP in", page);
        Assert.DoesNotContain("not sought", page);
        Assert.DoesNotContain("<b>12Hz", page);
    }

    [Fact]
    public void What_cannot_be_drafted_is_refused()
    {
        var file = (Flickering with { TrialsPerCue = 1 }).Write(folder, 1);
        var faster = (Flickering with { TrialsPerCue = 1, Rate = 256 }).Write(folder, 2);
        Tool.Run("inspect", file, "--frequencies", "10,x").Refused("\"x\" is no frequency");
        Tool.Run("inspect", file, "--frequencies", "10,70").Refused("70 Hz", "128 Hz");
        Tool.Run("inspect", file, "--frequencies", "10,10").Refused("different frequencies");
        Tool.Run("inspect", file, faster, "--draft", GraphFile).Refused("one rate");
        Tool.Run("inspect", file, "--draft", file).Refused();
        Tool.Run("inspect", file, "--draft", GraphFile, "--report", GraphFile).Refused("its own file");
        Assert.False(File.Exists(GraphFile));
    }

    private static string[] Texts(JsonNode? list) => list.Deserialize<string[]>()!;

    private static string Labels(JsonNode draft) =>
        string.Join(' ', draft["labels"]!.AsObject().Select(label => $"{label.Key}={label.Value}"));

    private JsonNode Draft(CuedRecording recording, string[]? options = null, int seed = 1) =>
        Tool.Run(["inspect", recording.Write(folder, seed), "--draft", GraphFile, "--json", .. options ?? []]).Json()[
            "draft"
        ]!;

    private double OnAnother(CuedRecording recording, JsonNode draft)
    {
        var other = recording.Write(folder, 2);
        if (!(bool)draft["needsTraining"]!)
            return Tool.Run("evaluate", GraphFile, "--input", other, "--json").Accuracy();
        Tool.Run("train", GraphFile, "--input", folder["recording1.csv"], "--model", folder["model.json"]).Succeeded();
        return Tool.Run("evaluate", "--model", folder["model.json"], "--input", other, "--json").Accuracy();
    }
}
