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
}

/// <summary>Reads the columns of one request, refusing or setting aside the rows that cannot be used, and saying which.</summary>
/// <param name="missing">Null if the request offers no such rule, as for <paramref name="negative"/>.</param>
internal sealed class RowSelection(StoredTable table, CellRule? missing, CellRule? negative, CancellationToken cancellation)
{
    private readonly bool[] _dropped = new bool[table.Rows];

    public List<Warning> Warnings { get; } = [.. table.Dataset.Warnings];

    /// <summary>A column of amounts, with the rules applied.</summary>
    public async Task<double[]> AmountsAsync(string column, string field)
    {
        var values = await WithoutMissingAsync(column, field, missing ?? default, "Set missing to \"zero\" or \"drop\".");
        Apply(negative ?? default, values, value => value < 0, new("negative", column, field), "Set negative to \"zero\" or \"drop\".");
        return values;
    }

    /// <summary>A column of exposures. Rows with none carry no information, and are left out.</summary>
    public async Task<double[]> ExposuresAsync(string column, string field)
    {
        var values = await BoundedAsync(column, field, Bounds.NonNegative);
        if (RowsWhere(values, value => value == 0) is { Count: > 0 } rows)
        {
            rows.ForEach(row => _dropped[row] = true);
            Warnings.Add(new("zero-exposure", $"Rows with zero exposure are left out: {rows.Count} of them ({table.NameRows(rows)})."));
        }

        return values;
    }

    /// <summary>A column for which no value can stand in, so that a missing cell is refused unless its row may be dropped.</summary>
    public async Task<double[]> BoundedAsync(string column, string field, Bounds bounds)
    {
        var rule = missing == CellRule.Drop ? CellRule.Drop : CellRule.Refuse;
        var values = await WithoutMissingAsync(
            column, field, rule, missing is null ? "Fill them in." : "Fill them in, or set missing to \"drop\".");
        Refuse(RowsWhere(values, value => !bounds.Contains(value)), "out-of-range",
            field, $"The column '{column}' must hold numbers {bounds}");
        return values;
    }

    /// <summary>The rows still in use that meet a test.</summary>
    public List<int> RowsWhere(Func<int, bool> test) => [.. Enumerable.Range(0, _dropped.Length).Where(row => !_dropped[row] && test(row))];

    /// <summary>Refuses these rows, if there are any, for breaking the rule that the text states.</summary>
    public void Refuse(List<int> rows, string code, string field, string rule)
    {
        if (rows.Count > 0)
        {
            throw ProblemException.Impossible(code, field, $"{rule}. Correct {table.NameRows(rows)}.");
        }
    }

    /// <summary>The values of the rows in use. Call it once every column has been read.</summary>
    [return: NotNullIfNotNull(nameof(values))]
    public double[]? Kept(double[]? values) =>
        values is not null && _dropped.Contains(true) ? [.. values.Where((_, row) => !_dropped[row])] : values;

    private List<int> RowsWhere(double[] values, Func<double, bool> test) => RowsWhere(row => test(values[row]));

    private async Task<double[]> WithoutMissingAsync(string column, string field, CellRule rule, string advice)
    {
        var values = await table.NumbersAsync(column, field, cancellation);
        Apply(rule, values, double.IsNaN, new("missing", column, field), advice);
        return values;
    }

    private void Apply(CellRule rule, double[] values, Func<double, bool> isFaulty, Fault fault, string advice)
    {
        if (RowsWhere(values, isFaulty) is not { Count: > 0 } rows)
        {
            return;
        }

        var found = $"The column '{fault.Column}' is {fault.Kind} in {table.NameRows(rows)}.";
        if (rule == CellRule.Refuse)
        {
            throw ProblemException.Impossible($"{fault.Kind}-values", fault.Field, $"{found} {advice}");
        }

        foreach (var row in rows)
        {
            (values[row], _dropped[row]) = (0, rule == CellRule.Drop);
        }

        Warnings.Add(new($"{fault.Kind}-values", $"{found} {(rule == CellRule.Drop ? "Those rows are left out." : "Those count as 0.")}"));
    }

    private sealed record Fault(string Kind, string Column, string Field);
}
