using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

public abstract partial class RegistryContract
{
    [SkippableTheory]
    [InlineData("replicates = NULL WHERE version = 2", 2)]
    [InlineData("replicates = NULL, replicates_hash = NULL WHERE version = 2", 2)]
    [InlineData(
        "replicates = (SELECT replicates FROM versions WHERE version = 3) WHERE version = 2",
        2
    )]
    [InlineData(
        "(replicates, replicates_hash) = (SELECT replicates, replicates_hash FROM "
            + "versions WHERE version = 3) WHERE version = 1",
        1
    )]
    public async Task Replicates_are_outside_the_hash_of_a_version_but_under_verification(
        string change,
        int place
    )
    {
        var stored = new List<ModelVersion>();
        foreach (var replicates in new byte[]?[] { null, [0, 1, 255], [7] })
        {
            stored.Add(
                await Registry.AddVersionAsync(
                    new("home", "vine", "[1]") { Replicates = replicates },
                    Ann
                )
            );
        }

        Assert.Single(stored.DistinctBy(version => version.Hash));
        Assert.Equal([0, 1, 255], await Registry.GetReplicatesAsync(stored[1]));
        Assert.True((await Registry.VerifyAsync()).Intact);

        await Scalar<int>(DropGuards);
        await Scalar<int>($"UPDATE versions SET {change} RETURNING 1");

        Assert.Equal(place, (await Registry.VerifyAsync()).BrokenAt);
        var refusal = await Assert.ThrowsAsync<ProblemException>(() =>
            Registry.GetReplicatesAsync(stored[place - 1])
        );
        Assert.Equal("version-corrupt", refusal.Code);
    }
}
