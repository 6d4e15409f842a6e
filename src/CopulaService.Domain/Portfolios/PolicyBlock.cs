using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Collects policy-years until there are enough to compute their payouts in one vectorised block.
/// </summary>
internal sealed class PolicyBlock
{
    private const int Vectors = VineSampler.BlockVectors;

    private readonly Book _book;
    private readonly int[] _scenarios = new int[VineSampler.BlockRows];
    private readonly int[] _copies = new int[VineSampler.BlockRows];

    // By peril and then by vector.
    private readonly Lanes[] _chances;
    private readonly Lanes[] _scales;

    public PolicyBlock(Book book)
    {
        _book = book;
        _chances =
        [
            .. book.Marginals.SelectMany(marginal =>
                Enumerable.Repeat(Splat(marginal.ClaimProbability), Vectors)
            ),
        ];
        _scales = Array.ConvertAll(_chances, _ => Lanes.One);
    }

    public int Count { get; private set; }

    public ReadOnlySpan<int> Scenarios => _scenarios.AsSpan(0, Count);

    /// <summary>
    /// Adds a policy-year that stands for <paramref name="copies"/> identical ones. Returns true if
    /// the block is then full.
    /// </summary>
    public bool Add(int scenario, int policy, int copies = 1)
    {
        (_scenarios[Count], _copies[Count]) = (scenario, copies);
        for (var peril = 0; peril < _book.Marginals.Length && !_book.IsUniform; peril++)
        {
            _chances.Scalars()[peril * VineSampler.BlockRows + Count] = _book.Chance(peril, policy);
            _scales.Scalars()[peril * VineSampler.BlockRows + Count] = _book.SeverityScale(
                peril,
                policy
            );
        }

        return ++Count == VineSampler.BlockRows;
    }

    public void Clear() => Count = 0;

    public Lanes Chances(int peril, int vector) => _chances[peril * Vectors + vector];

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
        Span<Lanes> nets = stackalloc Lanes[_book.Marginals.Length + 2];
        var cells = nets.Scalars();
        var (payouts, ratios) = (nets.Length - 2, nets.Length - 1);
        for (var i = 0; i < VectorsFor(Count); i++)
        {
            Lanes total = default,
                claims = default;
            for (var peril = 0; peril < payouts; peril++)
            {
                var u = drawn.Uniforms(peril)[i];
                claims += u.IsInTop(Chances(peril, i)) & Lanes.One;
                total += nets[peril] = _book
                    .Covers[peril]
                    .Pay(
                        Min(
                            _book.Marginals[peril].Loss(u, Chances(peril, i))
                                * _scales[peril * Vectors + i],
                            1e300
                        )
                    );
            }

            nets[payouts] = keep.IsEmpty
                ? _book.Policy.Pay(total)
                : _book.Policy.Pay(total) & (keep[i].Value * claims < 1);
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
}
