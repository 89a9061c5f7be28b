using System.Runtime;

namespace SignalFlow.Cli;

/// <summary>
/// Notes which methods a command needed, so that next time another core loads and compiles them ahead of their use.
/// The notes are a cache: without them, or a place for them, a command only starts more slowly.
/// </summary>
internal sealed class StartProfile
{
    private const int LongestCommand = 16;

    /// <summary>A profile fits if it leaves the main thread at most this many methods to compile.</summary>
    private const int MostMisses = 100;

    private readonly string shared;

    // The runtime writes a profile in place, and may crash on one that two processes wrote. So each uses its own file.
    private readonly string own;
    private byte[]? played;

    private StartProfile(string shared)
    {
        this.shared = shared;
        own = shared + "." + Path.GetRandomFileName();
    }

    /// <summary>Null where there is no second core, no command or no cache folder.</summary>
    public static StartProfile? Begin(string[] arguments)
    {
        if (Environment.ProcessorCount < 2 || NameFor(arguments) is not { } name || Folder() is not { } folder)
            return null;
        var profile = new StartProfile(Path.Join(folder, name));
        try
        {
            Directory.CreateDirectory(folder);
            // Taken and not copied, so that a damaged one cannot harm a second run.
            if (File.Exists(profile.shared))
            {
                File.Move(profile.shared, profile.own, overwrite: true);
                profile.played = File.ReadAllBytes(profile.own);
            }
        }
        catch (Exception)
        {
            return null;
        }
        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(profile.own));
        Attempt(() => File.Delete(profile.own));
        return profile;
    }

    /// <param name="succeeded">False keeps a mistyped command from getting a file.</param>
    public void End(bool succeeded)
    {
        var fits = played is not null && JitInfo.GetCompiledMethodCount(currentThread: true) <= MostMisses;
        if (!Attempt(succeeded && !fits ? Renew : PutBack))
            Attempt(() => File.Delete(own));
    }

    // Plain loops, because whatever runs before the profile is played must be compiled first.
    private static string? NameFor(string[] arguments)
    {
        if (arguments is not [{ Length: > 0 and <= LongestCommand } command, ..])
            return null;
        foreach (var letter in command)
        {
            if (!char.IsAsciiLetterLower(letter))
                return null;
        }
        return command + (Array.IndexOf(arguments, "--model") > 0 ? "-model.profile" : ".profile");
    }

    private static string? Folder()
    {
        var cache = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } named ? named : UserCache();
        return cache is not null && Path.IsPathFullyQualified(cache) ? Path.Join(cache, "signalflow", "start") : null;
    }

    private static string? UserCache()
    {
        if (OperatingSystem.IsWindows())
            return Environment.GetEnvironmentVariable("LOCALAPPDATA");
        var home = Environment.GetEnvironmentVariable("HOME");
        return Directory.Exists(home) ? Path.Join(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache") : null;
    }

    private static bool Attempt(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception)
        {
            // A cache must not change how a command ends, and not every refusal of a disk is an IOException.
            return false;
        }
    }

    private void Renew()
    {
        ProfileOptimization.StartProfile(null);
        File.Move(own, shared, overwrite: true);
    }

    private void PutBack()
    {
        // The runtime writes a profile a few bytes at a time, which is slow. It stops only for a name that is taken.
        Directory.CreateDirectory(own);
        ProfileOptimization.StartProfile(null);
        Directory.Delete(own);
        if (played is null)
            return;
        File.WriteAllBytes(own, played);
        File.Move(own, shared, overwrite: true);
    }
}
