using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.Models;

internal static class ImportRoutes
{
    public static void MapImports(this IEndpointRouteBuilder routes) => routes
        .MapPost("/v1/models/{name}/versions", ImportAsync).WithName("ImportVersion")
        .WithTags("Registry")
        .WithSummary("Import a model as a new version")
        .WithParameter("name", "The model's name. A new name starts at version 1.", "weather")
        .WithExample("""
            {"description": "Flood and storm, from expert judgement",
             "document": {"kind": "vine",
              "vine": {"perils": ["flood", "storm"],
               "edges": [{"perils": ["flood", "storm"], "given": [], "copula": {"family": "gumbel", "parameters": {"theta": 1.6}}}]},
              "marginals": {
               "flood": {"claimProbability": 0.012, "severity": {"family": "lognormal", "parameters": {"mu": 8.1, "sigma": 1.2}}},
               "storm": {"claimProbability": 0.03, "severity": {"family": "gamma", "parameters": {"shape": 0.8, "scale": 2200}}}}}}
            """)
        .WithExample(
            """
            {"perils": ["flood", "storm"],
             "vinecopulib": {"structure": {"order": [1, 2], "array": {"d": 2, "t": 1, "data": [[2]]}},
              "pair copulas": {"tree0": {"pc0": {"fam": "Clayton", "rot": 180, "par": {"shape": [1, 1], "data": [0.8]}}}}}}
            """,
            "from vinecopulib");

    private static Task<Created<VersionResponse>> ImportAsync(
        string name, ImportRequest request, Caller caller, IModelRegistry registry, Limits limits, CancellationToken cancellation)
    {
        limits.RequirePerils(request.Perils?.Count ?? 0, "perils");
        limits.RequirePerils(request.Document?.Vine?.Perils.Count ?? 0, "document.vine.perils");
        return registry.CreateVersionAsync(caller.Requesting(request), () => Task.FromResult(Read(name, request)), cancellation);
    }

    private static NewVersion Read(string name, ImportRequest request)
    {
        var version = request is
        {
            Document: { Kind: ModelDocument.FrequencySeverityKind } document,
            Vinecopulib: null, Perils: null, Marginals: null
        }
            ? new(
                name, document.Kind,
                ModelDocument.Of(ProblemException.Within("document", () => document.ToFrequencySeverityModel().Checked())).ToJson())
            : ReadVine(name, request);
        return version with { Description = request.Description, DataVintage = request.DataVintage };
    }

    private static NewVersion ReadVine(string name, ImportRequest request)
    {
        var model = request.ToVineModel();
        var lacking = model.PerilsWithoutMarginal;
        return new(name, ModelDocument.VineKind, ModelDocument.Of(model).ToJson())
        {
            Warnings =
            [
                .. model.Warnings,
                .. model.Marginals.SelectMany(peril => peril.Value.Warnings(peril.Key)),
                .. lacking.Take(1).Select(_ => new Warning(
                    "missing-marginal", $"There is no marginal for {string.Join(", ", lacking)}, so each pricing request must give one.")),
            ],
        };
    }
}
