using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Simulates a run of scenarios for a book, under several vines of one structure on the same random
/// numbers. A policy-year either takes the scenario's shared draw or gets at most one proposal:
/// peril j with probability pⱼ, drawn given that j claims and kept with probability 1/(perils that
/// claim). That is its exact law, and claim-free years cost nothing. A policy whose Σpⱼ is above 1
/// draws the vine directly.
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
    private readonly PolicyBlock _takers;
    private readonly int _perils;

    // The shared draws of one block of scenarios, by vine, peril and scenario; and each peril's
    // deepest under any vine.
    private readonly Probability[,,] _shared;
    private readonly double[,] _deepest;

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
        (_perils, _draws, _takers) = (book.Marginals.Length, new(plans), new(book));
        _proposals = Array.ConvertAll(plans, _ => new PolicyBlock(book));
        var room = systemicShare > 0 ? VineSampler.BlockRows : 0;
        (_shared, _deepest) = (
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

            PayTakers(start);
        }

        for (var lead = 0; lead < _proposals.Length; lead++)
        {
            PayProposals(lead);
        }
    }

    // Jumps from one policy that has something to draw to the next. Rates fall along the book, so
    // the last one seen bounds those ahead: the jump is geometric at that rate, and the landing is
    // thinned to the policy's own.
    private void Walk(int start, int row)
    {
        var (takers, bound) = (0, Rate(0));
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
                if ((++takers & 0xFFFF) == 0)
                {
                    _cancellation.ThrowIfCancellationRequested();
                }

                Take(start, row, policy, _book.IsUniform ? 0 : 1);
            }

            // A slightly stale bound costs only a little thinning, and saves a logarithm.
            if (rate < 0.98 * bound)
            {
                (bound, gapScale) = (rate, 1 / Log1p(-rate));
            }
        }

        Take(start, row, 0, _book.IsUniform ? takers : 0);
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
        while (lead < _perils - 1 && (choice -= _book.Chance(lead, policy)) >= 0)
        {
            lead++;
        }

        return lead;
    }

    private void Take(int start, int row, int policy, int copies)
    {
        for (var peril = 0; peril < _perils && copies > 0; peril++)
        {
            if (_deepest[peril, row] <= _book.Chance(peril, policy))
            {
                if (_takers.Add(start + row, policy, copies))
                {
                    PayTakers(start);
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
                    _deepest[peril, row] =
                        vine == 0 ? u.Complement : Math.Min(u.Complement, _deepest[peril, row]);
                }
            }
        }
    }

    private void PayTakers(int start)
    {
        _cancellation.ThrowIfCancellationRequested();
        var sampler = _draws.Blank();
        for (var vine = 0; vine < _table.Vines && _takers.Count > 0; vine++)
        {
            for (var peril = 0; peril < _perils; peril++)
            {
                var uniforms = sampler.Uniforms(peril).Scalars()[
                    ..(VectorsFor(_takers.Count) * Width)
                ];
                for (var i = 0; i < uniforms.Length; i++)
                {
                    uniforms[i] =
                        i < _takers.Count
                            ? _shared[vine, peril, _takers.Scenarios[i] - start]
                            : Probability.Half;
                }
            }

            _takers.Pay(sampler, [], vine, _table);
        }

        _takers.Clear();
    }

    private void PayProposals(int lead)
    {
        _cancellation.ThrowIfCancellationRequested();
        var (block, vectors) = (_proposals[lead], VectorsFor(_proposals[lead].Count));
        _draws.Refill(_random, vectors);
        for (var i = 0; i < vectors && lead != _draws.NoLead; i++)
        {
            _draws.Leads[i] = ProbabilityLanes.Between(
                ProbabilityLanes.Of(block.Chances(lead, i)).Flipped,
                Probability.One,
                _draws.Leads[i]
            );
        }

        for (var vine = 0; vine < _table.Vines && vectors > 0; vine++)
        {
            block.Pay(
                _draws.Draw(lead, vine, vectors),
                lead == _draws.NoLead ? [] : _draws.Spare,
                vine,
                _table
            );
        }

        block.Clear();
    }
}
