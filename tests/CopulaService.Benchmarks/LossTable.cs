using System.Globalization;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Tests;

namespace CopulaService.Benchmarks;

/// <summary>Columns of losses to fit.</summary>
internal sealed record LossTable(IReadOnlyList<string> Perils, double[][] Columns)
{
    public int Rows => Columns[0].Length;

    public static LossTable French =>
        Real("french-multi-peril.csv", "damage,fire,hss,other,thief,tpl");

    public static LossTable Danish => Real("danish-fire.csv", "Building,Contents,Profits");

    public static LossTable Health =>
        Real(
            "health-train.csv",
            "analysis,dentistry,diagnostics,endoscopy,hospitalizations,mammography,operations,visits"
        );

    public static LossTable Real(string file, string perils)
    {
        var lines = Array.ConvertAll(File.ReadAllLines(RealData.PathOf(file)), line =>
            line.Split(',')
        );
        return new(
            perils.Split(','),
            [
                .. perils
                    .Split(',')
                    .Select(peril => Array.IndexOf(lines[0], peril))
                    .Select(column =>
                        Array.ConvertAll(lines[1..], cells =>
                            double.Parse(cells[column], CultureInfo.InvariantCulture)
                        )
                    ),
            ]
        );
    }

    public static LossTable Drawn(VineModel model, int rows, SampleScale scale)
    {
        var table = new ModelSampler(model, scale, [], null)
            .Draw(rows, seed: 1, Work.Default)
            .Table;
        return new(
            model.Vine.Perils,
            [.. Enumerable.Range(0, table.ColumnCount).Select(table.Column)]
        );
    }

    /// <summary>
    /// All that a fit's request computes: ranks, the vine, each marginal, and the report's check of
    /// joint claims.
    /// </summary>
    public FittedModel Fit(IReadOnlyList<string>? families, Work work, int? truncation = 3) =>
        new LossBook(Perils, Columns, null).Fit(new(new FamilyChoice(families), truncation), work);

    public string ToCsv() =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, Rows)
                .Select(row => string.Join(',', Columns.Select(column => column[row])))
                .Prepend(string.Join(',', Perils))
        );
}
