using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>A book's annual payout under its vine, beside the same book with independent perils.</summary>
internal sealed class AggregateSimulation
{
    private const int FewScenarios = 20;
    private const double DrawsInChunk = 100_000;

    private readonly VineModel _model;
    private readonly Book _book;
    private readonly int _scenarios;
    private readonly double _systemicShare;
    private readonly IReadOnlyList<double> _levels;

    public AggregateSimulation(VineModel model, Book book, int scenarios, double systemicShare, IReadOnlyList<double> levels)
    {
        (_model, _book) = (model, book);
        _scenarios = (int)new Bounds(2, double.PositiveInfinity).Require(scenarios, "scenarios");
        _systemicShare = Bounds.Unit.Require(systemicShare, "systemicShare");
        _levels = [.. levels.Select((level, i) => Bounds.Open(0, 1).Require(level, $"levels[{i}]"))];
    }

    public static IReadOnlyList<double> DefaultLevels { get; } = [0.9, 0.95, 0.98, 0.99, 0.995];

    public AggregateResult Run(long seed, Work work)
    {
        var vine = _model.Vine;
        var independence = new Vine(vine.Perils, [.. vine.Edges.Select(edge => edge with { Copula = PairCopula.Independent })]);
        var simulator = new YearSimulator([vine, independence], _book, _systemicShare);

        // Chunks depend on the request alone, and each has its own random stream.
        var chunkSize = (int)Math.Clamp(DrawsInChunk / (_book.Policies * Math.Min(_book.ExpectedClaims + _systemicShare, 1)), 1, 65_536);
        var chunks = work.Select([.. Enumerable.Range(0, (_scenarios + chunkSize - 1) / chunkSize)], chunk => simulator.Simulate(
            Math.Min(chunkSize, _scenarios - chunk * chunkSize), new RandomStream(seed).Substream(chunk), work.Cancellation));
        var dependent = LossSummary.Of([.. chunks.SelectMany(chunk => chunk[0])], _levels);
        var independent = LossSummary.Of([.. chunks.SelectMany(chunk => chunk[1])], _levels);
        var uplift = dependent.Levels.Zip(independent.Levels, (a, b) => new Uplift(a.Level, Excess(a.Var, b.Var), Excess(a.Tvar, b.Tvar)))
            .ToList();
        return new(dependent, independent, uplift, [.. _model.WarningsOf(_book.Marginals), .. Warnings(uplift)]);
    }

    private static double? Excess(double value, double baseline) => baseline > 0 ? value / baseline - 1 : null;

    private IEnumerable<Warning> Warnings(List<Uplift> uplift)
    {
        if (_systemicShare == 0 && _book.Policies > 1)
        {
            yield return new(
                "independent-policies",
                "With systemicShare 0 policies are independent of each other, "
                + "so a large book diversifies the dependence between perils away. "
                + "Set systemicShare for events that strike many policies at once.");
        }

        foreach (var level in _levels.Where(level => _scenarios * (1 - level) < FewScenarios - 1e-6))
        {
            yield return new(
                "few-tail-scenarios",
                $"Only {_scenarios * (1 - level):0.#} scenarios lie beyond level {level}. "
                + $"Use at least {FewScenarios / (1 - level):F0} scenarios for it.");
        }

        if (uplift.Find(level => level.Var is null) is { } zero)
        {
            yield return new("no-payout", $"The independent value at risk at level {zero.Level} is 0, so an uplift on it is null.");
        }

        foreach (var peril in Enumerable.Range(0, _book.Marginals.Length).Where(HasInfiniteVariance))
        {
            yield return new(
                "infinite-variance",
                $"The unlimited loss of {_model.Vine.Names[peril]} has infinite variance, so the standard deviation, "
                + "standard error and tail value at risk do not settle as scenarios are added.");
        }
    }

    private bool HasInfiniteVariance(int peril) =>
        _book.Marginals[peril] is { ClaimProbability: > 0, Severity.TailIndex: >= 0.5 }
            && !_book.Policy.IsLimited && !_book.Covers[peril].IsLimited;
}
