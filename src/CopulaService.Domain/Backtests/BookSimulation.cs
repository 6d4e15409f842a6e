using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// Draws the book's rows from the model, for the expectations that involve several perils.
///
/// Most rows have no claim, so there is one stratum of draws for each peril, given that it claims.
/// A draw could have come from the stratum of any peril that claims in it. Its weight is 1 over the
/// sum of those strata's draws per expected claim, and is the number of the book's rows that it
/// stands for. If claims are common, one more stratum is drawn with no condition, to find the
/// claim-free rows.
/// </summary>
internal sealed class BookSimulation
{
    private const int DrawsPerClaim = 8;
    private const int FewestDraws = 1 << 14;
    private const int MostDrawsInAll = 1 << 21;

    private readonly Vine _vine;
    private readonly PerilRows[] _perils;
    private readonly PolicyPayout _payout;
    private readonly LawClasses[] _laws;
    private readonly List<Stratum> _strata = [];

    // The draws for each expected claim, by peril, and the unconditional draws for each row.
    private readonly double[] _rates;
    private readonly double _plainRate;

    /// <param name="perils">In the order of their names.</param>
    public BookSimulation(Vine vine, PerilRows[] perils, PolicyPayout payout, Work work)
    {
        (_vine, _perils, _payout) = (new(vine.Names, vine.Edges), perils, payout);
        _laws = Array.ConvertAll(perils, peril => new LawClasses(peril, work));
        double[] anyRow =
        [
            .. perils[0]
                .Paid.Select((_, row) => perils.Any(peril => peril.IsObserved(row)) ? 1 : 0),
        ];
        Rows = (int)anyRow.Sum();
        var claimsPerRow = perils.Sum(peril => peril.ExpectedPaidRows) / Rows;
        _rates = [.. perils.Select((peril, lead) => AddStratum(lead, peril.Chances))];
        _plainRate = claimsPerRow > 0.5 ? AddStratum(0, anyRow) : 0;

        double AddStratum(int lead, double[] tops)
        {
            var expected = tops.Sum();
            if (expected == 0)
            {
                return 0;
            }

            var draws = DrawsOfStratum(expected / Math.Max(claimsPerRow, 1), perils.Length);
            _strata.Add(new(lead, tops, draws / VineSampler.BlockRows));
            return draws / expected;
        }
    }

    /// <summary>The rows that observed any peril.</summary>
    public int Rows { get; }

    /// <summary>The draws of a stratum with so many expected claims, in whole blocks.</summary>
    public static int DrawsOfStratum(double claims, int perils)
    {
        var draws = Math.Max(
            Math.Min(DrawsPerClaim * claims, MostDrawsInAll / perils),
            FewestDraws
        );
        return Work.ChunkCount((int)draws, VineSampler.BlockRows) * VineSampler.BlockRows;
    }

    /// <summary>The most rows that one draw stands for, if these perils claim in it.</summary>
    public double Resolution(params int[] claiming) =>
        _plainRate + claiming.Sum(peril => _rates[peril]) is > 0 and var rate ? 1 / rate : 0;

    public SimulatedRows Run(Work work)
    {
        var all = new SimulatedRows(_perils.Length);
        foreach (var part in work.Select(_strata, stratum => Draw(stratum, work.Cancellation)))
        {
            all.Add(part);
        }

        return all;
    }

    private SimulatedRows Draw(Stratum stratum, CancellationToken cancellation)
    {
        var drawn = new SimulatedRows(_perils.Length);
        var (amounts, claims) = (new double[_perils.Length], new List<(int Peril, bool IsLarge)>());
        LeadDraws.Draw(_vine, stratum.Lead, stratum.Tops, stratum.Blocks, (sampler, rows) =>
        {
            cancellation.ThrowIfCancellationRequested();
            for (var draw = 0; draw < rows.Length; draw++)
            {
                var (row, rate) = (rows[draw], _plainRate);
                claims.Clear();
                for (var peril = 0; peril < amounts.Length; peril++)
                {
                    // The share of the row's payments that exceed this one; over 1 for no payment.
                    var exceeding =
                        sampler.Uniforms(peril).Scalars()[draw].Complement
                        / _perils[peril].Chances[row];
                    amounts[peril] = 0;
                    if (exceeding <= 1)
                    {
                        var law = _laws[peril][row];
                        amounts[peril] = _perils[peril].Scale(row) * law.Exceeded(exceeding);
                        claims.Add((peril, exceeding < law.LargeChance));
                        rate += _rates[peril];
                    }
                }

                drawn.Add(1 / rate, claims, _payout.Of(amounts), _payout.UnlimitedLoss(amounts));
            }
        });
        return drawn;
    }

    /// <param name="Tops">Each row's chance of what the stratum's draws are given.</param>
    private sealed record Stratum(int Lead, double[] Tops, int Blocks);
}
