using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios.Shocked;

/// <summary>
/// Simulates a book's years under shocks. Given the shocks, policies are independent, and are drawn
/// by the proposals of <see cref="YearSimulator"/> at that year's and region's chances.
///
/// Each peril takes a stretch of the unit interval as long as its rate times its shock, which is at
/// least its chance of a claim. One uniform number picks a stretch, and proposes that peril if it
/// falls within the chance. The two forms of the shocks share that number, so most proposals serve
/// both, and neither draws a vine for a proposal that it does not need.
/// </summary>
internal sealed class ShockedYearSimulator
{
    private readonly ShockedBook _book;
    private readonly IReadOnlyList<int> _forms;
    private readonly YearLosses _table;
    private readonly RandomStream _random;
    private readonly CancellationToken _cancellation;
    private readonly BlockDraws _draws;
    private readonly ShockDraws _shocks;
    private readonly (int First, int Count) _scenarios;

    // By lead, and then by the forms that need the proposal, as a set of bits.
    private readonly ShockedBlock?[,] _proposals;

    // The larger of each peril's shocks, in the cell that is being walked.
    private readonly double[] _tops;

    /// <param name="forms">For each vine of the plans, the form of the shocks that it
    /// takes.</param>
    public ShockedYearSimulator(
        DrawPlan[][] plans,
        IReadOnlyList<int> forms,
        ShockedBook book,
        YearLosses table,
        (int First, int Count) scenarios,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        (_forms, _book, _table, _scenarios) = (forms, book, table, scenarios);
        (_random, _cancellation, _draws) = (random, cancellation, new(plans));
        string[] perils = Array.ConvertAll(book.Book.Perils, peril => peril.Name);
        _shocks = new(book.Shocks.Model, perils, scenarios.Count, book.Regions.Length, random);
        _proposals = new ShockedBlock?[plans.Length, AllForms + 1];
        _tops = new double[perils.Length];
    }

    private int AllForms => (1 << _shocks.Frequency.Length) - 1;

    public void Simulate()
    {
        for (int scenario = 0, cell = 0; scenario < _scenarios.Count; scenario++)
        {
            foreach (var region in _book.Regions)
            {
                Walk(_scenarios.First + scenario, cell++, region);
            }
        }

        for (var lead = 0; lead <= _draws.NoLead; lead++)
        {
            for (var forms = 1; forms <= AllForms; forms++)
            {
                Pay(lead, forms);
            }
        }
    }

    // Jumps between policies at a bound on their stretches' total, as YearSimulator does.
    private void Walk(int scenario, int cell, Region region)
    {
        var mostShock = EnterCell(cell, region);
        var bound = Math.Min(_book.TotalRate(region.First) * mostShock, 1);
        var gapScale = 1 / Log1p(-bound);
        for (
            double position = region.First;
            bound > 0
                && (position += Math.Floor(Math.Log(_random.NextUniform()) * gapScale))
                    < region.End;
            position++
        )
        {
            var policy = (int)position;
            var (lead, forms) = Propose(policy, cell, _random.NextUniform() * bound);
            if (
                forms > 0
                && (_proposals[lead, forms] ??= new(_book, _shocks)).Add(scenario, cell, policy)
            )
            {
                Pay(lead, forms);
            }

            if (_book.TotalRate(policy) * mostShock is var most && most < 0.98 * bound)
            {
                (bound, gapScale) = (most, 1 / Log1p(-most));
            }
        }
    }

    // Returns the most by which the cell's shocks can multiply a policy's total rate. The shares of
    // that rate sum to 1, and each is at most the region's largest.
    private double EnterCell(int cell, Region region)
    {
        var (least, most) = (double.MaxValue, 0.0);
        for (var peril = 0; peril < _tops.Length; peril++)
        {
            _tops[peril] = Math.Max(
                ShockOf(0, peril, cell),
                ShockOf(_shocks.Frequency.Length - 1, peril, cell)
            );
            (least, most) = (Math.Min(least, _tops[peril]), Math.Max(most, _tops[peril]));
        }

        var weighted = least;
        for (var peril = 0; peril < _tops.Length; peril++)
        {
            weighted += region.MostShares[peril] * (_tops[peril] - least);
        }

        return Math.Min(weighted, most);
    }

    private (int Lead, int Forms) Propose(int policy, int cell, double choice)
    {
        var rates = _book.RatesOf(policy);
        var (lead, start, total) = (-1, 0.0, 0.0);
        for (var peril = 0; peril < rates.Length; peril++)
        {
            (lead, start) = total <= choice ? (peril, total) : (lead, start);
            total += rates[peril] * _tops[peril];
        }

        if (total > 1)
        {
            return (_draws.NoLead, AllForms);
        }

        var forms = 0;
        for (var form = 0; form < _shocks.Frequency.Length && choice < total; form++)
        {
            forms |= IsWithinChance(choice - start, rates[lead] * ShockOf(form, lead, cell))
                ? 1 << form
                : 0;
        }

        return (lead, forms);
    }

    // The chance 1 − exp(−r) lies between r − r²/2 and r, so the exponential is seldom needed.
    private static bool IsWithinChance(double choice, double rate) =>
        choice < rate * (1 - rate / 2) || (choice < rate && choice < -Expm1(-rate));

    private double ShockOf(int form, int peril, int cell) =>
        _shocks.Frequency[form][peril]?[cell] ?? 1;

    private void Pay(int lead, int forms)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_proposals[lead, forms] is not { Years.Count: > 0 } block)
        {
            return;
        }

        var (vectors, hasLead) = (VectorsFor(block.Years.Count), lead != _draws.NoLead);
        _draws.Refill(_random, vectors);
        Span<ProbabilityLanes> levels = stackalloc ProbabilityLanes[vectors];
        _draws.Leads[..vectors].CopyTo(levels);
        foreach (var (vine, form) in _forms.Index().Where(vine => (forms & (1 << vine.Item)) != 0))
        {
            for (var i = 0; i < vectors && hasLead; i++)
            {
                _draws.Leads[i] = ProbabilityLanes.Between(
                    ProbabilityLanes.Of(block.ProposalChances(form, lead, i)).Flipped,
                    Probability.One,
                    levels[i]
                );
            }

            block.Pay(
                _draws.Draw(lead, vine, vectors),
                hasLead ? _draws.AcceptanceUniforms : [],
                form,
                vine,
                _table
            );
        }

        block.Years.Clear();
    }
}
