using System.Text.Json;

namespace SignalFlow.Tests;

/// <summary>The tool on real recordings, against the NumPy yardstick.</summary>
public sealed class RecordingTests
{
    [Fact]
    public void The_exoskeleton_recordings_score_21_23_and_24()
    {
        var result = Tool.Run(
                "evaluate",
                Repo.File("graphs/datasets/exoskeleton-cca.json"),
                "--input",
                Path.Combine(Needs.Shared("data/exoskeleton"), "*/*.gdf"),
                "--json"
            )
            .Json();
        Assert.Equal(
            [(21, 24), (23, 24), (24, 24)],
            result["recordings"]!.AsArray().Select(each => ((int)each!["correct"]!, (int)each["total"]!))
        );
    }

    [Fact]
    public void Their_scores_are_those_of_the_yardstick()
    {
        const string Script =
            "import accuracy, json, mne, sys; mne.set_log_level('ERROR'); "
            + "print(json.dumps([accuracy.gdf_scores(p)[0].ravel().tolist() for p in sys.argv[1:]]))";
        var files = Directory.GetFiles(Needs.Shared("data/exoskeleton"), "*.gdf", SearchOption.AllDirectories);
        var python = Child
            .Run(Needs.Python("mne", "sklearn", "pywt"), ["-c", Script, .. files], Needs.Shared("reference"))
            .Succeeded();
        Assert.Equal(3, files.Length);
        Assert.All(files.Zip(JsonSerializer.Deserialize<double[][]>(python.Output)!), pair =>
            Near.Equal(
                pair.Second,
                [
                    .. Tool.Run("run", "exoskeleton-cca", "--input", pair.First, "--json")
                        .JsonLines()
                        .SelectMany(line => line["scores"]!.AsObject().Select(score => (double)score.Value!)),
                ],
                1e-9
            )
        );
    }

    [Fact]
    public void Info_on_a_MAT_file_lists_its_variables_and_takes_settings()
    {
        var file = Needs.Shared("data/nakanishi12/S01testEEG.mat");
        var bare = Tool.Run("info", file).Succeeded();
        Assert.Matches("X.*1025 x 8 x 60", bare.Output);
        Assert.Contains("\"axes\"", bare.Output + bare.Error);
        var info = Tool.Run(
                "info",
                file,
                "--set",
                "data=X",
                "--set",
                "eeg.axes=time,channel,trial",
                "--set",
                "rate=256",
                "--set",
                "labels=y",
                "--json"
            )
            .Json();
        Assert.Equal(
            (1025 * 60, 60, 60),
            ((int)info["samples"]!, (int)info["segments"]!, info["markers"]!.AsArray().Count)
        );
    }

    [Fact]
    public void A_recording_given_as_both_GDF_and_FIF_is_noticed()
    {
        var stem = Path.Combine(Needs.Shared("data/exoskeleton/subject01"), "record-[2012.07.06-19.02.16]");
        var result = Tool.Run(
                "evaluate",
                "exoskeleton-cca",
                "-i",
                stem + ".gdf",
                "-i",
                stem + "_raw.fif",
                "--set",
                """trials.labels={"33025":"13","2":"13"}""",
                "--json"
            )
            .Json();
        Assert.Contains("is the same recording as", result["warnings"]!.ToJsonString());
        Assert.Equal(8, (int)result["total"]!);
    }

    [Theory, InlineData("svm", 97.8, 57.5), InlineData("lda", 71.4, 61.7), InlineData("logistic", 72.9, 58.5)]
    public void On_avi_the_leak_and_the_honest_figure_are_those_of_the_yardstick(
        string classifier,
        double byWindow,
        double byTrial
    )
    {
        string[] settings = classifier switch
        {
            "svm" => [],
            "lda" => ["--set", "choice.type=lda", "--set", "choice.shrinkage=0"],
            _ => ["--set", "choice.type=logistic"],
        };
        var result = Tool.Run([
                "evaluate",
                "avi-spectrum",
                "--input",
                Needs.Shared("data/avi"),
                "--split",
                "window",
                "--json",
                .. settings,
            ])
            .Json();
        Assert.Equal(byWindow, 100 * (double)result["accuracy"]!, tolerance: 2);
        Assert.Equal(byTrial, 100 * (double)result["byTrial"]!["accuracy"]!, tolerance: 6);
    }
}
