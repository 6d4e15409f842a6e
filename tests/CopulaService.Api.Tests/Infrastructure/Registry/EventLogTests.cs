using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

public sealed class EventLogTests
{
    /// <summary>Stored chains depend on this text, so it can never change.</summary>
    [Fact]
    public void An_event_is_hashed_as_the_documentation_says()
    {
        var entry = new RegistryEvent
        {
            Sequence = 2,
            At = new DateTime(2026, 3, 31, 17, 0, 0, 120, 30, DateTimeKind.Utc),
            By = "ann",
            Type = RegistryEvent.AliasMoved,
            Model = "home",
            Version = 3,
            Alias = "production",
            Hash = "ignored",
        };
        const string Text =
            """
                {"alias":"production","at":"2026-03-31T17:00:00.12003Z","by":"ann","model":"home",
                """
            + """
                "previousHash":"abc","sequence":2,"type":"alias-moved","version":3}
                """;

        Assert.Equal(CanonicalJson.Sha256(Text), EventLog.HashOf(entry, "abc"));
    }
}
