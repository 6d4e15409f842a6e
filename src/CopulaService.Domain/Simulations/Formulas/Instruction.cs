using System.Runtime.Intrinsics;

namespace CopulaService.Domain.Simulations.Formulas;

/// <summary>One step of a formula in postfix order.</summary>
internal abstract record Instruction;

internal sealed record Constant(double Value) : Instruction;

/// <param name="Position">Where it stands in the text, counting from 1.</param>
internal sealed record Name(string Text, int Position) : Instruction;

/// <summary>An operator or a function, applied to the values before it.</summary>
internal sealed record Call(string Function, int Arguments, int Position = 0) : Instruction;

/// <summary>
/// An operator or function that a formula can use. <see cref="ByName"/> lists them all, so a
/// formula can run no other code.
/// </summary>
internal sealed record Operation(
    int FewestArguments,
    int MostArguments,
    Func<ReadOnlySpan<Lanes>, Lanes> Apply
)
{
    public const string Negation = "negate-sign";

    /// <summary>
    /// Every operation passes NaN on, so that a comparison cannot hide an invalid value.
    /// </summary>
    public static IReadOnlyDictionary<string, Operation> ByName { get; } =
        new Dictionary<string, Operation>
        {
            ["+"] = new(2, 2, x => x[0] + x[1]),
            ["-"] = new(2, 2, x => x[0] - x[1]),
            ["*"] = new(2, 2, x => x[0] * x[1]),
            ["/"] = new(2, 2, x => x[0] / x[1]),
            ["^"] = new(2, 2, x => UnlessNaN(x, Power(x[0], x[1]))),
            [Negation] = new(1, 1, x => -x[0]),
            ["<"] = new(2, 2, x => Truth(x, x[0] < x[1])),
            [">"] = new(2, 2, x => Truth(x, x[0] > x[1])),
            ["<="] = new(2, 2, x => Truth(x, ~(x[0] > x[1]))),
            [">="] = new(2, 2, x => Truth(x, ~(x[0] < x[1]))),
            ["=="] = new(2, 2, x => Truth(x, Vector512.Equals(x[0], x[1]))),
            ["!="] = new(2, 2, x => Truth(x, ~Vector512.Equals(x[0], x[1]))),
            ["min"] = new(2, int.MaxValue, x => Fold(x, Vector512.Min)),
            ["max"] = new(2, int.MaxValue, x => Fold(x, Vector512.Max)),
            ["if"] = new(3, 3, x =>
                UnlessNaN(x[..1], Where(Vector512.Equals(x[0], Lanes.Zero), x[2], x[1]))
            ),
            ["exp"] = new(1, 1, x => Exp(x[0])),
            ["log"] = new(1, 1, x => Log(x[0])),
        };

    private static Lanes Truth(ReadOnlySpan<Lanes> compared, Lanes mask) =>
        UnlessNaN(compared, mask & Lanes.One);

    private static Lanes UnlessNaN(ReadOnlySpan<Lanes> inputs, Lanes result) =>
        Where(Vector512.IsNaN(inputs[0]) | Vector512.IsNaN(inputs[^1]), double.NaN, result);

    private static Lanes Fold(ReadOnlySpan<Lanes> values, Func<Lanes, Lanes, Lanes> combine)
    {
        var result = values[0];
        foreach (var value in values[1..])
        {
            result = combine(result, value);
        }

        return result;
    }

    // Lane by lane, which keeps whole powers exact and allows a negative base.
    private static Lanes Power(Lanes x, Lanes exponent)
    {
        Span<double> powers = stackalloc double[Width];
        for (var lane = 0; lane < Width; lane++)
        {
            powers[lane] = Math.Pow(x[lane], exponent[lane]);
        }

        return Vector512.Create<double>(powers);
    }
}
