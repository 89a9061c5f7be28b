using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace SignalFlow.Studio.Tests;

public sealed class RequestGuardTests : IDisposable
{
    private readonly Desk desk = new();

    private int Port => desk.Server.Address.Port;

    public void Dispose() => desk.Dispose();

    [Fact]
    public void It_listens_on_loopback_only() =>
        Assert.Equal(
            [IPAddress.Loopback],
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(each => each.Port == Port)
                .Select(each => each.Address)
        );

    [Fact]
    public async Task Every_path_needs_the_token()
    {
        using var other = new Desk();
        var token = desk.Server.Address.AbsolutePath.Trim('/');
        string[] paths =
        [
            "/",
            "/index.html",
            "/api/clock",
            $"/{token[..^1]}/api/clock",
            $"/{token}0/api/clock",
            $"/api/clock?token={token}",
            $"{other.Server.Address.AbsolutePath}api/clock",
        ];
        foreach (var path in paths)
            Assert.Equal(HttpStatusCode.Forbidden, await Send(path));
        Assert.Equal(HttpStatusCode.OK, await Send("api/clock"));
    }

    [Theory]
    [InlineData("Host", "localhost:PORT", HttpStatusCode.OK)]
    [InlineData("Host", "studio.invalid:PORT", HttpStatusCode.Forbidden)]
    [InlineData("Host", "localhost.studio.invalid:PORT", HttpStatusCode.Forbidden)]
    [InlineData("Host", "127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:PORT", HttpStatusCode.OK)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://studio.invalid:PORT", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task Host_and_origin_must_be_its_own(string header, string value, HttpStatusCode expected) =>
        Assert.Equal(expected, await Send("api/clock", (header, value.Replace("PORT", $"{Port}"))));

    [Fact]
    public async Task Answers_cannot_be_framed_sniffed_or_made_to_load_from_elsewhere()
    {
        using var response = await desk.Client.GetAsync("");
        var policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));
        Assert.All(["default-src 'none'", "script-src 'self';", "frame-ancestors 'none'"], part =>
            Assert.Contains(part, policy)
        );
        Assert.Equal(["nosniff"], response.Headers.GetValues("X-Content-Type-Options"));
        Assert.Equal(["no-referrer"], response.Headers.GetValues("Referrer-Policy"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{ "draft": { "text": null } }""")]
    [InlineData("""{ "draft": { "text": "{}" }, "speed": -1 }""")]
    [InlineData("""{ "draft": { "text": "{}" }, "purpose": 7 }""")]
    public async Task A_malformed_request_is_refused(string body)
    {
        using var response = await desk.Client.PostAsync("api/run", new StringContent(body));
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
    }

    [Fact]
    public async Task A_graph_past_the_limit_is_refused() =>
        Assert.Contains("larger than 1 MB", await desk.Refusal("check", new { text = new string(' ', (1 << 20) + 1) }));

    [Fact]
    public void A_port_that_is_taken_is_explained()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var options = new StudioOptions(desk[""], BuiltInNodes.Catalog)
        {
            Port = ((IPEndPoint)taken.LocalEndpoint).Port,
        };
        Assert.Contains("--port", Assert.Throws<SignalFlowException>(() => new StudioServer(options)).Message);
    }

    [Fact]
    public void The_other_commands_do_not_need_ASP_NET() =>
        Assert.DoesNotContain(
            "AspNetCore",
            File.ReadAllText(Path.ChangeExtension(typeof(Cli.App).Assembly.Location, "runtimeconfig.json"))
        );

    private async Task<HttpStatusCode> Send(string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(desk.Server.Address, path));
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        using var response = await desk.Client.SendAsync(request);
        return response.StatusCode;
    }
}
