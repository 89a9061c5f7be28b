using SignalFlow.Formats;

namespace SignalFlow.Tests;

public sealed class PathPatternTests
{
    [Theory]
    [InlineData("s?.edf", "S1.EDF", "s10.edf")]
    [InlineData("a?b.edf", "a-b.edf", "a/b.edf")]
    [InlineData("*.edf", "é.edf", "a/b.edf")]
    [InlineData("*\\*.edf", "a/b.edf", "b.edf")]
    [InlineData("**/b.edf", "b.edf", "ab.edf")]
    [InlineData("a/**/b.edf", "a/x/y/b.edf", "ax/b.edf")]
    [InlineData("**.edf", "a/b/c.edf", "a/b/c.bdf")]
    [InlineData("s**1.edf", "s1.edf", "a/s1.edf")]
    [InlineData("s**/1.edf", "s1.edf", "s21.edf")]
    [InlineData("s*/**", "s1/a.edf", "s1.edf")]
    [InlineData("s*/**/*", "s1/a.edf", "s1.edf")]
    [InlineData("r-[12]*.gdf", "r-[12]a.gdf", "r-1a.gdf")]
    [InlineData("[]{a,b}!*", "[]{a,b}!.edf", "[]a!.edf")]
    public void A_pattern_matches_one_path_and_not_the_other(string pattern, string one, string other)
    {
        Assert.True(new PathPattern(pattern).IsMatch(one));
        Assert.False(new PathPattern(pattern).IsMatch(other));
    }

    [Fact]
    public void Recordings_are_found_in_order_and_at_most_sixteen_folders_down()
    {
        using var folder = new TempFolder();
        var deep = string.Concat(Enumerable.Repeat("d/", 16));
        string[] found = [folder.Write("B.edf", ""), folder.Write("a.EDF", ""), folder.Write($"{deep}c.edf", "")];
        folder.Write($"{deep}d/e.edf", "");

        Assert.Equal(
            found.Select(Path.GetFullPath),
            RecordingFiles.Expand(folder["**/*.edf"], new NodeCatalog()).Select(Path.GetFullPath)
        );
    }
}
