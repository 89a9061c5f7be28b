// Times `signalflow study --status` as a user meets it: a new process that reads the study, opens and hashes every
// recording, binds every variant, keys every unit and looks for its result. The yardstick is the same command on a
// study of one unit.
using System.Diagnostics;
using System.Text.Json.Nodes;

const int Runs = 5;

var folder = Directory.CreateTempSubdirectory("signalflow-").FullName;
try
{
    Tool("examples", ".");
    Parallel.For(1, 101, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, subject =>
        Tool("convert", $"sim:ssvep,seed={subject}", $"S{subject}.edf")
    );

    var yardstick = Measure(subjects: 1, lengths: 1, seeds: 1, "first:20", expected: 1);
    Console.WriteLine(
        $"{Environment.ProcessorCount} cores; the median of {Runs} runs. One unit takes {yardstick:0.00} s.\n"
    );
    Console.WriteLine(
        "| Subjects | Variants | Seeds | Folds | Units | Seconds | Against one unit |\n|---|---|---|---|---|---|---|"
    );
    foreach (var (subjects, lengths, seeds) in new[] { (20, 10, 10), (100, 20, 1), (2, 1000, 1) })
    {
        var seconds = Measure(subjects, lengths, seeds, "trial", expected: 10_000);
        Console.WriteLine(
            $"| {subjects} | {lengths} | {seeds} | 5 | 10,000 | {seconds:0.0} | {seconds / yardstick:0.0}x |"
        );
    }
}
finally
{
    Directory.Delete(folder, recursive: true);
}

double Measure(int subjects, int lengths, int seeds, string split, int expected)
{
    var study = new JsonObject
    {
        ["subjects"] = new JsonObject(
            Enumerable.Range(1, subjects).Select(s => KeyValuePair.Create<string, JsonNode?>($"S{s}", $"S{s}.edf"))
        ),
        ["graphs"] = "ssvep-lda.json",
        ["grid"] = new JsonObject
        {
            ["trials.length"] = new JsonArray([
                .. Enumerable.Range(0, lengths).Select(step => 1 + 3.0 * step / lengths),
            ]),
        },
        ["seeds"] = new JsonArray([.. Enumerable.Range(0, seeds)]),
        ["split"] = split,
    };
    File.WriteAllText(Path.Combine(folder, "study.json"), study.ToJsonString());
    return Enumerable
        .Range(0, Runs)
        .Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            var planned = (int)JsonNode.Parse(Tool("study", "study.json", "--status", "--json"))!["missing"]!;
            return planned == expected
                ? clock.Elapsed.TotalSeconds
                : throw new InvalidOperationException($"{planned} units were planned, not {expected}.");
        })
        .Order()
        .ElementAt(Runs / 2);
}

string Tool(params string[] arguments)
{
    var tool = Path.Combine(AppContext.BaseDirectory, "SignalFlow.Cli.dll");
    var start = new ProcessStartInfo("dotnet", [tool, .. arguments])
    {
        WorkingDirectory = folder,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };
    using var process = Process.Start(start)!;
    var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
    process.WaitForExit();
    return process.ExitCode == 0 ? output : throw new InvalidOperationException(error.Result);
}
