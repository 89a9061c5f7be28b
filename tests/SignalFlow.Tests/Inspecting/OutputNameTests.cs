namespace SignalFlow.Tests;

public sealed class OutputNameTests
{
    [Theory, InlineData("--draft"), InlineData("--report")]
    public void A_recording_that_follows_an_output_option_is_not_replaced(string option)
    {
        using var folder = new TempFolder();
        var recording = new CuedRecording { Response = CuedRecording.Flicker([15, 9, 12], "O1", "O2") };
        var first = recording.Write(folder, 1);
        var before = File.ReadAllText(first);

        Tool.Run("inspect", option, first, recording.Write(folder, 2)).Refused("looks like a recording");

        Assert.Equal(before, File.ReadAllText(first));
    }

    [Fact]
    public void An_earlier_output_is_replaced_whatever_its_name()
    {
        using var folder = new TempFolder();
        Tool.Run("inspect", "sim:ssvep", "--duration", "2", "--report", folder["page.csv"]).Succeeded();
        Tool.Run("inspect", "sim:ssvep", "--duration", "3", "--report", folder["page.csv"]).Succeeded();

        Assert.Contains("3 s at 256 Hz", File.ReadAllText(folder["page.csv"]));
    }
}
