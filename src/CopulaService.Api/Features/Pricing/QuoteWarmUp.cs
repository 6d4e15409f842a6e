using System.Text.Json;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace CopulaService.Api.Features.Pricing;

/// <summary>
/// Reads, prices and writes an invented quote before the service listens. .NET compiles code on its
/// first use, and the first customer should not wait for that.
/// </summary>
internal sealed class QuoteWarmUp(IOptions<JsonOptions> json) : IHostedService
{
    private const string Request = """
        {"terms": {"deductible": 1, "limit": 9, "perils": {"a": {"deductible": 1}}},
         "exposure": 0.5, "marginals": {
          "a": {"claimProbability": 0.1,
           "severity": {"family": "lognormal", "parameters": {"mu": 1, "sigma": 1}},
           "meanSeverity": 3},
          "b": {"claimProbability": 0.1,
           "severity": {"family": "gamma", "parameters": {"shape": 2, "scale": 1}}}}}
        """;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        using var body = JsonDocument.Parse(Request);
        JsonShape.Require(body.RootElement, typeof(QuoteRequest));
        var request = body.Deserialize<QuoteRequest>(json.Value.SerializerOptions)!;
        var quote = new Pricer(new(new(["a", "b"], []), new Dictionary<string, Marginal>())).Quote(
            TermsSpec.Read(request.Terms),
            MarginalSpec.ToOverrides(request.Marginals),
            request.Exposure
        );
        await JsonSerializer.SerializeAsync(
            Stream.Null,
            new QuoteResponse(new("", 0, ""), quote),
            json.Value.SerializerOptions,
            cancellationToken
        );
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
