namespace CopulaService.Domain.Simulations.Formulas;

/// <summary>
/// A formula whose names and functions have been checked, ready to run over columns of simulations.
/// </summary>
internal sealed class Formula
{
    private readonly List<Instruction> _code = [];

    /// <param name="find">Looks up a variable by name, and returns null if there is none.</param>
    public Formula(string text, Func<string, Variable?> find)
    {
        foreach (var instruction in FormulaParser.Parse(text))
        {
            _code.Add(
                instruction switch
                {
                    Name name => new Load(
                        find(name.Text)
                            ?? throw ProblemException.Impossible(
                                "unknown-variable",
                                null,
                                $"At position {name.Position}, '{name.Text}' is not defined by an "
                                    + "earlier step."
                            )
                    ),
                    Call { Function: Variable.CountView or Variable.LargestView } view => TakeView(
                        view
                    ),
                    Call call => new Apply(OperationOf(call), call.Arguments),
                    _ => instruction,
                }
            );
        }
    }

    public IEnumerable<Variable> Inputs => _code.OfType<Load>().Select(load => load.Variable);

    public int Length => _code.Count;

    public void Evaluate(Func<Variable, Lanes[]> valuesOf, int first, Span<Lanes> results)
    {
        var columns = _code.ConvertAll(instruction =>
            instruction is Load load ? valuesOf(load.Variable) : null
        );
        var stack = new Lanes[_code.Count];
        for (var vector = 0; vector < results.Length; vector++)
        {
            var depth = 0;
            for (var i = 0; i < _code.Count; i++)
            {
                if (_code[i] is Apply apply)
                {
                    depth -= apply.Arguments;
                    stack[depth] = apply.Operation.Apply(stack.AsSpan(depth, apply.Arguments));
                }
                else
                {
                    stack[depth] = columns[i]?[first + vector] ?? Splat(((Constant)_code[i]).Value);
                }

                depth++;
            }

            results[vector] = stack[0];
        }
    }

    private static Operation OperationOf(Call call) =>
        Operation.ByName.GetValueOrDefault(call.Function) switch
        {
            null => throw ProblemException.Impossible(
                "unknown-function",
                null,
                $"At position {call.Position}, '{call.Function}' is not one of min, max, if, exp, "
                    + "log, count and largest."
            ),
            var operation
                when call.Arguments >= operation.FewestArguments
                    && call.Arguments <= operation.MostArguments => operation,
            var operation => throw ProblemException.Impossible(
                "syntax-error",
                null,
                $"At position {call.Position}, {call.Function} has {call.Arguments} arguments, and "
                    + "takes "
                    + $"{operation.FewestArguments}"
                    + (operation.MostArguments > operation.FewestArguments ? " or more." : ".")
            ),
        };

    // count(x) and largest(x) read another column of the compound variable, in place of its total.
    private Load TakeView(Call call)
    {
        if (
            call.Arguments != 1
            || _code[^1] is not Load load
            || load.Variable.Views.GetValueOrDefault(call.Function) is not { } view
        )
        {
            throw ProblemException.Impossible(
                "not-compound",
                null,
                $"At position {call.Position}, {call.Function} takes the name of one compound "
                    + "variable or period loss table."
            );
        }

        _code.RemoveAt(_code.Count - 1);
        return new(view);
    }

    private sealed record Load(Variable Variable) : Instruction;

    private sealed record Apply(Operation Operation, int Arguments) : Instruction;
}
