using System.Globalization;
using CopulaService.Infrastructure.Datasets;
using CsCheck;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class NumberReadingTests(Service service) : IClassFixture<Service>
{
    private const double No = double.NaN;

    [Theory]
    [InlineData("1,234", 1234, 1.234)]
    [InlineData("-1.234", -1.234, -1234)]
    [InlineData("0.234", 0.234, No)]
    [InlineData("1234,567", No, 1234.567)]
    [InlineData("1.234.567", No, 1_234_567)]
    [InlineData("1 234,5", No, 1234.5)]
    [InlineData("1,5E3", No, 1500)]
    [InlineData("1.5e3", 1500, No)]
    [InlineData("(1,234.50)", -1234.5, No)]
    [InlineData("£(5)", -5, -5)]
    [InlineData("(5 €)", -5, -5)]
    [InlineData("-$5", -5, -5)]
    [InlineData("\u22125", -5, -5)]
    [InlineData("5-", -5, -5)]
    [InlineData("１２．５", 12.5, No)]
    [InlineData("1,07,053", 107_053, No)]
    [InlineData("₹12,34,56,789.50", 123_456_789.5, No)]
    [InlineData("Rs. 1,00,000", 100_000, No)]
    [InlineData("123,45,678", No, No)]
    [InlineData("1,23,456,789", No, No)]
    [InlineData("Fr. 1'234.50", 1234.5, No)]
    [InlineData("Fr. 120.-", 120, No)]
    [InlineData("kr 1.234,-", No, 1234)]
    [InlineData("-1 234,50 zł", No, -1234.5)]
    [InlineData("250kr", 250, 250)]
    [InlineData("R$ 1.234,50", No, 1234.5)]
    [InlineData("SEK 250", 250, 250)]
    [InlineData("SEK250", No, No)]
    [InlineData("R1001", No, No)]
    [InlineData("Flat 2", No, No)]
    [InlineData("--5", No, No)]
    [InlineData("-(5)", No, No)]
    [InlineData("£5€", No, No)]
    [InlineData("£5m", No, No)]
    [InlineData("1,2345.6", No, No)]
    [InlineData("1 234,567.8", No, No)]
    [InlineData("12 34", No, No)]
    [InlineData("31.03.2026", No, No)]
    [InlineData("2026-03", No, No)]
    public void A_cell_has_one_reading_for_each_decimal_mark(
        string cell,
        double withPoint,
        double withComma
    ) =>
        Assert.Equal(
            (withPoint, withComma),
            (NumberText.Parse(cell).WithPoint, NumberText.Parse(cell).WithComma)
        );

    [Fact]
    public void Any_text_is_a_finite_number_or_none() =>
        ForSeeded(
            Gen.OneOf(
                Gen.String[Gen.Char["0011234599..,,  '()-+eE£€GBP\u00A0\u2212"], 0, 12],
                Gen.String[Gen.Char["01,."], 90, 110],
                Gen.String
            ),
            text =>
            {
                var number = NumberText.Parse(text);
                Assert.False(
                    double.IsInfinity(number.WithPoint) || double.IsInfinity(number.WithComma),
                    text
                );
                Assert.False(
                    number.IsNumber && (Cells.IsMissing(text) || !text.Any(char.IsAsciiDigit)),
                    text
                );
            }
        );

    [Fact]
    public void Every_double_comes_back_from_its_shortest_text() =>
        ForSeeded(Gen.Double.Where(double.IsFinite), number =>
        {
            var text = number.ToString("R", CultureInfo.InvariantCulture);
            Assert.Equal(
                (number, number),
                (
                    NumberText.Parse(text).WithPoint,
                    NumberText.Parse(text.Replace('.', ',')).WithComma
                )
            );
        });

    [Fact]
    public void Plain_digits_round_as_the_runtime_rounds_them() =>
        ForSeeded(
            Gen.Select(
                Gen.String[Gen.Char['0', '9'], 1, 9],
                Gen.String[Gen.Char['0', '9'], 0, 9],
                (whole, fraction) => $"{whole}.{fraction}"
            ),
            text =>
                Assert.Equal(
                    double.Parse(text, CultureInfo.InvariantCulture),
                    NumberText.Parse(text).WithPoint
                )
        );

    [Fact]
    public void An_amount_comes_back_from_every_currency_format() =>
        ForSeeded(
            Gen.Select(
                Gen.Long[-99_999_999_999_999, 99_999_999_999_999],
                Gen.Int[0, 13],
                Gen.OneOf(
                    (",", "."),
                    (".", ","),
                    ("\u00A0", ","),
                    (" ", "."),
                    ("'", "."),
                    ("", ",")
                ),
                Gen.OneOf("£", "€", "USD", ""),
                Gen.Int[0, 15],
                Gen.Int[0, 4]
            ),
            sample =>
            {
                var (digits, shortening, (thousands, mark), currency, pattern, decimals) = sample;
                var units = digits / (long)Math.Pow(10, shortening);
                var text = (units / (decimal)Math.Pow(10, decimals)).ToString(
                    $"C{decimals}",
                    new NumberFormatInfo
                    {
                        CurrencySymbol = currency,
                        CurrencyGroupSeparator = thousands,
                        CurrencyDecimalSeparator = mark,
                        CurrencyPositivePattern = pattern % 4,
                        CurrencyNegativePattern = pattern,
                    }
                );
                var number = NumberText.Parse(text.Trim());
                Assert.Equal(
                    units / Math.Pow(10, decimals),
                    mark == "." ? number.WithPoint : number.WithComma
                );
            }
        );

    [Theory]
    [InlineData("a,b\n\"1,234\",7\n", "'1,234' in row 2")]
    [InlineData("a;b\n1,234;7\n", "'1,234' in row 2")]
    [InlineData("a,b\n€ 1.234,7\n", "'€ 1.234' in row 2")]
    [InlineData("a,b\n950,0.5\n1.234,0.5\n", "'1.234' in row 3")]
    [InlineData("a,b\n0,7\n10.800,7\n1.234,7\n", "'10.800' in row 3")]
    [InlineData("a;b\n950;0,5\n1,234;0,5\n", "'1,234' in row 3")]
    [InlineData("a;b\n7;7\n1.234;7\n", "'1.234' in row 3")]
    [InlineData("a;b\n1,234;0.5\n", "'1,234' in row 2")]
    [InlineData("a,b\n1.234,\"0,5\"\n", "'1.234' in row 2")]
    [InlineData("a|b|c\n1,234|0.5|0,5\n", "'1,234' in row 2")]
    [InlineData("[{\"a\": \"1,234\", \"b\": 0.5}]", "'1,234' in row 1")]
    public async Task A_column_that_could_be_read_two_ways_is_refused_until_the_mark_is_given(
        string file,
        string cause
    )
    {
        await service
            .Upload(file)
            .Problem(422, "ambiguous-number", "decimal", "'a'", cause, "decimal=comma");
        var withPoint = await (await service.Table(file, "?decimal=point")).Numbers("a");
        var withComma = await (await service.Table(file, "?decimal=comma")).Numbers("a");
        Assert.Equal(
            cause.Contains(',') ? (1234, 1.234) : (1.234, 1234),
            (withPoint[^1], withComma[^1])
        );
    }

    [Theory]
    [InlineData("a,b\n1.234,7\n", 1.234, "decimal-assumed")]
    [InlineData("a,b\n1.250,7\n12.375,7\n", 1.25, "decimal-assumed")]
    [InlineData("a,b\n1.250,7\n0.375,7\n1,7\n", 1.25, "")]
    [InlineData("a,b\n1.250,7\n1375.125,7\n20,7\n", 1.25, "")]
    [InlineData("a;b\n1.234;0.5\n", 1.234, "decimal-assumed")]
    [InlineData("a;b\n1.234;7\n0,5;7\n", 1234, "")]
    [InlineData("a;b\n1,234;7\n0,5;7\n", 1.234, "")]
    [InlineData("a;b\n1.234;0,5\n", 1234, "decimal-assumed")]
    [InlineData("a,b\n\"1,234\",0.5\n", 1234, "decimal-assumed")]
    [InlineData("a,b\n(£5),$7\n", -5, "mixed-currencies")]
    public async Task Other_cells_may_settle_the_mark(string file, double first, string warnings)
    {
        var table = await service.Table(file);
        Assert.Equal((first, warnings), ((await table.Numbers("a"))[0], table.WarningCodes()));
    }

    [Fact]
    public async Task A_column_with_both_marks_is_refused()
    {
        await service
            .Upload("a;b\n1.5;0\n2,5;0\n")
            .Problem(422, "ambiguous-number", "decimal", "'1.5' in row 2 and '2,5' in row 3");
        await service
            .Upload(Uploads.Fixture("sheets.xlsx"), "?sheet=Pasted")
            .Problem(422, "ambiguous-number", "decimal", "both");
    }

    [Fact]
    public async Task A_fit_treats_a_bracketed_amount_as_negative_and_a_dash_as_missing()
    {
        var clean = ReferenceFiles.Text("Uploads/losses.csv");
        var marked = await service.Dataset(clean + "00121,1,\"(£1,250.00)\",0\n00122,1,0, - \n");

        await Fit(marked, "zero", "refuse").Problem(422, "negative-values", "perils[0]", "row 122");
        await Fit(marked, "refuse", "zero").Problem(422, "missing-values", "perils[1]", "row 123");
        Assert.Equal(
            await Hash(await service.Dataset(clean), "refuse"),
            await Hash(marked, "drop")
        );
        Assert.Equal(
            await Hash(await service.Dataset(clean + "00121,1,0,0\n00122,1,0,0\n"), "refuse"),
            await Hash(marked, "zero")
        );

        Task<Reply> Fit(string datasetId, string missing, string negative) =>
            service.Post(
                "/v1/fits/vine",
                new
                {
                    model = "rules",
                    datasetId,
                    perils = (string[])["flood", "fire"],
                    missing,
                    negative,
                }
            );

        async Task<string> Hash(string datasetId, string rule) =>
            (await Fit(datasetId, rule, rule).Json(201)).Text("hash");
    }

    [Fact]
    public async Task Rows_that_are_streamed_use_their_column_s_mark()
    {
        var rows = new RowStream(await service.Table("a;b\n1.234;0\n0,5;0\n"));
        var column = rows.Add("a", "exposure");
        Assert.Equal(
            [1234, 0.5],
            await rows.ReadAsync(default).Select(row => row.Value(column)!.Value).ToListAsync()
        );
    }

    /// <summary>
    /// CsCheck's own seed fixes only the first sample, so this draws them all from one seeded
    /// stream.
    /// </summary>
    private static void ForSeeded<T>(Gen<T> generator, Action<T> check)
    {
        var random = new PCG(1, 9);
        for (var sample = 0; sample < 20_000; sample++)
        {
            check(generator.Generate(random, null, out _));
        }
    }
}
