using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace SignalFlow.Studio;

/// <summary>Serves the page and its routes on loopback. Call <see cref="AspNetRuntime.Require"/> first.</summary>
internal sealed class StudioServer : IDisposable
{
    // The browser remembers a user's targets by origin, so the port should stay the same where it can.
    private const int UsualPort = 5917;
    private const int MaxRequestBytes = 8 << 20;

    private readonly RequestGuard guard = new();
    private readonly Routes routes;
    private readonly WebApplication app;

    public StudioServer(StudioOptions options)
    {
        routes = new Routes(options);
        app = Listen(options.Port ?? UsualPort)
            ?? (options.Port is null ? Listen(0) : null)
            ?? throw new SignalFlowException(
                $"Port {options.Port ?? UsualPort} is in use or not allowed. Choose another with --port."
            );
        Address = new Uri($"{app.Urls.Single()}/{guard.Token}/");
    }

    /// <summary>With the token.</summary>
    public Uri Address { get; }

    /// <summary>Ends any run as the Stop button does, so that its files are kept.</summary>
    public void Dispose()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        app.StopAsync(patience.Token).GetAwaiter().GetResult();
        routes.Dispose();
        ((IDisposable)app).Dispose();
    }

    private WebApplication? Listen(int port)
    {
        // The empty builder reads no settings, so no variable or file can add an address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
                kestrel.Listen(IPAddress.Loopback, port);
            });
        var built = builder.Build();
        built.Run(ServeAsync);
        try
        {
            built.Start();
            return built;
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            ((IDisposable)built).Dispose();
            return null;
        }
    }

    private async Task ServeAsync(HttpContext context)
    {
        var response = context.Response;
        RequestGuard.Protect(response.Headers);
        if (guard.Refusal(context.Request, out var route) is { } refusal)
            await SayAsync(response, StatusCodes.Status403Forbidden, refusal);
        else if (route == "")
            response.Redirect($"/{guard.Token}/");
        else if (route.StartsWith("/api/", StringComparison.Ordinal))
            await routes.AnswerAsync(route["/api/".Length..], context);
        else if (routes.Reports.Find(route[1..]) is { } report)
            await SendReportAsync(response, report);
        else
            await SendFileAsync(response, route == "/" ? Page.Index : route[1..]);
    }

    private static Task SendReportAsync(HttpResponse response, string html)
    {
        response.Headers.ContentSecurityPolicy = RequestGuard.ReportPolicy;
        response.ContentType = Page.TypeOf(Page.Index);
        return response.WriteAsync(html);
    }

    private static async Task SendFileAsync(HttpResponse response, string name)
    {
        await using var file = Page.Open(name);
        if (file is null)
        {
            await SayAsync(
                response,
                StatusCodes.Status404NotFound,
                Page.IsBuilt ? "The studio has no such page." : Page.HowToBuild
            );
            return;
        }
        (response.ContentType, response.ContentLength) = (Page.TypeOf(name), file.Length);
        await file.CopyToAsync(response.Body);
    }

    private static Task SayAsync(HttpResponse response, int status, string text)
    {
        (response.StatusCode, response.ContentType) = (status, "text/plain; charset=utf-8");
        return response.WriteAsync(text);
    }

    /// <summary>Leaves Ctrl+C to the command line.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
