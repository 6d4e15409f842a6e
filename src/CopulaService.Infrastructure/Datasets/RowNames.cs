namespace CopulaService.Infrastructure.Datasets;

internal static class RowNames
{
    private const int Most = 5;

    /// <summary>"row 7", "rows 7, 9" or "rows 2, 3, 4, 5, 6 and 120 more".</summary>
    public static string Of(IEnumerable<int> numbers, int count) =>
        $"{(count == 1 ? "row" : "rows")} {string.Join(", ", numbers.Take(Most))}"
        + (count > Most ? $" and {count - Most} more" : "");
}
