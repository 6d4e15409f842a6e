using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Collects policy-years until there are enough to compute their payouts in one vectorised block.
/// </summary>
internal sealed class PolicyBlock(Book book)
{
    private readonly int[] _scenarios = new int[VineSampler.BlockRows];
    private readonly int[] _copies = new int[VineSampler.BlockRows];
    private readonly int[] _rows = new int[VineSampler.BlockRows];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Scenarios => _scenarios.AsSpan(0, Count);

    /// <summary>
    /// Adds a policy-year that stands for <paramref name="copies"/> identical ones. Returns true if
    /// the block is then full.
    /// </summary>
    public bool Add(int scenario, int policy, int copies = 1) =>
        AddRow(scenario, book.RowOf(policy), copies);

    public bool AddRow(int scenario, int row, int copies = 1)
    {
        (_scenarios[Count], _copies[Count], _rows[Count]) = (scenario, copies, row);
        return ++Count == VineSampler.BlockRows;
    }

    public void Clear() => Count = 0;

    public Lanes ProposalChances(int peril, int vector) =>
        book.ProposalChances(peril, Rows(vector));

    /// <summary>
    /// Computes the payouts at the sampler's uniforms, and adds them to the table. Under the first
    /// vine, each payout is also allocated to the perils in proportion to their net losses.
    /// </summary>
    /// <param name="keep">
    /// For proposals, the uniforms that accept each one with probability 1/(number of perils that
    /// claim). If it is empty, every policy-year is kept.
    /// </param>
    public void Pay(
        VineSampler drawn,
        ReadOnlySpan<ProbabilityLanes> keep,
        int vine,
        YearLosses table
    )
    {
        Span<Lanes> nets = stackalloc Lanes[book.Perils.Length];
        for (var i = 0; i < VectorsFor(Count); i++)
        {
            var claims = Lanes.Zero;
            for (var peril = 0; peril < nets.Length; peril++)
            {
                var (u, chances) = (drawn.Uniforms(peril)[i], book.Perils[peril].Chances(Rows(i)));
                claims +=
                    u.IsInTop(book.ProposesOwnChances ? chances : ProposalChances(peril, i))
                    & Lanes.One;
                nets[peril] = book.Perils[peril].Pay(u, chances, Rows(i));
            }

            Settle(i, nets, keep.IsEmpty ? Lanes.Zero : keep[i].Value * claims, vine, table);
        }
    }

    /// <summary>Adds the payouts of one vector of policy-years to the table.</summary>
    /// <param name="nets">What each peril pays, after its own terms.</param>
    /// <param name="tests">A policy-year is kept if this is below 1.</param>
    public void Settle(int vector, Span<Lanes> nets, Lanes tests, int vine, YearLosses table)
    {
        var total = Lanes.Zero;
        foreach (var net in nets)
        {
            total += net;
        }

        var payout = book.Pay(total, Rows(vector)) & (tests < 1);
        Span<Lanes> results = [payout, payout / Max(total, 1e-300)];
        var payouts = results.Scalars();
        var ratios = payouts[Width..];
        var cells = nets.Scalars();
        for (var lane = 0; lane < Math.Min(Width, Count - vector * Width); lane++)
        {
            var (scenario, copies) = (
                _scenarios[vector * Width + lane],
                _copies[vector * Width + lane]
            );
            table.Total(scenario, vine) += copies * payouts[lane];
            for (var peril = 0; peril < nets.Length && vine == 0; peril++)
            {
                table.Part(scenario, peril) += copies * ratios[lane] * cells[peril * Width + lane];
            }
        }
    }

    public ReadOnlySpan<int> Rows(int vector) => _rows.AsSpan(vector * Width, Width);
}
