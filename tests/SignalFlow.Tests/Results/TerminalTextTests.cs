using SignalFlow.Cli;

namespace SignalFlow.Tests;

public sealed class TerminalTextTests
{
    [Theory]
    [InlineData("a\u202Eb\u2066c\u2069\u200F\u061C", "abc")]
    [InlineData("a\u200B\uFEFF\u00AD\U000E0041b", "ab")]
    [InlineData("a\u001B[2J\u009Bb\u2028c", "a [2J b c")]
    [InlineData("µV é שלום 脳波 🧠", "µV é שלום 脳波 🧠")]
    public void Controls_go_and_letters_stay(string text, string shown) => Assert.Equal(shown, Terminal.Plain(text));

    [Fact]
    public void No_direction_override_is_printed_and_JSON_still_holds_it()
    {
        using var folder = new TempFolder();
        var rows = Enumerable.Range(0, 20).Select(n => $"{n},{n * n % 7}.5,{(n == 3 ? "go\u202Eé" : "")}\n");
        var path = folder.Write("a.csv", "time,Oz,marker\n" + string.Concat(rows));
        var plain = Tool.Run("info", path, "--set", "rate=1").Succeeded();
        var json = Tool.Run("info", path, "--set", "rate=1", "--json");
        Assert.Contains("goé", plain.Output, StringComparison.Ordinal);
        Assert.Equal("go\u202Eé", (string?)json.Json()["markers"]![0]!["text"]);
        Assert.DoesNotContain('\u202E', plain.Output + json.Output + Tool.Run("info", "x\u202E.edf").Error);
    }
}
