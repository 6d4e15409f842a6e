using System.Globalization;
using System.Text.RegularExpressions;
using CopulaService.Domain;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>Reads each row's year and region.</summary>
internal sealed partial class YearColumns(StoredTable table, string year, string? region)
{
    private const int MostDigits = 20;

    private static readonly Bounds Years = new(-1e9, 1e9);

    /// <summary>Checks that the columns exist. Null if the request names no year.</summary>
    public static YearColumns? Of(StoredTable table, ILossRequest request)
    {
        table.RequireColumn(request.Year, "year");
        table.RequireColumn(request.Region, "region");
        return request.Year is not null ? new(table, request.Year, request.Region)
            : request.Region is null ? null
            : throw ProblemException.Missing("year");
    }

    /// <summary>
    /// Reads the columns. Call the result once every column has been read, since any may drop rows.
    /// </summary>
    public async Task<Func<YearsAndRegions>> ReadAsync(RowSelection rows)
    {
        var regions = region is null ? null : await rows.LabelsAsync(region, "region");
        if (table.Column(year, "year").Type == ColumnType.Text)
        {
            var texts = await rows.LabelsAsync(year, "year");
            return () =>
            {
                var labels = LabelsOf(rows.Kept(texts));
                return new(labels, [.. labels.Names.Select((_, i) => (double)i)], Regions())
                {
                    IsOrderAssumed = true,
                };
            };
        }

        var numbers = await rows.BoundedAsync(year, "year", Years);
        rows.Refuse(
            rows.RowsWhere(row => !double.IsInteger(numbers[row])),
            "out-of-range",
            "year",
            $"The column '{year}' must hold whole numbers, or text"
        );
        return () =>
        {
            var kept = rows.Kept(numbers);
            double[] times = [.. kept.Distinct().Order()];
            var labels = new RowLabels(
                Array.ConvertAll(times, time =>
                    ((long)time).ToString(CultureInfo.InvariantCulture)
                ),
                Array.ConvertAll(kept, time => Array.BinarySearch(times, time))
            );
            return new(labels, times, Regions());
        };

        RowLabels? Regions() => regions is null ? null : LabelsOf(rows.Kept(regions));
    }

    // Digits are ordered as numbers, so that Y9 comes before Y10.
    private static RowLabels LabelsOf(string[] texts)
    {
        string[] names =
        [
            .. texts
                .Distinct()
                .OrderBy(
                    name => Digits().Replace(name, digits => digits.Value.PadLeft(MostDigits, '0')),
                    StringComparer.Ordinal
                )
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
        var places = names.Index().ToDictionary(name => name.Item, name => name.Index);
        return new(names, Array.ConvertAll(texts, text => places[text]));
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
