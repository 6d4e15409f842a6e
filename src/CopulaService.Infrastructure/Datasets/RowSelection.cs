using System.Diagnostics.CodeAnalysis;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>What to do with a cell that a fit cannot use.</summary>
internal enum CellRule
{
    /// <summary>Stop, and name the column and rows.</summary>
    Refuse,

    /// <summary>Count it as 0.</summary>
    Zero,

    /// <summary>Leave out its row.</summary>
    Drop,

    /// <summary>
    /// Take it to say nothing about its peril, and keep the rest of its row. Only a vine's fit and
    /// score can.
    /// </summary>
    Unobserved,
}

/// <summary>
/// Reads the columns of one request, refusing or setting aside the rows that cannot be used, and
/// saying which.
/// </summary>
/// <param name="missing">
/// Null if the request offers no such rule, as for <paramref name="negative"/>.
/// </param>
internal sealed class RowSelection(
    StoredTable table,
    CellRule? missing,
    CellRule? negative,
    CancellationToken cancellation
)
{
    private const int LongestLabel = 200;

    private readonly bool[] _dropped = new bool[table.Rows];

    /// <summary>
    /// Whether errors offer the rule <c>unobserved</c>, which gives an amount as NaN.
    /// </summary>
    public bool OffersUnobserved { get; init; }

    public List<Warning> Warnings { get; } = [.. table.Dataset.Warnings];

    private string FillingAdvice =>
        missing is null ? "Fill them in." : "Fill them in, or set missing to \"drop\".";

    /// <summary>
    /// Refuses the rule <c>unobserved</c>, for a request that needs every cell of a row.
    /// </summary>
    public static CellRule WholeRows(CellRule rule, string field) =>
        rule != CellRule.Unobserved
            ? rule
            : throw ProblemException.Impossible(
                "out-of-range",
                field,
                "Only a vine's fit or score can leave a cell unobserved. "
                    + "Here, \"drop\" leaves out its row."
            );

    /// <summary>A column of amounts, with the rules applied.</summary>
    /// <param name="covered">
    /// 0 in each row that had no cover. Its amount must be empty or 0, and is given as NaN.
    /// </param>
    public async Task<double[]> AmountsAsync(string column, string field, double[]? covered = null)
    {
        var rules = OffersUnobserved
            ? "\"zero\", \"drop\" or \"unobserved\""
            : "\"zero\" or \"drop\"";
        var values = await table.NumbersAsync(column, field, cancellation);
        var uncovered = covered is null ? [] : RowsWhere(covered, flag => flag == 0);
        Refuse(
            uncovered.FindAll(row => Math.Abs(values[row]) > 0),
            "impossible-row",
            field,
            $"'{column}' cannot have a loss where it is not covered"
        );
        uncovered.ForEach(row => values[row] = 0);
        Apply(
            missing ?? default,
            values,
            RowsWhere(values, double.IsNaN),
            new("missing", column, field),
            $"Set missing to {rules}."
        );
        Apply(
            negative ?? default,
            values,
            RowsWhere(values, value => value < 0),
            new("negative", column, field),
            $"Set negative to {rules}."
        );
        uncovered.ForEach(row => values[row] = double.NaN);
        return values;
    }

    /// <summary>A column that says yes with 1, and no with 0.</summary>
    public async Task<double[]> FlagsAsync(string column, string field)
    {
        var values = await BoundedAsync(column, field, Bounds.Finite);
        Refuse(
            RowsWhere(values, value => value is not (0 or 1)),
            "out-of-range",
            field,
            $"The column '{column}' must hold 0 or 1"
        );
        return values;
    }

    /// <summary>
    /// A column of the numbers of claims in these amounts. Beside an amount that is 0 or was not
    /// observed, an empty cell is 0.
    /// </summary>
    public async Task<double[]> CountsAsync(
        string column,
        string field,
        Bounds bounds,
        double[] amounts
    )
    {
        var paid = Array.ConvertAll(amounts, amount => amount > 0 ? amount : double.NaN);
        var values = await BoundedAsync(column, field, bounds, paid);
        RowsWhere(values, double.IsNaN).ForEach(row => values[row] = 0);
        Refuse(
            RowsWhere(values, value => !double.IsInteger(value)),
            "out-of-range",
            field,
            $"The column '{column}' must hold whole numbers"
        );
        return values;
    }

    /// <summary>A column of deductibles or of limits.</summary>
    /// <param name="none">Stands for an empty cell, and for any cell of a row that needs
    /// none.</param>
    public async Task<double[]> TermsAsync(
        string column,
        string field,
        Bounds bounds,
        double none,
        Func<int, bool> isNeeded
    )
    {
        var values = await table.NumbersAsync(column, field, cancellation);
        Refuse(
            RowsWhere(row => IsGiven(row) && !bounds.Contains(values[row])),
            "out-of-range",
            field,
            $"The column '{column}' must hold numbers {bounds}, or be empty"
        );
        return [.. values.Select((value, row) => IsGiven(row) ? value : none)];

        bool IsGiven(int row) => !double.IsNaN(values[row]) && isNeeded(row);
    }

    /// <summary>
    /// A column of exposures. Rows with none carry no information, and are left out.
    /// </summary>
    public async Task<double[]> ExposuresAsync(string column, string field)
    {
        var values = await BoundedAsync(column, field, Bounds.NonNegative);
        if (RowsWhere(values, value => value == 0) is { Count: > 0 } rows)
        {
            Drop(rows);
            Warnings.Add(
                new(
                    "zero-exposure",
                    $"Rows with zero exposure are left out: {rows.Count} of them "
                        + $"({table.NameRows(rows)})."
                )
            );
        }

        return values;
    }

    /// <summary>
    /// A column for which no value can stand in, so that a missing cell is refused unless its row
    /// may be dropped.
    /// </summary>
    /// <param name="amounts">
    /// Losses that the column predicts. Where one was not observed, its cell may be empty.
    /// </param>
    public async Task<double[]> BoundedAsync(
        string column,
        string field,
        Bounds bounds,
        double[]? amounts = null
    )
    {
        var values = await table.NumbersAsync(column, field, cancellation);
        Apply(
            missing == CellRule.Drop ? CellRule.Drop : CellRule.Refuse,
            values,
            RowsWhere(row => double.IsNaN(values[row]) && !double.IsNaN(amounts?[row] ?? 0)),
            new("missing", column, field),
            FillingAdvice
        );
        Refuse(
            RowsWhere(values, value => !double.IsNaN(value) && !bounds.Contains(value)),
            "out-of-range",
            field,
            $"The column '{column}' must hold numbers {bounds}"
        );
        return values;
    }

    /// <summary>
    /// A column of names, as the file spells them. An empty cell is refused unless its row may be
    /// dropped.
    /// </summary>
    public async Task<string[]> LabelsAsync(string column, string field)
    {
        var texts = await table.TextAsync(column, field, cancellation);
        Apply(
            missing == CellRule.Drop ? CellRule.Drop : CellRule.Refuse,
            new double[texts.Length],
            RowsWhere(row => string.IsNullOrWhiteSpace(texts[row])),
            new("missing", column, field),
            FillingAdvice
        );
        Refuse(
            RowsWhere(row => texts[row]!.Length > LongestLabel),
            "out-of-range",
            field,
            $"The column '{column}' must hold names of at most {LongestLabel} characters"
        );
        return Array.ConvertAll(texts, text => text?.Trim() ?? "");
    }

    /// <summary>The rows still in use that meet a test.</summary>
    public List<int> RowsWhere(Func<int, bool> test) =>
        [.. Enumerable.Range(0, _dropped.Length).Where(row => !_dropped[row] && test(row))];

    public void Drop(List<int> rows) => rows.ForEach(row => _dropped[row] = true);

    /// <summary>
    /// Refuses these rows, if there are any, for breaking the rule that the text states.
    /// </summary>
    public void Refuse(List<int> rows, string code, string field, string rule)
    {
        if (rows.Count > 0)
        {
            throw ProblemException.Impossible(
                code,
                field,
                $"{rule}. Correct {table.NameRows(rows)}."
            );
        }
    }

    /// <summary>The values of the rows in use. Call it once every column has been read.</summary>
    [return: NotNullIfNotNull(nameof(values))]
    public T[]? Kept<T>(T[]? values) =>
        values is not null && _dropped.Contains(true)
            ? [.. values.Where((_, row) => !_dropped[row])]
            : values;

    private List<int> RowsWhere(double[] values, Func<double, bool> test) =>
        RowsWhere(row => test(values[row]));

    private void Apply(CellRule rule, double[] values, List<int> rows, Fault fault, string advice)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var found = $"The column '{fault.Column}' is {fault.Kind} in {table.NameRows(rows)}.";
        if (rule == CellRule.Refuse)
        {
            throw ProblemException.Impossible(
                $"{fault.Kind}-values",
                fault.Field,
                $"{found} {advice}"
            );
        }

        foreach (var row in rows)
        {
            (values[row], _dropped[row]) = (
                rule == CellRule.Unobserved ? double.NaN : 0,
                rule == CellRule.Drop
            );
        }

        var outcome = rule switch
        {
            CellRule.Drop => "Those rows are left out.",
            CellRule.Unobserved => "Those count as not observed, and the rest of each row is used.",
            _ => "Those count as 0.",
        };
        Warnings.Add(new($"{fault.Kind}-values", $"{found} {outcome}"));
    }

    private sealed record Fault(string Kind, string Column, string Field);
}
