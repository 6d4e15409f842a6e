using System.Diagnostics;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios.Shocked;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Simulates a book's years under its vine, and under the other <see cref="Portfolios.Variants"/>.
///
/// The scenarios are cut into chunks, each with its own random stream, and the cuts depend only on
/// the request. A shard, the unit of work of a job, is a run of whole chunks. So the table is the
/// same to the bit however the shards are shared out.
/// </summary>
internal sealed class AggregateSimulation
{
    public const double DrawsInShard = 1e7;

    private const double DrawsInChunk = 100_000;
    private const int MostShards = 2000;

    // Drawing the shocks of one region in one scenario is about this share of the work of a draw.
    private const double DrawsInCell = 0.5;

    private readonly long _seed;
    private readonly DrawPlan[][] _plans;
    private readonly int _chunkSize;
    private readonly int _chunks;

    /// <param name="shards">The number of shards; null to choose it by the amount of work.</param>
    public AggregateSimulation(
        Vine vine,
        Book book,
        int scenarios,
        double systemicShare,
        bool attribution,
        long seed,
        int? shards = null,
        BookShocks? shocks = null
    )
        : this(
            new(vine, shocks?.Model, attribution),
            book,
            shocks is null ? null : new(book, shocks),
            scenarios,
            systemicShare,
            seed
        )
    {
        Shards = shards
            ?? (int)
                Math.Clamp(
                    Draws * (Variants.Count - 1) / DrawsInShard,
                    1,
                    Math.Min(_chunks, MostShards)
                );
    }

    private AggregateSimulation(
        Variants variants,
        Book book,
        ShockedBook? shocked,
        int scenarios,
        double systemicShare,
        long seed,
        bool isAligned = false
    )
    {
        (Variants, Vine, Book, Shocked, _seed) = (
            variants,
            variants.Vines.First(),
            book,
            shocked,
            seed
        );
        Scenarios = (int)new Bounds(2, double.PositiveInfinity).Require(scenarios, "scenarios");
        SystemicShare = Bounds.Unit.Require(systemicShare, "systemicShare");
        if (shocked is not null && systemicShare > 0)
        {
            throw ProblemException.Impossible(
                "conflicting-fields",
                "systemicShare",
                "Shocks and systemicShare both say how policies claim together. Give only one."
            );
        }

        _plans =
        [
            .. Enumerable
                .Range(0, Vine.Count + 1)
                .Select(lead =>
                    variants
                        .Vines.Select(vine => new DrawPlan(vine, lead < vine.Count ? [lead] : [])
                        {
                            IsAligned = isAligned,
                        })
                        .ToArray()
                ),
        ];

        // Counting a policy that takes the shared draw is about a tenth of the work of a draw. A
        // stand-in for a portfolio knows only the book's own number of draws.
        var ofPolicies = shocked is null
            ? (1 - systemicShare) * book.DrawsPerScenario + systemicShare * book.Policies / 10
            : (
                book.IsUniform && shocked.ProposesOwnRates
                    ? book.DrawsPerScenario
                    : shocked.DrawsPerScenario
            )
                + DrawsInCell * shocked.Regions.Length;
        Draws = scenarios * (ofPolicies + 1);
        _chunkSize = (int)Math.Clamp(DrawsInChunk * scenarios / Draws, 1, scenarios);
        _chunks = (scenarios + _chunkSize - 1) / _chunkSize;
    }

    public Vine Vine { get; }

    public Variants Variants { get; }

    public Book Book { get; }

    /// <summary>Null if there are no shocks.</summary>
    public ShockedBook? Shocked { get; }

    public int Scenarios { get; }

    public double SystemicShare { get; }

    /// <summary>How many parts the work is cut into. Any number gives the same table.</summary>
    public int Shards { get; }

    /// <summary>How many numbers the table holds for each scenario.</summary>
    public int Columns => Variants.Count + Vine.Count;

    /// <summary>About how many times each vine is drawn.</summary>
    public double Draws { get; }

    /// <summary>
    /// Roughly how long one thread would take, from timing a block of draws on this machine.
    /// </summary>
    public double EstimateSeconds() => Draws * (Variants.Count - 1) * SecondsPerDraw();

