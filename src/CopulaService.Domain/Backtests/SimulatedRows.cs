namespace CopulaService.Domain.Backtests;

/// <summary>
/// What a <see cref="BookSimulation"/> found. Each count is a sum of the draws' weights, and so is
/// an expected number of the book's rows.
/// </summary>
internal sealed class SimulatedRows(int perils)
{
    private readonly double[] _joint = new double[perils * perils];
    private readonly double[] _jointLarge = new double[perils * perils];

    public double ClaimFree { get; private set; }

    public double Claiming { get; private set; }

    /// <summary>The draws that pay anything.</summary>
    public List<(double Payout, double Weight)> Payouts { get; } = [];

    /// <summary>
    /// The book's payout less its losses on the perils that have no limit. The terms bound this
    /// difference, so it can be simulated however heavy the tails are.
    /// </summary>
    public double EffectOfTerms { get; private set; }

    /// <summary>
    /// The rows in which both perils claim. The first must come before the second.
    /// </summary>
    public double Joint(int first, int second) => _joint[first * perils + second];

    /// <summary>The rows in which both claims are large.</summary>
    public double JointLarge(int first, int second) => _jointLarge[first * perils + second];

    /// <param name="claims">The perils that claim in the draw, in order.</param>
    public void Add(
        double weight,
        List<(int Peril, bool IsLarge)> claims,
        double payout,
        double unlimitedLoss
    )
    {
        ClaimFree += claims.Count == 0 ? weight : 0;
        Claiming += claims.Count == 0 ? 0 : weight;
        EffectOfTerms += weight * (payout - unlimitedLoss);
        if (payout > 0)
        {
            Payouts.Add((payout, weight));
        }

        for (var second = 1; second < claims.Count; second++)
        {
            for (var first = 0; first < second; first++)
            {
                var pair = claims[first].Peril * perils + claims[second].Peril;
                _joint[pair] += weight;
                _jointLarge[pair] += claims[first].IsLarge && claims[second].IsLarge ? weight : 0;
            }
        }
    }

    public void Add(SimulatedRows other)
    {
        ClaimFree += other.ClaimFree;
        Claiming += other.Claiming;
        EffectOfTerms += other.EffectOfTerms;
        Payouts.AddRange(other.Payouts);
        for (var pair = 0; pair < _joint.Length; pair++)
        {
            _joint[pair] += other._joint[pair];
            _jointLarge[pair] += other._jointLarge[pair];
        }
    }
}
