using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Numerics;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// Divides each year's and region's indices out of a book, so that a vine and its marginals hold
/// only what happens within a year. Shocks can then be put on them with nothing counted twice.
/// </summary>
internal static class YearIndices
{
    // A cell with no claim says nothing about dependence. Its rate is still kept above 0.
    private const double LeastIndex = 1e-6;

    // Dividing amounts by indices breaks their ties, so it is done only on clear evidence.
    private const double Significance = 0.01;

    /// <summary>The book, with the indices among its rows' predictions.</summary>
    public static (LossBook Book, List<Warning> Warnings) DivideOut(YearTable table, Work work)
    {
        var book = table.Book;
        var rates = work.Select(book.Indices, peril => new ClaimRates(table, peril, work));
        List<Warning> warnings =
        [
            .. book.Perils.Zip(rates, PerilShockWarnings.OfTerms).SelectMany(w => w),
        ];
        if (YearWarnings.ThinPerils(table, book.Perils.Zip(rates)) is { } thin)
        {
            warnings.Add(
                new(
                    "thin-regions",
                    $"{thin} Its indices are then mostly chance, which can distort the vine. "
                        + "Group the regions into larger ones, or leave region out."
                )
            );
        }

        return (
            new(
                book.Perils,
                book.Losses,
                book.Exposures,
                work.Select(rates, peril => Indexed(table, peril))
            )
            {
                Recordings = book.Recordings,
                Severities = book.Severities,
                HasRatingModel = book.HasRatingModel,
            },
            warnings
        );
    }

    private static Predictions Indexed(YearTable table, ClaimRates rates)
    {
        var losses = rates.Losses;
        var indices = table.ByCell(cell => Math.Max(rates.IndexOf([cell], _ => 1), LeastIndex));
        var indexed = losses.Predictions with { RateIndices = table.ByRow(indices) };
        return SizesOf(table, losses) is not { } sizes ? indexed
            : losses.IsCompound ? indexed with { MeanClaimSizes = sizes }
            : indexed with { MeanSeverities = sizes };
    }

    // The years' effects come first, since all regions help to show them. Null if there are none.
    private static double[]? SizesOf(YearTable table, RecordedLosses losses)
    {
        if (LogAmounts.AreCut(losses))
        {
            return null;
        }

        var rows = LogAmounts.Of(losses);
        var ofYears = CredibleEffects(new(table, rows), table.CellsOfYear);
        var ofCells = CredibleEffects(
            new(table, rows.Less(table, ofYears)),
            [.. table.Cells.Select((_, cell) => new[] { cell })]
        );
        var effects = table.ByCell(cell => ofYears[cell] + ofCells[cell]);
        return Array.TrueForAll(effects, effect => effect == 0)
            ? null
            :
            [
                .. table
                    .ByRow(effects)
                    .Select((effect, row) => Math.Exp(effect) * losses.Scale(row, 1)),
            ];
    }

    // Taking out a group's whole mean would take its sampling noise too, and thin the tail. With
    // the credibility z, taking out the share 1 − √(1 − z) leaves the mean with just its noise's
    // variance.
    private static double[] CredibleEffects(CellResiduals cells, int[][] groups)
    {
        var effects = new double[cells.Values.Length];
        var seen = groups
            .Select(group => (Cells: group, Mean: cells.Pooled(group)))
            .Where(group => double.IsFinite(group.Mean.Noise))
            .ToList();
        if (!cells.HasScatter || seen.Count < 2)
        {
            return effects;
        }

        // DerSimonian and Laird's estimate of the variance between groups.
        var precision = seen.Sum(group => 1 / group.Mean.Noise);
        var centre = seen.Sum(group => group.Mean.Value / group.Mean.Noise) / precision;
        var squares = seen.Sum(group => Math.Pow(group.Mean.Value - centre, 2) / group.Mean.Noise);
        var freedom = seen.Count - 1;
        if (FisherSnedecor.CDF(freedom, cells.Freedom, squares / freedom) < 1 - Significance)
        {
            return effects;
        }

        var between =
            (squares - freedom)
            / (precision - seen.Sum(group => Math.Pow(group.Mean.Noise, -2)) / precision);
        foreach (var (group, (value, noise)) in seen)
        {
            var effect = (value - centre) * (1 - Math.Sqrt(noise / (noise + between)));
            Array.ForEach(group, cell => effects[cell] = effect);
        }

        return effects;
    }
}
