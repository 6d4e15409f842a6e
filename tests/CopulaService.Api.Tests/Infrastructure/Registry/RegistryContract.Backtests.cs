using System.Data.Common;
using CopulaService.Domain.Backtests;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

public abstract partial class RegistryContract
{
    private BacktestStore Backtests => new(Database);

    [SkippableFact]
    public async Task Back_tests_are_numbered_by_model_and_each_aliased_version_has_its_latest()
    {
        var (first, second, other) = (await Add(), await Add(), await Add("motor"));
        await Add();
        foreach (
            var (version, alias) in new[]
            {
                (first, "old"),
                (second, "live"),
                (second, "beta"),
                (other, "live"),
            }
        )
        {
            await Registry.MoveAliasAsync(version.Model, alias, new(version.Version), Ben);
        }

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => AddBacktest(second))));
        await AddBacktest(other);
        await AddBacktest(second, Verdict.Drifted);

        Assert.Equal(
            [1, 2, 3, 4, 5],
            await All(page => Backtests.ListAsync("home", null, page), stored => stored.Id)
        );
        Assert.Empty((await Backtests.ListAsync("home", 1, new())).Items);
        Assert.Equal(
            ["home 1 old  ", "home 2 beta,live 5 Drifted", "motor 1 live 1 Consistent"],
            await All(
                page => Backtests.ListAliasedAsync(page),
                live =>
                    $"{live.Model} {live.Version} {string.Join(',', live.Aliases)} "
                    + $"{live.Latest?.Id} {live.Latest?.Content.Verdict}"
            )
        );
        Assert.True((await Registry.VerifyAsync()).Intact);
    }

    [SkippableFact]
    public async Task Verification_finds_a_back_test_that_was_inserted_changed_or_removed()
    {
        const string Change =
            "UPDATE backtests SET verdict = 'consistent' WHERE id = 1 RETURNING 1";
        const string Remove = "DELETE FROM backtests WHERE id = 1 RETURNING 1";
        await AddBacktest(await Add(), Verdict.Drifted);
        foreach (var sql in (string[])[Change, Remove])
        {
            var refusal = await Assert.ThrowsAnyAsync<DbException>(() => Scalar<int>(sql));
            Assert.Contains("append-only", refusal.Message, StringComparison.Ordinal);
        }

        await Scalar<int>(
            """
            INSERT INTO backtests
            SELECT model, 2, version, version_hash, created_at, created_by, engine_version,
                dataset_id, dataset_sha256, dataset_rows, 'consistent', record
            FROM backtests RETURNING 1
            """
        );
        Assert.Equal("Back-test 2 of home has no event.", (await Registry.VerifyAsync()).Detail);

        await Scalar<int>(DropGuards);
        foreach (var sql in (string[])[Change, Remove])
        {
            await Scalar<int>(sql);
            var verification = await Registry.VerifyAsync();
            Assert.Equal((false, 2), (verification.Intact, verification.BrokenAt));
            Assert.Contains("back-test 1 of home", verification.Detail, StringComparison.Ordinal);
        }
    }

    private protected Task<StoredBacktest> AddBacktest(
        ModelVersion version,
        Verdict verdict = Verdict.Consistent
    ) =>
        Backtests.AddAsync(
            new(
                version.Model,
                version.Version,
                version.Hash,
                new("new", "ab12", 10),
                verdict,
                "{}"
            ),
            Ann
        );
}
