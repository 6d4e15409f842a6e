using System.Text.RegularExpressions;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// The line of dashes that a database client prints under its header. Each run of dashes is a
/// column.
/// </summary>
/// <param name="Gaps">The positions of the marks between the runs.</param>
/// <param name="Separator">What the rows have at those positions.</param>
/// <param name="IsBoxed">Whether each row also starts and ends with a separator.</param>
internal sealed partial record Rule(int[] Gaps, char Separator, bool IsBoxed)
{
    public static Rule? Parse(string line)
    {
        line = line.TrimEnd();
        if (
            !Shape().IsMatch(line)
            || !(
                line.Contains("---", StringComparison.Ordinal)
                || line.Contains("───", StringComparison.Ordinal)
            )
        )
        {
            return null;
        }

        int[] gaps =
        [
            .. Enumerable.Range(0, line.Length).Where(index => line[index] is not ('-' or '─')),
        ];
        var separator =
            gaps.Length == 0
                ? ' '
                : line[gaps[0]] switch
                {
                    '+' => '|',
                    > '\u2500' => '│',
                    var mark => mark,
                };
        return new(gaps, separator, IsBoxed: gaps is [0, ..]);
    }

    /// <summary>Whether the line has a separator under each gap, as far as it goes.</summary>
    public bool Aligns(string line) =>
        Array.TrueForAll(Gaps, gap =>
            gap < line.Length ? line[gap] == Separator : Separator == ' '
        );

    /// <summary>Cuts at the gaps, so that a cell may hold the separator.</summary>
    public string[] Cut(string line) =>
        Unboxed([
            .. Gaps.Prepend(-1)
                .Zip(Gaps.Append(line.Length), (before, end) =>
                    line[
                        Math.Min(before + 1, Math.Min(end, line.Length))..Math.Min(end, line.Length)
                    ]
                ),
        ]);

    public string[] Split(string line) => Unboxed(line.Split(Separator));

    [GeneratedRegex(@"\A[+|├┌└]?[-─]+([ +|,;\t┼┬┴][-─]+)*[+|┤┐┘]?\z", RegexOptions.NonBacktracking)]
    private static partial Regex Shape();

    private string[] Unboxed(string[] cells) => IsBoxed && cells.Length > 2 ? cells[1..^1] : cells;
}
