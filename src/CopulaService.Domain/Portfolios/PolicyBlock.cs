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
    public bool Add(int scenario, int policy, int copies = 1)
    {
        (_scenarios[Count], _copies[Count], _rows[Count]) = (scenario, copies, book.RowOf(policy));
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
        Span<Lanes> nets = stackalloc Lanes[book.Perils.Length + 2];
        var cells = nets.Scalars();
        var (payouts, ratios) = (nets.Length - 2, nets.Length - 1);
        for (var i = 0; i < VectorsFor(Count); i++)
        {
            Lanes total = default,
                claims = default;
            for (var peril = 0; peril < payouts; peril++)
            {
                var (u, chances) = (drawn.Uniforms(peril)[i], book.Perils[peril].Chances(Rows(i)));
                claims +=
                    u.IsInTop(book.ProposesOwnChances ? chances : ProposalChances(peril, i))
                    & Lanes.One;
                total += nets[peril] = book.Perils[peril].Pay(u, chances, Rows(i));
            }

            var payout = book.Pay(total, Rows(i));
            nets[payouts] = keep.IsEmpty ? payout : payout & (keep[i].Value * claims < 1);
            nets[ratios] = nets[payouts] / Max(total, 1e-300);
            for (var lane = 0; lane < Math.Min(Width, Count - i * Width); lane++)
            {
                var (scenario, copies) = (_scenarios[i * Width + lane], _copies[i * Width + lane]);
                table.Total(scenario, vine) += copies * cells[payouts * Width + lane];
                for (var peril = 0; peril < payouts && vine == 0; peril++)
                {
                    table.Part(scenario, peril) +=
                        copies * cells[ratios * Width + lane] * cells[peril * Width + lane];
                }
            }
        }
    }

    private ReadOnlySpan<int> Rows(int vector) => _rows.AsSpan(vector * Width, Width);
}
