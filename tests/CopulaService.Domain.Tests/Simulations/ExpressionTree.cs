using CsCheck;

namespace CopulaService.Domain.Tests.Simulations;

/// <summary>
/// A formula as a tree, which prints and evaluates itself by the documented rules and without the
/// parser.
/// </summary>
/// <param name="Symbol">A number, a variable, an operator or a function.</param>
internal sealed record ExpressionTree(string Symbol, params ExpressionTree[] Operands)
{
    private static readonly string[] Comparisons = ["<", "<=", ">", ">=", "==", "!="];

    private static readonly Dictionary<string, double> Numbers = new()
    {
        ["0"] = 0,
        ["1"] = 1,
        ["2."] = 2,
        ["3"] = 3,
        [".5"] = 0.5,
        ["0.1"] = 0.1,
        ["1E+1"] = 10,
        ["25e-1"] = 2.5,
        ["1e308"] = 1e308,
    };

    private enum Binding
    {
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    private Binding Binds =>
        (Symbol, Operands.Length) switch
        {
            ("+" or "-", 1) => Binding.Sign,
            ("+" or "-", _) => Binding.Sum,
            ("*" or "/", _) => Binding.Product,
            ("^" or "**", _) => Binding.Power,
            _ => Comparisons.Contains(Symbol) ? Binding.Comparison : Binding.Atom,
        };

    public static Gen<ExpressionTree> UpToDepth(int depth)
    {
        var leaf = Gen.OneOf<string>([.. Numbers.Keys, "x", "x", "x", "y", "y", "y"])
            .Select(symbol => new ExpressionTree(symbol));
        if (depth == 0)
        {
            return leaf;
        }

        var operand = UpToDepth(depth - 1);
        return Gen.Frequency(
            (3, leaf),
            (8, Node(2, 2, "+", "-", "*", "/", "^", "**")),
            (2, Node(2, 2, Comparisons)),
            (3, Node(1, 1, "-", "-", "+", "exp", "log")),
            (1, Node(2, 4, "min", "max")),
            (1, Node(3, 3, "if"))
        );

        Gen<ExpressionTree> Node(int fewest, int most, params string[] symbols) =>
            Gen.Select(Gen.OneOf(symbols), operand.Array[fewest, most], (symbol, operands) =>
                new ExpressionTree(symbol, operands)
            );
    }

    /// <summary>The text, with only the brackets that precedence requires.</summary>
    public string Print(string space)
    {
        return Binds switch
        {
            Binding.Atom when Operands.Length == 0 => Symbol,
            Binding.Atom =>
                $"{Symbol}{space}({string.Join($",{space}", Operands.Select(operand => operand.Print(space)))}{space})",
            Binding.Sign => $"{Symbol}{space}{Operand(0, Binding.Sign)}",
            Binding.Power => Infix(Binding.Atom, Binding.Sign),
            Binding.Comparison => Infix(Binding.Sum, Binding.Sum),
            _ => Infix(Binds, Binds + 1),
        };

        string Infix(Binding left, Binding right) =>
            $"{Operand(0, left)}{space}{Symbol}{space}{Operand(1, right)}";

        string Operand(int index, Binding loosest) =>
            Operands[index].Binds >= loosest
                ? Operands[index].Print(space)
                : $"({space}{Operands[index].Print(space)})";
    }

    public double Evaluate(double x, double y) =>
        (Symbol, Array.ConvertAll(Operands, operand => operand.Evaluate(x, y))) switch
        {
            ("x", _) => x,
            ("y", _) => y,
            (_, []) => Numbers[Symbol],
            ("if", [var condition, var then, var otherwise]) => double.IsNaN(condition) ? condition
            : condition != 0 ? then
            : otherwise,
            (_, var values) when values.Any(double.IsNaN) => double.NaN,
            ("min", var values) => values.Aggregate(Math.Min),
            ("max", var values) => values.Aggregate(Math.Max),
            ("+", [var a]) => a,
            ("-", [var a]) => -a,

            // Math.Exp and Math.Log differ from these in the last bit, which a comparison would
            // magnify. Their own tests check them.
            ("exp", [var a]) => Exp(Splat(a))[0],
            ("log", [var a]) => Log(Splat(a))[0],
            ("+", [var a, var b]) => a + b,
            ("-", [var a, var b]) => a - b,
            ("*", [var a, var b]) => a * b,
            ("/", [var a, var b]) => a / b,
            ("^" or "**", [var a, var b]) => Math.Pow(a, b),
            ("<", [var a, var b]) => a < b ? 1 : 0,
            ("<=", [var a, var b]) => a <= b ? 1 : 0,
            (">", [var a, var b]) => a > b ? 1 : 0,
            (">=", [var a, var b]) => a >= b ? 1 : 0,
            ("==", [var a, var b]) => a == b ? 1 : 0,
            ("!=", [var a, var b]) => a != b ? 1 : 0,
            _ => throw new InvalidOperationException($"No rule for {Symbol}."),
        };
}
