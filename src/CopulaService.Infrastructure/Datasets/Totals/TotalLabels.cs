using System.Buffers;

namespace CopulaService.Infrastructure.Datasets.Totals;

internal enum TotalLabel : byte
{
    None,

    /// <summary>Such as "Total loss", which may be a kind of claim.</summary>
    Possible,

    /// <summary>Such as "Total", or Excel's "North Total", but to the right of a key.</summary>
    Plain,

    /// <summary>The same, with no key or number before it.</summary>
    Leading,
}

/// <summary>
/// Words that label a total. Arithmetic is what finds totals, in any language. These words add
/// weight to it, and catch a total that has gone stale and no longer adds up.
/// </summary>
internal static class TotalLabels
{
    private static readonly string[] Words =
    [
        "total",
        "totals",
        "subtotal",
        "sub-total",
        "sum",
        "summe",
        "gesamt",
        "totaal",
        "totale",
    ];

    private static readonly SearchValues<string> AnyWord = SearchValues.Create(
        Words,
        StringComparison.OrdinalIgnoreCase
    );

    public static TotalLabel Of(ReadOnlySpan<char> cell, bool leadsRow)
    {
        if (!cell.ContainsAny(AnyWord))
        {
            return TotalLabel.None;
        }

        var label = cell.TrimEnd(":. ").ToString();
        if (
            Words.Contains(label, StringComparer.OrdinalIgnoreCase)
            || label.EndsWith(" total", StringComparison.OrdinalIgnoreCase)
        )
        {
            return leadsRow ? TotalLabel.Leading : TotalLabel.Plain;
        }

        return label.Contains("total", StringComparison.OrdinalIgnoreCase)
            ? TotalLabel.Possible
            : TotalLabel.None;
    }
}
