using System.Globalization;
using Pidgin;
using static Pidgin.Parser;
using Code = System.Collections.Generic.List<CopulaService.Domain.Simulations.Formulas.Instruction>;

namespace CopulaService.Domain.Simulations.Formulas;

/// <summary>
/// Turns a formula's text into postfix instructions. The parser recurses only at brackets, and
/// their depth is checked first, so no formula can overflow the stack.
/// </summary>
internal static class FormulaParser
{
    public const int LongestFormula = 4000;
    public const int DeepestBrackets = 32;

    private static readonly Parser<char, Code> Formula = Build();

    public static bool IsName(string text) =>
        text.Length is > 0 and <= 100 && !char.IsAsciiDigit(text[0]) && text.All(IsNameCharacter);

    public static Code Parse(string text)
    {
        if (text.Length > LongestFormula)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                null,
                $"A formula has at most {LongestFormula} characters. Split it into steps."
            );
        }

        var depth = 0;
        if (
            text.Any(character =>
                (
                    depth +=
                        character == '(' ? 1
                        : character == ')' ? -1
                        : 0
                ) > DeepestBrackets
            )
        )
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                null,
                $"Brackets nest at most {DeepestBrackets} deep. Split the formula into steps."
            );
        }

        var result = Formula.Parse(text);
        if (result.Success)
        {
            return result.Value;
        }

        var offset = (int)result.Error!.ErrorOffset;
        var found =
            offset < text.Length
                ? $"'{(char.IsSurrogate(text[offset]) ? '?' : text[offset])}' is not expected"
                : "the formula ends too soon";
        throw ProblemException.Impossible(
            "syntax-error",
            null,
            $"At position {offset + 1}, {found}."
        );
    }

    private static bool IsNameCharacter(char character) =>
        char.IsLetter(character) || char.IsAsciiDigit(character) || character == '_';

    private static Parser<char, string> Symbol(params string[] spellings) =>
        OneOf(spellings.Select(spelling => Try(String(spelling)))).Before(SkipWhitespaces);

    private static Parser<char, Code> Build()
    {
        Parser<char, Code>? expression = null;
        var nested = Rec(() => expression!);
        var digits = Parser<char>.Token(char.IsAsciiDigit).SkipAtLeastOnce();
        var mantissa = digits
            .Then(Char('.').Then(digits.Optional()).Optional())
            .IgnoreResult()
            .Or(Char('.').Then(digits));
        var number = mantissa
            .Then(CIChar('e').Then(OneOf('+', '-').Optional()).Then(digits).Optional())
            .Slice(
                (span, _) =>
                    new Code { new Constant(double.Parse(span, CultureInfo.InvariantCulture)) }
            )
            .Before(SkipWhitespaces);
        var named = Map(
            Code (offset, name, arguments) =>
                arguments.HasValue
                    ?
                    [
                        .. arguments.Value.SelectMany(code => code),
                        new Call(name, arguments.Value.Count(), (int)offset + 1),
                    ]
                    : [new Name(name, (int)offset + 1)],
            Parser<char>.CurrentOffset,
            Parser<char>.Token(IsNameCharacter).AtLeastOnceString().Before(SkipWhitespaces),
            nested.SeparatedAtLeastOnce(Symbol(",")).Between(Symbol("("), Symbol(")")).Optional()
        );
        var atom = OneOf(number, named, nested.Between(Symbol("("), Symbol(")")));
        var signed = Map(
            (signs, code) => (IsNegative: signs.Count(sign => sign == "-") % 2 == 1, Code: code),
            Symbol("-", "+").Many(),
            atom
        );
        var power = signed
            .SeparatedAtLeastOnce(Symbol("^", "**"))
            .Select(terms => Powers([.. terms]));
        var sum = Chain(Chain(power, Symbol("*", "/")), Symbol("+", "-"));

        // a < b < c would compare a truth with c, so a second comparison is an error.
        expression = Map(
            Code (left, right) => right.HasValue ? [.. left, .. right.Value] : left,
            sum,
            Operand(Symbol("<=", ">=", "==", "!=", "<", ">"), sum).Optional()
        );
        return SkipWhitespaces.Then(expression).Before(Parser<char>.End);
    }

    private static Parser<char, Code> Operand(
        Parser<char, string> symbol,
        Parser<char, Code> operand
    ) => Map(Code (name, code) => [.. code, new Call(name, 2)], symbol, operand);

    private static Parser<char, Code> Chain(
        Parser<char, Code> operand,
        Parser<char, string> symbol
    ) =>
        Map(
            Code (first, rest) => [.. first, .. rest.SelectMany(code => code)],
            operand,
            Operand(symbol, operand).Many()
        );

    // Powers group from the right, and bind more tightly than a sign: −2^−2^3 is −(2^(−(2^3))).
    private static Code Powers(List<(bool IsNegative, Code Code)> terms)
    {
        Code code = [.. terms.SelectMany(term => term.Code)];
        for (var i = terms.Count - 1; i >= 0; i--)
        {
            code.AddRange(i < terms.Count - 1 ? [new Call("^", 2)] : []);
            code.AddRange(terms[i].IsNegative ? [new Call(Operation.Negation, 1)] : []);
        }

        return code;
    }
}
