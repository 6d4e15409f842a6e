using CopulaService.Domain;

namespace CopulaService.Infrastructure.Documents.Vinecopulib;

/// <summary>
/// A family that vinecopulib shares with the catalogue. Both list its parameters in the same order.
/// </summary>
/// <param name="Name">The catalogue's name for it.</param>
/// <param name="TheirName">vinecopulib's name for it, in the field <c>fam</c>.</param>
/// <param name="TheirBounds">What vinecopulib accepts for each parameter.</param>
internal sealed record VinecopulibFamily(string Name, string TheirName, params Bounds[] TheirBounds)
{
    public static IReadOnlyList<VinecopulibFamily> All { get; } =
    [
        new("independence", "Independence") { IsRotationless = true },
        new("gaussian", "Gaussian", new Bounds(-1, 1)) { IsRotationless = true },
        new("student", "Student", new(-1, 1), new(2, 50)) { IsRotationless = true },
        new("clayton", "Clayton", new Bounds(1e-10, 28)),
        new("gumbel", "Gumbel", new Bounds(1, 50)),
        new("frank", "Frank", new Bounds(-35, 35)) { IsRotationless = true },
        new("joe", "Joe", new Bounds(1, 30)),
        new("bb1", "BB1", new(0, 7, IncludesLower: false), new(1, 7)) { AtZero = (0, "gumbel") },
        new("bb6", "BB6", new(1, 6), new(1, 8)),
        new("bb7", "BB7", new(1, 6), new(0.01, 25)) { AtZero = (1, "joe") },
        new("bb8", "BB8", new(1, 8), new(1e-4, 1)),
        new("tawn", "Tawn", new(0, 1), new(0, 1), new(1, 60)) { IsAsymmetric = true },
    ];

    /// <summary>Our names for them all, for a message that offers a choice.</summary>
    public static string Names => string.Join(", ", All.Select(family => family.Name));

    public static string TheirNames => string.Join(", ", All.Select(family => family.TheirName));

    /// <summary>
    /// vinecopulib takes this family only at rotation 0. A half turn changes nothing, and a quarter
    /// turn negates the first parameter.
    /// </summary>
    public bool IsRotationless { get; private init; }

    /// <summary>Swapping the copula's arguments swaps its first two parameters.</summary>
    public bool IsAsymmetric { get; private init; }

    /// <summary>
    /// vinecopulib cannot evaluate the family with this parameter at 0. There it equals the named
    /// family, which takes the other parameter.
    /// </summary>
    public (int Parameter, string Family)? AtZero { get; private init; }
}
