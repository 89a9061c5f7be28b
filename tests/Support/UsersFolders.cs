using System.Runtime.CompilerServices;

namespace SignalFlow.Testing;

internal static class UsersFolders
{
    /// <summary>Neither the user's plugins nor their start cache may have a say in a test.</summary>
    [ModuleInitializer]
    public static void Hide()
    {
        var folder = AppContext.BaseDirectory;
        Environment.SetEnvironmentVariable("SIGNALFLOW_PLUGIN_FOLDER", Path.Combine(folder, "no-plugins"));
        Environment.SetEnvironmentVariable("XDG_CACHE_HOME", Path.Combine(folder, "cache"));
    }
}
