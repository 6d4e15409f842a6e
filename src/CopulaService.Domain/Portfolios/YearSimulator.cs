using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Simulates a book's years without drawing the claim-free policy-years, which are the great
/// majority. Several vines of the same structure are simulated on the same random numbers.
///
/// Each scenario has one shared draw of the vine, which a policy takes with probability
/// systemicShare. Otherwise the policy gets at most one proposal: peril j with probability pⱼ, its
/// claim probability. With no proposal, the year is claim-free. With one, the vine is drawn given
/// that j claims.
///
/// An outcome in which k perils claim can be proposed by any of the k, so it comes up k times too
/// often. Accepting it with probability 1/k, and otherwise leaving the year claim-free, gives
/// exactly the right distribution. This needs Σpⱼ ≤ 1, so a policy with a larger sum draws the vine
/// directly.
///
/// The policies with nothing to draw are not even visited: the number of them to skip is drawn from
/// a geometric distribution.
/// </summary>
internal sealed class YearSimulator
{
    private readonly Book _book;
    private readonly double _share;
    private readonly YearLosses _table;
    private readonly RandomStream _random;
    private readonly CancellationToken _cancellation;
    private readonly BlockDraws _draws;
    private readonly PolicyBlock[] _proposals;
    private readonly PolicyBlock _onSharedDraw;
    private readonly int _perils;

    // The shared draws for one block of scenarios, by vine, peril and scenario. _smallestTail holds
    // each peril's smallest 1 − U under any of the vines, to tell quickly whether a policy claims.
    private readonly Probability[,,] _shared;
    private readonly double[,] _smallestTail;

    public YearSimulator(
        DrawPlan[][] plans,
        Book book,
        double systemicShare,
        YearLosses table,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        (_book, _share, _table, _random, _cancellation) = (
            book,
            systemicShare,
            table,
            random,
            cancellation
        );
        (_perils, _draws, _onSharedDraw) = (book.Perils.Length, new(plans), new(book));
        _proposals = Array.ConvertAll(plans, _ => new PolicyBlock(book));
        var room = systemicShare > 0 ? VineSampler.BlockRows : 0;
        (_shared, _smallestTail) = (
            new Probability[table.Vines, _perils, room],
            new double[_perils, room]
        );
    }

    /// <summary>Fills these scenarios of the table.</summary>
    public void Simulate(int first, int count)
    {
        for (var start = first; start < first + count; start += VineSampler.BlockRows)
        {
            var rows = Math.Min(VineSampler.BlockRows, first + count - start);
            DrawShared(_share > 0 ? rows : 0);
            for (var row = 0; row < rows; row++)
            {
                Walk(start, row);
            }

            PaySharedDraws(start);
        }

        for (var lead = 0; lead < _proposals.Length; lead++)
        {
            PayProposals(lead);
        }
    }

    // Visits the policies that have something to draw in one scenario. A policy's rate is the
    // probability that it does. Rates fall along the book, so the last rate seen is an upper bound
    // on those ahead. The jump to the next policy is geometric at that bound, and the policy is
    // then kept with probability rate/bound (thinning).
    private void Walk(int start, int row)
    {
        var (onSharedDraw, bound) = (0, Rate(0));
        var gapScale = 1 / Log1p(-bound);
        for (
            double position = 0;
            bound > 0
                && (position += Math.Floor(Math.Log(_random.NextUniform()) * gapScale))
                    < _book.Policies;
            position++
        )
        {
            var (policy, choice) = ((int)position, _random.NextUniform() * bound);
            var rate = Rate(policy);
            if (choice >= _share && choice < rate)
            {
                var lead = Lead(policy, (choice - _share) / (1 - _share));
                if (_proposals[lead].Add(start + row, policy))
                {
                    PayProposals(lead);
                }
            }
            else if (choice < _share)
            {
                if ((++onSharedDraw & 0xFFFF) == 0)
                {
                    _cancellation.ThrowIfCancellationRequested();
                }

                AddSharedDraw(start, row, policy, _book.IsUniform ? 0 : 1);
            }

            // Updating the bound costs a logarithm, so it waits until the rate has fallen by 2%. A
            // bound that is slightly too high only wastes a few visits.
            if (rate < 0.98 * bound)
            {
                (bound, gapScale) = (rate, 1 / Log1p(-rate));
            }
        }

        AddSharedDraw(start, row, 0, _book.IsUniform ? onSharedDraw : 0);
    }

    private double Rate(int policy) =>
        _book.ExpectedClaims(policy) < 1 ? _share + (1 - _share) * _book.ExpectedClaims(policy) : 1;

    private int Lead(int policy, double choice)
    {
        if (_book.ExpectedClaims(policy) > 1)
        {
            return _draws.NoLead;
        }

        var lead = 0;
        while (lead < _perils - 1 && (choice -= _book.ProposalChance(lead, policy)) >= 0)
        {
            lead++;
        }

        return lead;
    }

    private void AddSharedDraw(int start, int row, int policy, int copies)
    {
        for (var peril = 0; peril < _perils && copies > 0; peril++)
        {
            if (_smallestTail[peril, row] <= _book.ProposalChance(peril, policy))
            {
                if (_onSharedDraw.Add(start + row, policy, copies))
                {
                    PaySharedDraws(start);
                }

                return;
            }
        }
    }

    private void DrawShared(int rows)
    {
        _draws.Refill(_random, VectorsFor(rows));
        for (var vine = 0; vine < _table.Vines && rows > 0; vine++)
        {
            var drawn = _draws.Draw(_draws.NoLead, vine, VectorsFor(rows));
            for (var peril = 0; peril < _perils; peril++)
            {
                for (var row = 0; row < rows; row++)
                {
                    var u = _shared[vine, peril, row] = drawn.Uniforms(peril).Scalars()[row];
                    _smallestTail[peril, row] =
                        vine == 0
                            ? u.Complement
                            : Math.Min(u.Complement, _smallestTail[peril, row]);
                }
            }
        }
    }

    private void PaySharedDraws(int start)
    {
        _cancellation.ThrowIfCancellationRequested();
        var sampler = _draws.Blank();
        for (var vine = 0; vine < _table.Vines && _onSharedDraw.Count > 0; vine++)
        {
            for (var peril = 0; peril < _perils; peril++)
            {
                var uniforms = sampler.Uniforms(peril).Scalars()[
                    ..(VectorsFor(_onSharedDraw.Count) * Width)
                ];
                for (var i = 0; i < uniforms.Length; i++)
                {
                    uniforms[i] =
                        i < _onSharedDraw.Count
                            ? _shared[vine, peril, _onSharedDraw.Scenarios[i] - start]
                            : Probability.Half;
                }
            }

            _onSharedDraw.Pay(sampler, [], vine, _table);
        }

        _onSharedDraw.Clear();
    }

    private void PayProposals(int lead)
    {
        _cancellation.ThrowIfCancellationRequested();
        var (block, vectors) = (_proposals[lead], VectorsFor(_proposals[lead].Count));
        _draws.Refill(_random, vectors);
        for (var i = 0; i < vectors && lead != _draws.NoLead; i++)
        {
            _draws.Leads[i] = ProbabilityLanes.Between(
                ProbabilityLanes.Of(block.ProposalChances(lead, i)).Flipped,
                Probability.One,
                _draws.Leads[i]
            );
        }

        for (var vine = 0; vine < _table.Vines && vectors > 0; vine++)
        {
            block.Pay(
                _draws.Draw(lead, vine, vectors),
                lead == _draws.NoLead ? [] : _draws.AcceptanceUniforms,
                vine,
                _table
            );
        }

        block.Clear();
    }
}
