using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// Settles each column's decimal mark and checks its currency, once every cell has been seen.
/// </summary>
internal sealed class NumberConventions(
    ColumnStatistics[] columns,
    string? delimiter,
    List<Warning> warnings
)
{
    private readonly bool _showsPoint = columns.Any(column =>
        column.IsMostlyNumbers && column.Evidence.NeedsPoint is not null
    );
    private readonly bool _showsComma = columns.Any(column =>
        column.IsMostlyNumbers && column.Evidence.NeedsComma is not null
    );

    private DecimalMark? Shown =>
        _showsPoint == _showsComma ? null
        : _showsPoint ? DecimalMark.Point
        : DecimalMark.Comma;

    /// <summary>
    /// Each column's mark. A column of text is never refused, and has no mark if its numbers are in
    /// doubt.
    /// </summary>
    public DecimalMark?[] Settle(DecimalMark? stated)
    {
        CheckCurrencies();
        return Array.ConvertAll(columns, column => stated ?? MarkOf(column));
    }

    private static DecimalMark? Doubt(ColumnStatistics column, string found) =>
        column.IsMostlyNumbers
            ? throw ProblemException.Impossible(
                "ambiguous-number",
                "decimal",
                $"The column '{column.Name}' holds {found}. Upload with decimal=point or "
                    + "decimal=comma to say which is the decimal mark."
            )
            : null;

    private DecimalMark? MarkOf(ColumnStatistics column)
    {
        var seen = column.Evidence;
        if (seen.NeedsComma is not null)
        {
            return (seen.NeedsPoint ?? seen.Typed) is { } other
                ? Doubt(column, $"both {other} and {seen.NeedsComma}")
                : DecimalMark.Comma;
        }

        if (seen.NeedsPoint is not null)
        {
            return DecimalMark.Point;
        }

        if ((seen.DoubtfulComma ?? seen.DoubtfulPoint) is not { } doubtful)
        {
            return seen.Typed is null ? Shown ?? DecimalMark.Point : DecimalMark.Point;
        }

        var mark = LikelyMark(seen);
        var makesFractions =
            (mark == DecimalMark.Point ? seen.DoubtfulPoint : seen.DoubtfulComma) is not null;
        if (mark is null || (makesFractions && seen.SuggestsThousands && column.IsMostlyNumbers))
        {
            return Doubt(column, $"{doubtful}, which could be thousands or a fraction");
        }

        if (column.IsMostlyNumbers)
        {
            var name = mark == DecimalMark.Point ? "point" : "comma";
            var reason = Shown is null ? "though it could mark thousands" : "as other columns have";
            warnings.Add(
                new(
                    "decimal-assumed",
                    $"The column '{column.Name}' holds {doubtful}, which is read with a decimal "
                        + $"{name}, {reason}. The option decimal overrules this."
                )
            );
        }

        return mark;
    }

    /// <summary>The mark of a column whose own cells could be read either way, or null.</summary>
    private DecimalMark? LikelyMark(NumberEvidence seen)
    {
        // 1.234 is how most programs write a fraction, unless something suggests decimal commas.
        if (
            seen.DoubtfulComma is null
            && !_showsComma
            && (_showsPoint || delimiter is null or "," or " ")
        )
        {
            return DecimalMark.Point;
        }

        // The other columns decide only if they agree with each other, and with the delimiter that
        // goes with their mark.
        return
            (Shown, delimiter)
                is
                    (DecimalMark.Point, ",")
                    or
                    (DecimalMark.Comma, ";")
                    or
                    (_, "\t" or "|" or " ")
            ? Shown
            : null;
    }

    private void CheckCurrencies()
    {
        var amounts = columns
            .Where(column => column.IsMostlyNumbers && column.Evidence.Currency is not null)
            .ToList();
        if (amounts.Find(column => column.Evidence.OtherCurrency is not null) is { } mixed)
        {
            throw ProblemException.Impossible(
                "mixed-currencies",
                null,
                $"The column '{mixed.Name}' holds amounts in {mixed.Evidence.Currency}, and also "
                    + $"{mixed.Evidence.OtherCurrency}. "
                    + "Convert them to one currency."
            );
        }

        if (
            amounts.DistinctBy(column => column.Evidence.Currency).ToList()
            is [var first, var second, ..]
        )
        {
            warnings.Add(
                new(
                    "mixed-currencies",
                    $"The column '{first.Name}' is in {first.Evidence.Currency} and "
                        + $"'{second.Name}' is in {second.Evidence.Currency}. "
                        + "Nothing is converted."
                )
            );
        }
    }
}
