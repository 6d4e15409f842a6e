using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Books;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Uncertainty;

namespace CopulaService.Api.Features.Simulations;

/// <summary>A step's book, checked against the number of simulations.</summary>
internal sealed record BookSource(BookSpec Spec, PlannedBook Book, AggregateSimulation Sized)
{
    public IEnumerable<ModelUsed> Models =>
        new[] { ModelUsed.Of(Book.Version), Book.Shocks?.Used }.OfType<ModelUsed>();

    public static async Task<BookSource> CheckAsync(
        BookSpec spec,
        int simulations,
        PreparedModels models,
        Limits limits,
        CheckContext check
    )
    {
        if (spec.Scenarios is { } scenarios && scenarios != simulations)
        {
            throw ProblemException.Impossible(
                "wrong-length",
                "scenarios",
                $"There are {simulations} simulations, and each takes one scenario. Leave this out."
            );
        }

        // These have no effect here, but a request that the aggregate route would refuse is
        // refused.
        TailLevels.Read(spec.Levels);
        if (spec.Confidence is { } confidence)
        {
            ReplicateFigures.Confidences.Require(confidence, "confidence");
        }

        var version = await ProblemException.WithinAsync("model", async () =>
            await check.VersionAsync(spec.Model)
        );
        var book = await PlannedBook.CheckAsync(version, spec, models, limits, check);
        return new(
            spec,
            book,
            book.Simulation(book.StandIn, simulations, attribution: false, seed: 0, shards: 1)
        );
    }

    /// <summary>Reads the policies, and gives their simulation with all its warnings.</summary>
    public async Task<(AggregateSimulation, IReadOnlyList<Warning>)> LoadAsync(RunContext run)
    {
        var rows = await Book.ReadAsync(run);
        var simulation = Book.HasRowsToRead
            ? await run.ComputeAsync(_ =>
                Book.Simulation(rows, Sized.Scenarios, attribution: false, seed: 0, shards: 1)
            )
            : Sized;
        run.RequireAffordable(new(simulation.EstimateSeconds()));
        return (
            simulation,
            [
                .. Book.Warnings,
                .. rows.Warnings,
                .. BookWarnings.OfSharing(simulation),
                .. BookWarnings.OfPerils(simulation),
                .. IgnoredFields(),
            ]
        );
    }

    private IEnumerable<Warning> IgnoredFields() =>
        Spec is { Levels: null, Attribution: false, Confidence: null }
            ? []
            :
            [
                new(
                    "fields-ignored",
                    "A book's levels, attribution and confidence have no effect in a "
                        + "simulation. Ask the aggregate route for those."
                ),
            ];
}
