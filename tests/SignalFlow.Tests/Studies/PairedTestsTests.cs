using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

public sealed class PairedTestsTests
{
    [Fact]
    public void Both_tests_agree_with_SciPy_with_ties_zeros_and_many_subjects()
    {
        var cases = JsonNode
            .Parse(File.ReadAllText(Repo.File("tests/SignalFlow.Tests/Studies/Expected/paired.json")))!
            .AsArray();
        Assert.Equal(8, cases.Count);
        foreach (var each in cases.OfType<JsonNode>())
        {
            var trials = (double)each["trials"]!;
            double[] differences =
            [
                .. each["first"]!
                    .AsArray()
                    .Zip(each["second"]!.AsArray(), (a, b) => (double)a! / trials - (double)b! / trials),
            ];
            var (student, signedRank) = (PairedTests.Student(differences)!.Value, PairedTests.SignedRank(differences));
            Assert.Equal((double)each["w"]!, signedRank.W);
            Near.Equal(
                [1, 1, 1],
                [student.T / (double)each["t"]!, student.P / (double)each["tP"]!, signedRank.P / (double)each["wP"]!],
                1e-9
            );
        }
    }

    [Fact]
    public void Differences_that_do_not_vary_have_no_t_test()
    {
        Assert.Null(PairedTests.Student([0.3 - 0.2, 0.2 - 0.1, 0.1]));
        Assert.Equal((0, 0.25), PairedTests.SignedRank([0.3 - 0.2, 0.2 - 0.1, 0.1]));
        Assert.Equal((0, 1), PairedTests.SignedRank([0, 0, 0]));
    }

    [Fact]
    public void Holm_multiplies_by_the_tests_that_are_left_and_never_falls()
    {
        var corrected = PairedTests.Holm([0.04, null, 0.01, 0.03, 0.9, 0.6]);
        Assert.Null(corrected[1]);
        Near.Equal([0.12, 0.05, 0.12, 1, 1], [.. corrected.OfType<double>()], 1e-15);
    }
}
