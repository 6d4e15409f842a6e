using CopulaService.Api.Kinds.FrequencySeverity;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Numerics;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.FrequencySeverity;

/// <summary>
/// A book, the margins fitted to it, and the tests of whether its severity depends on its count.
/// </summary>
internal sealed record TestedBook(
    StoredTable Table,
    ClaimsBook Book,
    Margins Margins,
    DependenceTest Test
);

/// <summary>Tests whether a policy's severity depends on its number of claims.</summary>
internal sealed class TestDependence(Limits limits)
    : Operation<DependenceTestRequest, DependenceTest>
{
    public override string Name => "dependence-test";

    public override Task<Plan<DependenceTest>> CheckAsync(
        DependenceTestRequest request,
        CheckContext check
    ) => CheckAsync(request, check, claimantSeconds: 0, (tested, _) => tested.Test);

    /// <summary>Plans the tests, and then a further step, such as a fit.</summary>
    /// <param name="claimantSeconds">What that step costs for each policy with a claim.</param>
    public async Task<Plan<T>> CheckAsync<T>(
        DependenceTestRequest request,
        CheckContext check,
        double claimantSeconds,
        Func<TestedBook, Work, T> finish
    )
    {
        var countDistribution = request.Frequency.ToCounts();
        Limits.Require(
            request.Permutations,
            "permutations",
            "permutations",
            limits.Replicates,
            nameof(limits.Replicates)
        );
        var table = await check.DatasetAsync(request.DatasetId, "datasetId");
        var columns = new ClaimsTable(table, request.Columns, countDistribution);

        // A permutation shuffles, sorts and counts the policies that claim.
        var computing = new Cost(
            (5e-8 * request.Permutations + claimantSeconds) * columns.Claimants
        );
        return new(columns.ReadingCost + computing, async run =>
        {
            var book = await columns.ReadAsync(run.Cancellation);
            return await run.ComputeAsync(work =>
            {
                var margins = book.Margins(
                    countDistribution,
                    request.Severity.Family,
                    request.Kernel ?? new()
                );
                var test = DependenceTest.Of(
                    book,
                    margins,
                    request.Permutations,
                    request.Seed,
                    work.Part(0, 0.5)
                );
                return finish(new(table, book, margins, test), work.Part(0.5, 1));
            });
        });
    }
}
