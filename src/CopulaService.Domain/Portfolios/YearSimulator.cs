using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Simulates a run of scenarios for a book, under several vines of one structure on the same random numbers.
/// A policy-year either takes the scenario's shared draw or gets at most one proposal: peril j with probability pⱼ, drawn given
/// that j claims and kept with probability 1/(perils that claim). That is its exact law, and claim-free years cost nothing.
/// </summary>
internal sealed class YearSimulator
{
    private readonly Book _book;
    private readonly double _systemicShare;
    private readonly DrawPlan[][] _plans;
    private readonly int _perils;

    public YearSimulator(IReadOnlyList<Vine> vines, Book book, double systemicShare)
    {
        (_book, _systemicShare, _perils) = (book, systemicShare, book.Marginals.Length);

        // One plan for each lead, and a last for draws with no lead.
        _plans = [.. Enumerable.Range(0, _perils + 1)
            .Select(lead => vines.Select(vine => new DrawPlan(vine, lead < _perils ? [lead] : [])).ToArray())];
    }

    /// <summary>The book's total payout, by vine and then by scenario.</summary>
    public double[][] Simulate(int scenarios, RandomStream random, CancellationToken cancellation)
    {
        var totals = Array.ConvertAll(_plans[0], _ => new double[scenarios]);
        var queues = _plans.Select(
            (plans, lead) => new DrawQueue(plans, lead < _perils ? lead : null, _book, random.Substream(lead), totals)).ToArray();
        var direct = _book.ExpectedClaims > 1;
        var own = (1 - _systemicShare) * (direct ? 1 : _book.ExpectedClaims);
        var rate = Math.Min(_systemicShare + own, 1);
        var gapScale = 1 / Log1p(-rate);
        for (var scenario = 0; scenario < scenarios && rate > 0; scenario++)
        {
            var takers = 0;
            for (var policy = Gap(); policy < _book.Policies; policy += 1 + Gap())
            {
                var choice = random.NextUniform() * rate - _systemicShare;
                if (choice < 0)
                {
                    takers++;
                }
                else if (queues[direct ? _perils : Lead(choice / (1 - _systemicShare))].Add(scenario, 1))
                {
                    cancellation.ThrowIfCancellationRequested();
                }
            }

            if (takers > 0)
            {
                queues[_perils].Add(scenario, takers);
            }
        }

        Array.ForEach(queues, queue => queue.Flush());
        return totals;

        // The number of policies passed over before the next that has anything to draw is geometric.
        double Gap() => Math.Floor(Math.Log(random.NextUniform()) * gapScale);
    }

    private int Lead(double choice)
    {
        var lead = 0;
        while (lead < _perils - 1 && (choice -= _book.Marginals[lead].ClaimProbability) >= 0)
        {
            lead++;
        }

        return lead;
    }

    /// <summary>Gathers draws with one lead until there are enough for a block.</summary>
    private sealed class DrawQueue(DrawPlan[] plans, int? lead, Book book, RandomStream random, double[][] totals)
    {
        private readonly VineSampler[] _samplers = Array.ConvertAll(plans, plan => new VineSampler(plan));
        private readonly int[] _scenarios = new int[VineSampler.BlockRows];
        private readonly int[] _policies = new int[VineSampler.BlockRows];
        private readonly ProbabilityLanes[] _keep = new ProbabilityLanes[VineSampler.BlockVectors];
        private readonly Lanes[] _payouts = new Lanes[VineSampler.BlockVectors];
        private int _count;

        /// <summary>Queues one draw, paid to so many policies. True if that filled a block.</summary>
        public bool Add(int scenario, int policies)
        {
            (_scenarios[_count], _policies[_count]) = (scenario, policies);
            if (++_count < VineSampler.BlockRows)
            {
                return false;
            }

            Flush();
            return true;
        }

        public void Flush()
        {
            var vectors = VectorsFor(_count);
            random.Fill(_keep.AsSpan(0, vectors));
            _samplers[0].FillInnovations(random, vectors);
            if (lead is { } peril)
            {
                var claims = Restriction.Top(book.Marginals[peril].ClaimProbability);
                foreach (ref var u in _samplers[0].Innovation(0)[..vectors])
                {
                    u = ProbabilityLanes.Between(claims.Lower, claims.Upper, u);
                }
            }

            for (var vine = _samplers.Length - 1; vine >= 0; vine--)
            {
                for (var position = 0; position < book.Marginals.Length; position++)
                {
                    _samplers[0].Innovation(position)[..vectors].CopyTo(_samplers[vine].Innovation(position));
                }

                _samplers[vine].Draw(vectors);
                Pay(_samplers[vine], vectors);
                for (var row = 0; row < _count; row++)
                {
                    totals[vine][_scenarios[row]] += _policies[row] * _payouts.Scalars()[row];
                }
            }

            _count = 0;
        }

        private void Pay(VineSampler sampler, int vectors)
        {
            for (var i = 0; i < vectors; i++)
            {
                Lanes total = default, claims = default;
                for (var peril = 0; peril < book.Marginals.Length; peril++)
                {
                    var u = sampler.Uniforms(peril)[i];
                    claims += u.IsInTop(book.Marginals[peril].ClaimProbability) & Lanes.One;
                    total += book.Covers[peril].Pay(book.Marginals[peril].Loss(u));
                }

                _payouts[i] = lead is null ? book.Policy.Pay(total) : book.Policy.Pay(total) & (_keep[i].Value * claims < 1);
            }
        }
    }
}
