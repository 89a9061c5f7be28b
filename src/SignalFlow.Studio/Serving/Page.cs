namespace SignalFlow.Studio;

/// <summary>The built page, which the assembly carries.</summary>
internal static class Page
{
    public const string HowToBuild =
        "This build of SignalFlow has no studio page, because npm did not build it. "
        + "Install Node.js 20.19 or later, and in a clone run: "
        + "dotnet run --project src/SignalFlow.Cli -p:BuildPage=true -- studio";

    public const string Index = "index.html";

    public static bool IsBuilt => typeof(Page).Assembly.GetManifestResourceInfo($"page/{Index}") is not null;

    public static Stream? Open(string name) => typeof(Page).Assembly.GetManifestResourceStream($"page/{name}");

    public static string TypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".svg" => "image/svg+xml",
            ".woff2" => "font/woff2",
            _ => "text/plain; charset=utf-8",
        };
}
