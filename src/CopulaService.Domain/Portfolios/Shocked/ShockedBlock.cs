using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios.Shocked;

/// <summary>A <see cref="PolicyBlock"/> whose policy-years each have their cell's shocks.</summary>
internal sealed class ShockedBlock(ShockedBook book, ShockDraws shocks)
{
    private readonly int[] _cells = new int[VineSampler.BlockRows];

    public PolicyBlock Years { get; } = new(book.Book);

    /// <summary>Returns true if the block is then full.</summary>
    public bool Add(int scenario, int cell, int policy)
    {
        _cells[Years.Count] = cell;
        return Years.AddRow(scenario, book.RowOf(policy));
    }

    public Lanes ProposalChances(int form, int peril, int vector) =>
        Chances(book.ProposalRates[peril], Gather(shocks.Frequency[form][peril], vector), vector);

    /// <inheritdoc cref="PolicyBlock.Pay"/>
    public void Pay(
        VineSampler drawn,
        ReadOnlySpan<ProbabilityLanes> keep,
        int form,
        int vine,
        YearLosses table
    )
    {
        Span<Lanes> nets = stackalloc Lanes[book.Perils.Length];
        for (var i = 0; i < VectorsFor(Years.Count); i++)
        {
            var claims = Lanes.Zero;
            for (var peril = 0; peril < nets.Length; peril++)
            {
                var (u, frequency) = (
                    drawn.Uniforms(peril)[i],
                    Gather(shocks.Frequency[form][peril], i)
                );
                var proposed = Chances(book.ProposalRates[peril], frequency, i);
                var isProposed = u.IsInTop(proposed);
                claims += isProposed & Lanes.One;
                nets[peril] = Any(isProposed)
                    ? book.Perils[peril]
                        .Pay(
                            u,
                            book.ProposesOwnRates
                                ? proposed
                                : Chances(book.Perils[peril].Rates, frequency, i),
                            frequency,
                            Gather(shocks.Severity[peril], i),
                            Years.Rows(i)
                        )
                    : Lanes.Zero;
            }

            Years.Settle(i, nets, keep.IsEmpty ? Lanes.Zero : keep[i].Value * claims, vine, table);
        }
    }

    // Beyond this product, the chance is 1 to the last digit.
    private Lanes Chances(double[] rates, Lanes frequency, int vector) =>
        Abs(
            Expm1(
                -Min(
                    frequency
                        * (
                            rates is [var shared]
                                ? Splat(shared)
                                : BookPeril.Gather(rates, Years.Rows(vector))
                        ),
                    700
                )
            )
        );

    private Lanes Gather(double[]? byCell, int vector) =>
        byCell is null ? Lanes.One : BookPeril.Gather(byCell, _cells.AsSpan(vector * Width, Width));
}
