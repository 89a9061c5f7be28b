using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace SignalFlow.Studio;

/// <summary>
/// Admits only the studio's own page. The token is the first part of every path, because a cookie would be sent to
/// other local ports too.
/// </summary>
internal sealed class RequestGuard
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; connect-src 'self'; "
        + "frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>A report carries its own styles and pictures, runs no script, and is framed by the page.</summary>
    public const string ReportPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public static void Protect(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        // An isolated page gets finer time stamps, which the flicker is computed from.
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers["Cross-Origin-Embedder-Policy"] = "require-corp";
    }

    /// <summary>Why a request is refused; null if it is admitted.</summary>
    /// <param name="route">The path after the token.</param>
    public string? Refusal(HttpRequest request, out string route)
    {
        var parts = (request.Path.Value ?? "").Split('/', 3);
        route = parts.Length == 3 ? $"/{parts[2]}" : "";
        // Any other name may be a web site that has pointed itself at this machine.
        if (
            request.Host.Host is not ("127.0.0.1" or "localhost")
            || (request.Host.Port ?? 80) != request.HttpContext.Connection.LocalPort
        )
            return "The studio answers only to 127.0.0.1 and localhost. "
                + "Open the address that signalflow studio printed.";
        if (request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{request.Host.Value}")
            return "The studio answers only to its own page. Open the address that signalflow studio printed.";
        return CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(parts.ElementAtOrDefault(1) ?? ""),
            Encoding.UTF8.GetBytes(Token)
        )
            ? null
            : "This address lacks the studio's token, which changes at every start. "
                + "Open the whole address that signalflow studio printed.";
    }
}
