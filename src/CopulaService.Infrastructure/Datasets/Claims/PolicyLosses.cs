using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Reading;

namespace CopulaService.Infrastructure.Datasets.Claims;

/// <summary>
/// Makes the table that a fit needs: every policy row, and a column of summed losses for each
/// peril.
/// </summary>
internal static class PolicyLosses
{
    private const string Format = "from-claims";

    /// <summary>Blocks on the database, so run it on a thread of its own.</summary>
    public static ParsedTable Join(
        StoredTable policies,
        StoredTable claims,
        FromClaimsRequest request,
        TableLimits limits,
        int maxPerils,
        CancellationToken cancellation
    )
    {
        RequireKeys(request, limits);
        var (listing, perils) = (
            new ClaimListing(claims, request),
            new PerilNames(request.Perils, maxPerils)
        );
        var sums = listing.Sum(
            new PolicyIndex(policies, request.Policies.Keys, cancellation),
            perils,
            cancellation
        );
        var added = perils.Columns(request.Prefix, policies.Dataset);
        limits.RequireColumns(policies.Dataset.Columns.Count + added.Count);

        List<Warning> warnings =
        [
            .. listing.Warnings,
            .. perils.Warnings,
            .. WarningsOf(policies),
            .. WarningsOf(claims),
        ];
        List<DatasetColumn> columns = [.. policies.Dataset.Columns];
        var chunks = new ColumnChunks(limits);
        try
        {
            // The skipped rows come too, so that messages number the rows as the policy file does.
            for (var column = ColumnChunks.SkippedRows; column < columns.Count; column++)
            {
                policies
                    .VisitChunksAsync(column, chunk => chunks.AddChunk(column, chunk), cancellation)
                    .GetAwaiter()
                    .GetResult();
            }

            foreach (var (peril, name) in added)
            {
                cancellation.ThrowIfCancellationRequested();
                var statistics = new ColumnStatistics(name);
                var losses = sums.Where(sum => sum.Key.Peril == peril)
                    .OrderBy(sum => sum.Key.Policy)
                    .ToArray();
                for (int policy = 0, next = 0; policy < policies.Rows; policy++)
                {
                    var cell =
                        next < losses.Length && losses[next].Key.Policy == policy
                            ? ClaimGroup.Spell(losses[next++].Value)
                            : "0";
                    statistics.Add(cell, NumberText.Parse(cell), policy, isTyped: false);
                    chunks.Add(columns.Count, cell);
                }

                columns.Add(statistics.Finish(DecimalMark.Point, warnings));
            }

            chunks.Finish();
            return new(
                policies.Rows,
                columns,
                new(Format),
                warnings,
                chunks,
                listing.Report([.. added.Select(peril => peril.Name)])
            );
        }
        catch
        {
            chunks.Dispose();
            throw;
        }
    }

    private static IEnumerable<Warning> WarningsOf(StoredTable source) =>
        source.Dataset.Warnings.Select(warning => new Warning(
            warning.Code,
            $"In the dataset '{source.Dataset.Id}': {warning.Message}"
        ));

    private static void RequireKeys(FromClaimsRequest request, TableLimits limits)
    {
        var count = request.Policies.Keys.Count;
        if (count == 0 || count > limits.Columns)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "policies.keys",
                $"Name 1 to {limits.Columns} columns that identify a policy."
            );
        }

        if (request.Claims.Keys.Count != count)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "claims.keys",
                $"Name as many columns as policies.keys has ({count}), in the same order."
            );
        }
    }
}