    public double SecondsPerDraw()
    {
        var draws = new BlockDraws(_plans);
        draws.Refill(new(0), VineSampler.BlockVectors);
        var block = Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                draws.Draw(0, 0, VineSampler.BlockVectors);
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });
        return block / VineSampler.BlockRows + 20e-9 * Vine.Count;
    }

    /// <summary>The table's first total alone, from any seed.</summary>
    public double[] Totals(long seed, Work work) =>
        new AggregateSimulation(Variants.Only(Vine), Book, Shocked, Scenarios, SystemicShare, seed)
            .Run(work)
            .Totals(0);

    /// <summary>
    /// The payouts of the same policies under another model. Claims are proposed at multiples of
    /// this book's chances, so that all such runs give scenarios that are alike.
    /// </summary>
    public double[] TotalsUnder(
        Vine vine,
        Book book,
        IReadOnlyList<double> multiples,
        int scenarios,
        Work work
    ) =>
        new AggregateSimulation(
            Variants.Only(vine),
            Shocked is null ? book.ProposingLike(Book, multiples) : book,
            Shocked is null ? null : new(book, Shocked, multiples),
            scenarios,
            SystemicShare,
            _seed,
            isAligned: true
        )
            .Run(work)
            .Totals(0);

    public YearLosses Run(Work work) => Simulate(0, _chunks, work);

    /// <summary>One shard's scenarios, as bytes for <see cref="Place"/>.</summary>
    public byte[] RunShard(int shard, Work work)
    {
        var table = Simulate(FirstChunk(shard), FirstChunk(shard + 1), work);
        return table.Bytes(0, table.Scenarios).ToArray();
    }

    public YearLosses EmptyTable() => new(Scenarios, Variants.Count, Vine.Count);

    /// <summary>
    /// Puts a shard's scenarios in their place. Placing one twice changes nothing.
    /// </summary>
    public void Place(int shard, ReadOnlySpan<byte> losses, YearLosses table)
    {
        var (first, end) = (FirstScenario(FirstChunk(shard)), FirstScenario(FirstChunk(shard + 1)));
        var place = table.Bytes(first, end - first);
        (
            losses.Length == place.Length
                ? losses
                : throw new ArgumentException("The shard is of another simulation.", nameof(losses))
        ).CopyTo(place);
    }

    private int FirstChunk(int shard) => (int)((long)shard * _chunks / Shards);

    private int FirstScenario(int chunk) => (int)Math.Min((long)chunk * _chunkSize, Scenarios);

    private YearLosses Simulate(int firstChunk, int endChunk, Work work)
    {
        var offset = FirstScenario(firstChunk);
        var table = new YearLosses(FirstScenario(endChunk) - offset, Variants.Count, Vine.Count);
        work.For(endChunk - firstChunk, index =>
        {
            var chunk = firstChunk + index;
            var scenarios = (
                FirstScenario(chunk) - offset,
                FirstScenario(chunk + 1) - FirstScenario(chunk)
            );
            SimulateChunk(
                table,
                scenarios,
                new RandomStream(_seed).Substream(chunk),
                work.Cancellation
            );
        });
        return table;
    }

    private void SimulateChunk(
        YearLosses table,
        (int First, int Count) scenarios,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        if (Shocked is null)
        {
            new YearSimulator(_plans, Book, SystemicShare, table, random, cancellation).Simulate(
                scenarios.First,
                scenarios.Count
            );
            return;
        }

        new ShockedYearSimulator(
            _plans,
            Variants.Forms,
            Shocked,
            table,
            scenarios,
            random,
            cancellation
        ).Simulate();
        if (Variants.WithoutShocks is { } total)
        {
            var calm = new YearLosses(scenarios.Count, 1, Vine.Count);
            new YearSimulator(
                Array.ConvertAll(_plans, plans => plans[..1]),
                Book,
                0,
                calm,
                random,
                cancellation
            ).Simulate(0, scenarios.Count);
            for (var scenario = 0; scenario < scenarios.Count; scenario++)
            {
                table.Total(scenarios.First + scenario, total) = calm.Total(scenario, 0);
            }
        }
    }
}
