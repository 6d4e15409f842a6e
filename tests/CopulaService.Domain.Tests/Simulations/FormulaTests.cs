using CopulaService.Domain.Numerics;
using CopulaService.Domain.Simulations;

namespace CopulaService.Domain.Tests.Simulations;

public class FormulaTests
{
    [Theory]
    [InlineData("1 + 2 * x - 8 / 4 / 2", 6)]
    [InlineData(" -x ^ 2 ", -9)]
    [InlineData("2 ^ x ** 2", 512)]
    [InlineData("2^-1 - -(x)", 3.5)]
    [InlineData("(-2)^x*.5e1+1.", -39)]
    [InlineData("min(5, x, 4) + max(1E+1, x)", 13)]
    [InlineData("(x < 3) + 2*(x <= 3) + 4*(x > 2) + 8*(x >= 4) + 16*(x == 3) + 32*(x != 3)", 22)]
    [InlineData("if(x - 3 > 0, log(x - 3), exp(log(7)))", 7)]
    public void Formulas_follow_the_usual_rules(string text, double expected) =>
        Near.Absolute(expected, Evaluate(text), 1e-14);

    [Theory]
    [InlineData("x +", "syntax-error", "position 4")]
    [InlineData("x + * 2", "syntax-error", "position 5")]
    [InlineData("(x", "syntax-error", "position 3")]
    [InlineData("2 x", "syntax-error", "position 3")]
    [InlineData("1 < x < 5", "syntax-error", "position 7")]
    [InlineData("x.GetType()", "syntax-error", "position 2")]
    [InlineData("", "syntax-error", "position 1")]
    [InlineData("1 + if(x, 1)", "syntax-error", "position 5")]
    [InlineData("x + y", "unknown-variable", "position 5")]
    [InlineData("result", "unknown-variable", "'result'")]
    [InlineData("sin(x)", "unknown-function", "'sin'")]
    [InlineData("largest(x)", "not-compound", "largest")]
    [InlineData("1 / (x - 3)", "not-finite", "1 of 2 simulations")]
    [InlineData("max(log(-x), 0)", "not-finite", "'result'")]
    [InlineData("if(log(-x) > 0, 1, 2)", "not-finite", "2 of 2")]
    public void A_fault_is_named_with_its_place(string text, string code, string mention)
    {
        var problem = Assert.Throws<ProblemException>(() => Evaluate(text));
        Assert.Equal(code, problem.Code);
        Assert.Contains(mention, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_longest_and_deepest_formulas_run_and_one_step_more_is_refused()
    {
        Assert.Equal(6000, Evaluate(string.Join('+', Enumerable.Repeat("x", 2000))));
        Assert.Equal(1, Evaluate(string.Join('^', Enumerable.Repeat("1", 2000))));
        Assert.Equal(-3, Evaluate(new string('-', 3999) + "x"));
        Assert.Equal(3, Evaluate(new string('(', 32) + "x" + new string(')', 32)));
        AssertProblem("limit-exceeded", "formula", () =>
            Evaluate(new string('(', 33) + "x" + new string(')', 33))
        );
        AssertProblem("limit-exceeded", "formula", () => Evaluate(new string('-', 4000) + "x"));
    }

    private static double Evaluate(string text)
    {
        var plan = new SimulationPlan(2);
        plan.AddValues("x", 2, () => [3, 4], "values");
        plan.AddFormula("result", text);
        return plan.Run(0, new Work(1)).Values(plan.Variables[1])[0];
    }
}
