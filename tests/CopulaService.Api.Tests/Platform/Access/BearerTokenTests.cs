using System.Security.Cryptography;
using CopulaService.Api.Tests.Platform.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace CopulaService.Api.Tests.Platform.Access;

/// <summary>
/// An identity provider on a loopback port, with a signing key made here, and a service that trusts
/// it.
/// </summary>
public sealed class IdentityProvider : IAsyncLifetime
{
    private WebApplication _server = null!;

    public RSA Key { get; } = RSA.Create(2048);

    public string Issuer => _server.Urls.Single();

    public Service Service { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        _server = builder.Build();
        _server.Urls.Add("http://127.0.0.1:0");
        var key = JsonWebKeyConverter.ConvertFromRSASecurityKey(new(Key.ExportParameters(false)));
        _server.MapGet("/.well-known/openid-configuration", () =>
            new { issuer = Issuer, jwks_uri = $"{Issuer}/keys" }
        );
        _server.MapGet("/keys", () => new
            {
                keys = new[]
                {
                    new
                    {
                        kty = "RSA",
                        kid = "test",
                        n = key.N,
                        e = key.E,
                    },
                },
            });
        await _server.StartAsync();
        Service = new([
            ("Auth:Jwt:Authority", Issuer),
            ("Auth:Jwt:Audience", "copula"),
            .. KeyedService.Key("rating", "rating"),
        ]);
    }

    public async Task DisposeAsync()
    {
        Service.Dispose();
        Key.Dispose();
        await _server.DisposeAsync();
    }
}

public sealed class BearerTokenTests(IdentityProvider provider) : IClassFixture<IdentityProvider>
{
    [Fact]
    public async Task A_token_acts_under_its_subject_and_not_its_display_name()
    {
        var version = await provider
            .Service.Post(JobCalls.PairVersions, JobCalls.Import, Bearer(_ => { }))
            .Json(201);
        Assert.Equal("alice", version.Text("createdBy"));
    }

    [Theory]
    [InlineData("expired")]
    [InlineData("wrongly signed")]
    [InlineData("unsigned")]
    [InlineData("for another audience")]
    [InlineData("from another issuer")]
    [InlineData("nameless")]
    [InlineData("named anonymous")]
    public async Task A_token_is_refused_if_it_is(string fault)
    {
        using var otherKey = RSA.Create(2048);
        var faults = new Dictionary<string, Action<SecurityTokenDescriptor>>
        {
            ["expired"] = token => token.Expires = DateTime.UtcNow.AddMinutes(-1),
            ["wrongly signed"] = token => token.SigningCredentials = SignedWith(otherKey),
            ["unsigned"] = token => token.SigningCredentials = null,
            ["for another audience"] = token => token.Audience = "payroll",
            ["from another issuer"] = token => token.Issuer = $"{provider.Issuer}/other",
            ["nameless"] = token => token.Claims.Remove("sub"),
            ["named anonymous"] = token => token.Claims["sub"] = "anonymous",
        };

        await provider.Service.Get("/v1/models", Bearer(_ => { })).Json();
        var reply = provider.Service.Get("/v1/models", Bearer(faults[fault]));

        await reply.Problem(401, "unauthenticated", null, "token");
        Assert.Contains((await reply).Headers.WwwAuthenticate, challenge =>
            challenge.Scheme == "Bearer"
        );
    }

    [Fact]
    public async Task A_token_has_only_its_own_roles_and_lends_none_to_a_key()
    {
        await provider
            .Service.Get("/v1/datasets", Bearer(token => token.Claims["roles"] = "reader"))
            .Problem(403, "forbidden");
        await provider
            .Service.Get("/v1/datasets", Bearer(_ => { }), KeyedService.As("rating"))
            .Problem(403, "forbidden");
    }

    private static SigningCredentials SignedWith(RSA key) =>
        new(
            new RsaSecurityKey(key.ExportParameters(true)) { KeyId = "test" },
            SecurityAlgorithms.RsaSha256
        );

    private (string, string) Bearer(Action<SecurityTokenDescriptor> change)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = provider.Issuer,
            Audience = "copula",
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddHours(1),
            SigningCredentials = SignedWith(provider.Key),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = "alice",
                ["name"] = "Alice A",
                ["roles"] = new[] { "staff", "modeller" },
            },
        };
        change(token);
        return ("Authorization", $"Bearer {new JsonWebTokenHandler().CreateToken(token)}");
    }
}
