using System.Runtime.Intrinsics;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Simulations.Formulas;
using CsCheck;

namespace CopulaService.Domain.Tests.Simulations;

public class FormulaPropertyTests
{
    // A sixth of a request thread's stack, so that recursion which grows with the text overflows
    // here first.
    private const int StackBytes = 256 << 10;

    private static readonly double[] Xs = [3, -2, 0, 0.5, 1, -0.25, 1e10, 7];
    private static readonly double[] Ys = [4, -2, 1, 0, -1, 2, 1e-10, 7];

    private static readonly Gen<string> Piece = Gen.OneOf(
        "x",
        "x",
        "y",
        "z",
        "2",
        "1e",
        "1e999",
        ".",
        "+",
        "-",
        "*",
        "/",
        "^",
        "**",
        "(",
        ")",
        ",",
        "<",
        "=",
        "!",
        "min(",
        "if(",
        "exp(",
        "count(",
        "largest(",
        "x+",
        "x^-",
        "(x)",
        "x,",
        " ",
        "\n",
        "é",
        "٣",
        "\ud83d",
        "\0"
    );

    [Fact]
    public void A_printed_tree_evaluates_as_the_tree_does()
    {
        var finite = 0;
        foreach (
            var (tree, space) in Draw(
                Gen.Select(ExpressionTree.UpToDepth(5), Gen.OneOf("", " ", "\t\r\n")),
                5000
            )
        )
        {
            var text = tree.Print(space);
            double[] expected = [.. Xs.Zip(Ys, tree.Evaluate)];
            var actual = Evaluate(text);
            Assert.True(
                expected.SequenceEqual(actual),
                $"{text} gave {string.Join(' ', actual)}, not {string.Join(' ', expected)}."
            );
            finite += expected.Count(double.IsFinite);
        }

        // Agreeing on NaN would prove little.
        Assert.InRange(finite / (5000.0 * Xs.Length), 0.5, 1);
    }

    [Fact]
    public void Any_characters_are_evaluated_or_refused() =>
        AssertOutcomes(
            Gen.OneOf(Gen.Char, Gen.Char[' ', '~']).Array[0, 12].Select(text => new string(text)),
            10_000,
            "syntax-error"
        );

    [Fact]
    public void Any_tokens_are_evaluated_or_refused() =>
        AssertOutcomes(
            Piece.Array[1, 8].Select(pieces => string.Concat(pieces)),
            20_000,
            "unknown-variable",
            "not-compound"
        );

    [Fact]
    public void A_formula_with_a_slip_is_evaluated_or_refused() =>
        AssertOutcomes(
            from text in ExpressionTree.UpToDepth(4).Select(tree => tree.Print(""))
            from position in Gen.Int[0, text.Length - 1]
            from removed in Gen.Int[0, 1]
            from piece in Piece
            select text.Remove(position, removed).Insert(position, piece),
            5000,
            "syntax-error",
            "unknown-function"
        );

    [Fact]
    public void Long_and_deep_repetitions_are_evaluated_or_refused() =>
        AssertOutcomes(
            from opening in Gen.OneOf(Piece, Gen.OneOf("(", "-(", "min(x,", "x^(", "if(x,1,", ")("))
            from closing in Gen.OneOf(Piece, Gen.OneOf(")", ""))
            from count in Gen.OneOf(Gen.Int[30, 34], Gen.Int[1, FormulaParser.LongestFormula])
            select $"{string.Concat(Enumerable.Repeat(opening, count))}x{string.Concat(Enumerable.Repeat(closing, count))}",
            2000,
            "syntax-error",
            "limit-exceeded"
        );

    // Check.Sample seeds only its first case, and the rest would differ from run to run.
    private static List<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 2026);
        return
        [
            .. Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _)),
        ];
    }

    /// <summary>
    /// Asserts that nothing but a stated problem is thrown, and that the texts reach both a value
    /// and these refusals.
    /// </summary>
    private static void AssertOutcomes(Gen<string> generator, int count, params string[] codes)
    {
        var texts = Draw(generator, count);
        List<Exception?> outcomes = [];
        var thread = new Thread(
            () =>
                outcomes = texts.ConvertAll<Exception?>(text =>
                    Record.Exception(() => Evaluate(text))
                ),
            StackBytes
        );
        thread.Start();
        thread.Join();

        Assert.All(texts.Zip(outcomes), pair =>
            Assert.True(pair.Second is null or ProblemException, $"{pair.First}: {pair.Second}")
        );
        Assert.Contains(null, outcomes);
        Assert.Empty(
            codes.Except(outcomes.OfType<ProblemException>().Select(problem => problem.Code))
        );
    }

    private static double[] Evaluate(string text)
    {
        var results = new Lanes[1];
        new Formula(text, name => name is "x" or "y" ? new Variable(name) : null).Evaluate(
            variable => [Vector512.Create(variable.Name == "x" ? Xs : Ys)],
            0,
            results
        );
        return results.Scalars().ToArray();
    }
}
