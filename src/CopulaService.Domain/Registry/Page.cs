using System.Globalization;

namespace CopulaService.Domain.Registry;

/// <summary>One page of a list.</summary>
/// <param name="Items">The entries on this page.</param>
/// <param name="Next">The <c>cursor</c> of the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    public Page<TResult> Select<TResult>(Func<T, TResult> convert) =>
        new([.. Items.Select(convert)], Next);
}

/// <summary>
/// Asks for the entries after a cursor. The cursor is the key of the last entry seen, so adding
/// entries never shifts a page.
/// </summary>
internal sealed class PageRequest(int limit = PageRequest.DefaultLimit, string? cursor = null)
{
    public const int DefaultLimit = 100;
    public const int MaxLimit = 1000;

    public int Limit { get; } =
        limit is >= 1 and <= MaxLimit
            ? limit
            : throw ProblemException.Malformed(
                "invalid-query",
                "limit",
                $"{limit} is out of range. Give a whole number from 1 to {MaxLimit}."
            );

    public long AfterNumber() =>
        long.TryParse(
            cursor ?? "0",
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : throw InvalidCursor();

    public string AfterName() =>
        cursor is null || Names.IsValid(cursor) ? cursor ?? "" : throw InvalidCursor();

    /// <summary>
    /// Makes the page from up to <see cref="Limit"/> + 1 rows. The extra one shows that more
    /// follow.
    /// </summary>
    public Page<T> Cut<T>(IReadOnlyList<T> rows, Func<T, object> key) =>
        new(
            [.. rows.Take(Limit)],
            rows.Count > Limit
                ? Convert.ToString(key(rows[Limit - 1]), CultureInfo.InvariantCulture)
                : null
        );

    private static ProblemException InvalidCursor() =>
        ProblemException.Malformed(
            "invalid-query",
            "cursor",
            "This is not a cursor of this list. Pass the 'next' of the previous page."
        );
}
