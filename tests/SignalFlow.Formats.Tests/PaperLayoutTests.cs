namespace SignalFlow.Formats.Tests;

public class PaperLayoutTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>
{
    [Theory]
    [InlineData("filename", "14")]
    [InlineData("filename:_(SUBJ[0-9]+)", "SUBJ1")]
    public void A_RIKEN_trial_takes_its_label_from_the_file_name(string labels, string expected)
    {
        var read = Loaded.From(files["SSVEP_14Hz_Trial1_SUBJ1.MAT"], new ReadOptions { Rate = 256, Labels = [labels] });
        Assert.Equal(SimulatedFiles.Coded(128, 640), read.Samples);
        Assert.Equal([new Marker(0, expected)], read.Markers);
    }

    [Fact]
    public void A_table_with_a_column_per_stimulus_gives_a_segment_for_each()
    {
        var options = new ReadOptions
        {
            Rate = 256,
            Axes = ["time", "trial"],
            Channels = ["Oz"],
            Labels = ["8.57", "10", "12", "15"],
        };
        var read = Loaded.From(files["subject1.csv"], options);
        Assert.Equal(SimulatedFiles.Coded(1, 4096, 4096, 4096, 4096), read.Samples);
        Assert.Equal([new(0, "8.57"), new(4096, "10"), new(8192, "12"), new Marker(12288, "15")], read.Markers);
        Assert.Equal([0, 4096, 8192, 12288], read.Starts);
        Assert.Equal(["Oz"], read.Names);
        Assert.Equal(
            ["F1", "F2", "F3", "F4"],
            Loaded.From(files["subject1.csv"], options with { Labels = null }).Markers.Select(m => m.Text)
        );
    }

    [Fact]
    public void The_Graz_arrays_need_data_and_take_labels_from_a_variable()
    {
        Assert.Contains("\"data\"", Loaded.Error(files["graz.mat"]));
        Assert.Contains("\"axes\"", Loaded.Error(files["graz.mat"], new ReadOptions { Data = "x_train", Rate = 128 }));
        var read = Loaded.From(
            files["graz.mat"],
            new ReadOptions
            {
                Data = "x_train",
                Rate = 128,
                Axes = ["time", "channel", "trial"],
                Labels = ["y_train"],
            }
        );
        Assert.Equal(SimulatedFiles.Coded(3, Enumerable.Repeat(1152, 6)), read.Samples);
        Assert.Equal(["1", "2", "2", "1", "1", "2"], read.Markers.Select(m => m.Text));
        Assert.Equal(Enumerable.Range(0, 6 * 1152).Select(t => t / 128.0), read.Times);
    }

    [Theory]
    [InlineData("target", "1", "40")]
    [InlineData("freqs", "8", "15.8")]
    [InlineData("block", "1", "1")]
    public void The_Benchmark_has_separate_target_and_block_axes(string labels, string first, string fortieth)
    {
        var read = Loaded.From(
            files["S1.mat"],
            new ReadOptions
            {
                Rate = 250,
                Axes = ["channel", "time", "target", "block"],
                Labels = [labels],
            }
        );
        Assert.Equal(SimulatedFiles.Coded(64, Enumerable.Repeat(15, 240)), read.Samples);
        Assert.Equal(read.Starts, read.Markers.Select(m => m.Sample));
        Assert.Equal(
            [first, fortieth, labels == "block" ? "2" : first],
            [read.Markers[0].Text, read.Markers[39].Text, read.Markers[40].Text]
        );
    }
}
