using CopulaService.Api.Kinds.Books;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Portfolios;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// A book's annual payout under its vine. It takes a model, and the fields of an aggregate.
/// </summary>
/// <param name="Model">The vine.</param>
/// <param name="Policies">The number of identical policies.</param>
/// <param name="Portfolio">A table with one row for each policy.</param>
/// <param name="Shocks">The good and bad years that the policies share.</param>
/// <param name="ShockModel">Stored shocks, in place of those.</param>
/// <param name="SystemicShare">The chance that a policy uses the year's shared draw.</param>
/// <param name="Terms">Each policy's deductibles and limits.</param>
/// <param name="Marginals">Overrides of the model's marginals, by peril.</param>
/// <param name="Layers">Layers on its annual total. Each defines the variable name_ceded.</param>
/// <param name="Scenarios">Must equal the number of simulations, and sets it by default.</param>
/// <param name="Seed">
/// Gives the very scenarios of the aggregate route with this seed. By default they follow from the
/// simulation's seed.
/// </param>
/// <param name="Levels">Has no effect here; give the simulation's own.</param>
/// <param name="Attribution">Has no effect here.</param>
/// <param name="Confidence">Has no effect here.</param>
internal sealed record BookSpec(
    ModelSpec Model,
    int? Policies = null,
    PortfolioColumns? Portfolio = null,
    ShocksSpec? Shocks = null,
    ModelSpec? ShockModel = null,
    double SystemicShare = 0,
    TermsSpec? Terms = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    IReadOnlyList<Layer>? Layers = null,
    int? Scenarios = null,
    long? Seed = null,
    IReadOnlyList<double>? Levels = null,
    bool Attribution = false,
    double? Confidence = null
) : IBookRequest;
