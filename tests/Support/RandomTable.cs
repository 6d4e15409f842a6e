using System.Globalization;

namespace CopulaService.Tests;

/// <summary>
/// A seeded table of losses that holds no total, in one of many styles: 1 to 6 perils, 5 to 2,000
/// rows, with or without keys, and with amounts that are light, heavy, round, capped or converted.
/// </summary>
internal sealed class RandomTable
{
    private readonly Random _random;

    public RandomTable(int seed, int fewestRows = 5)
    {
        _random = new(seed);
        var rows = (int)(
            fewestRows * Math.Pow(2000.0 / fewestRows, Math.Pow(_random.NextDouble(), 2))
        );
        var (perils, keys, style) = (_random.Next(1, 7), _random.Next(5), _random.Next(9));
        var chance = _random.GetItems([0.05, 0.3, 0.7, 1], 1)[0];
        var missing = _random.Next(5) == 0 ? 0.03 : 0;
        Description =
            $"seed {seed}: {rows} rows, {perils} perils, keys {keys}, style {style}, claim probability {chance}";
        Keys = keys == 0 ? null : [.. Enumerable.Range(0, rows).Select(row => Key(keys, row))];
        Amounts = new double[rows][];
        for (var row = 0; row < rows; row++)
        {
            Amounts[row] = new double[perils];
            for (var peril = 0; peril < perils; peril++)
            {
                Amounts[row][peril] =
                    _random.NextDouble() < missing && Keys is not null ? double.NaN
                    : _random.NextDouble() < chance ? Amount(style)
                    : 0;
            }
        }
    }

    public string Description { get; }

    public string[]? Keys { get; }

    /// <summary>By row, with NaN for a missing cell.</summary>
    public double[][] Amounts { get; }

    public string Header =>
        (Keys is null ? "" : "policy,")
        + string.Join(',', Amounts[0].Select((_, peril) => $"peril{peril}"));

    public string Csv =>
        string.Join('\n', Enumerable.Range(0, Amounts.Length).Select(Line).Prepend(Header));

    public string Line(int row) => Line(Keys?[row], Amounts[row]);

    /// <summary>A line that sums some rows, as a spreadsheet would.</summary>
    public string TotalOf(Range rows, string label) =>
        Line(
            Keys is null ? null : label,
            Amounts[0]
                .Select(
                    (_, peril) =>
                        Math.Round(
                            Amounts[rows]
                                .Where(row => !double.IsNaN(row[peril]))
                                .Sum(row => row[peril]),
                            6
                        )
                )
        );

    private static string Line(string? key, IEnumerable<double> amounts) =>
        (key is null ? "" : $"{key},")
        + string.Join(
            ',',
            amounts.Select(amount =>
                double.IsNaN(amount)
                    ? "NA"
                    : amount.ToString(
                        amount == Math.Round(amount, 2) ? "0.##" : "F6",
                        CultureInfo.InvariantCulture
                    )
            )
        );

    private string Key(int style, int row) =>
        style switch
        {
            1 => $"P{1001 + row}",
            2 => $"{row + 1}",
            3 => $"{_random.GetItems(["Acme", "Brook", "Total Care", "Dale"], 1)[0]} Ltd",
            _ => _random.Next(20) == 0 ? "" : $"P{1001 + row}",
        };

    private double Amount(int style)
    {
        var normal =
            Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble()))
            * Math.Cos(2 * Math.PI * _random.NextDouble());
        var lognormal = Math.Exp(7 + 1.5 * normal);
        return style switch
        {
            0 => Math.Round(9000 * _random.NextDouble(), 2),
            1 => Math.Round(lognormal, 2),
            2 => Math.Round(1000 / (1 - _random.NextDouble()), 2),
            3 => Math.Ceiling(lognormal),
            4 => 500 * Math.Ceiling(lognormal / 500),
            5 => Math.Ceiling(Math.Exp(normal)),
            6 => Math.Round(Math.Min(lognormal, 2500), 2),
            7 => Math.Round(0.846741 * 500 * Math.Ceiling(lognormal / 500), 6),
            _ => Math.Round(3000 * normal, 2),
        };
    }
}
