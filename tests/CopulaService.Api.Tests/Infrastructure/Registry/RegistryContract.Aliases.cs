using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

public abstract partial class RegistryContract
{
    [SkippableFact]
    public async Task An_alias_can_be_read_as_of_any_instant()
    {
        await Add();
        await Add();
        var first = await Move(new(1, ExpectedVersion: 0));
        var second = await Move(new(2, ExpectedVersion: 1, "Refitted"));
        var rollback = await Move(new(1, Reason: "Rolled back"));

        await Refused("alias-not-found", () => AsOf(first.Since.AddTicks(-1)));
        Assert.Equivalent(first, await AsOf(first.Since), strict: true);
        Assert.Equivalent(first, await AsOf(second.Since.AddTicks(-1)), strict: true);
        Assert.Equivalent(
            new AliasTarget("production", 2, second.Since, "ann", "Refitted", []),
            await AsOf(second.Since),
            strict: true
        );
        Assert.Equivalent(rollback, await AsOf(null), strict: true);
        Assert.Equal(
            ["production"],
            (await Registry.GetVersionAsync("home", ModelReference.Parse("production"))).Aliases
        );
        Assert.Empty((await Registry.GetVersionAsync("home", ModelReference.Latest)).Aliases);
        Assert.Equal(
            [null, null, null, 1, 2],
            (await IntactEvents()).Select(entry => entry.PreviousVersion)
        );

        Task<AliasTarget> AsOf(DateTime? instant) =>
            Registry.GetAliasAsync("home", "production", instant);
    }

    [SkippableFact]
    public async Task Of_racing_moves_with_one_expected_version_exactly_one_wins()
    {
        await Race(9, (registry, _) => registry.AddVersionAsync(new("home", "vine", "{}"), Ann));
        await Move(new(1));

        var outcomes = await Race(8, async (registry, writer) =>
        {
            try
            {
                return await registry.MoveAliasAsync(
                    "home",
                    "production",
                    new(writer + 2, ExpectedVersion: 1),
                    Ann
                );
            }
            catch (ProblemException problem) when (problem.Code == "alias-moved")
            {
                return null;
            }
        });

        var winner = Assert.Single(outcomes.OfType<AliasTarget>());
        Assert.Equal(
            winner.Version,
            await Registry.ResolveAsync("home", ModelReference.Parse("production"))
        );
        Assert.Equal(11, (await IntactEvents()).Count);
    }

    [SkippableFact]
    public async Task A_move_that_is_refused_or_goes_nowhere_writes_no_event()
    {
        await Refused("model-not-found", () => Move(new(1)));
        await Add();
        await Refused("version-not-found", () => Move(new(2)));
        await Refused("alias-moved", () => Move(new(1, ExpectedVersion: 1)));
        await Refused("invalid-text", () => Move(new(1, Reason: "\0")));

        Assert.Equivalent(await Move(new(1)), await Move(new(1)), strict: true);
        Assert.Equal(2, (await IntactEvents()).Count);
    }

    private Task<AliasTarget> Move(AliasMove move) =>
        Registry.MoveAliasAsync("home", "production", move, Ann);
}
