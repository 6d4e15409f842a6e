using System.Diagnostics;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Simulates a book's years under its vine and under independence. For attribution, it also
/// simulates them with each first-tree edge made independent in turn.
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
        int? shards = null
    )
        : this(book, scenarios, systemicShare, seed, VinesOf(vine, attribution), isAligned: false)
    {
        AttributedEdges = attribution ? EdgesToAttribute(vine) : null;
        Shards = shards
            ?? (int)
                Math.Clamp(
                    Draws * (_plans[0].Length - 1) / DrawsInShard,
                    1,
                    Math.Min(_chunks, MostShards)
                );
    }

    private AggregateSimulation(
        Book book,
        int scenarios,
        double systemicShare,
        long seed,
        Vine[] vines,
        bool isAligned
    )
    {
        var vine = vines[0];
        (Vine, Book, _seed) = (vine, book, seed);
        Scenarios = (int)new Bounds(2, double.PositiveInfinity).Require(scenarios, "scenarios");
        SystemicShare = Bounds.Unit.Require(systemicShare, "systemicShare");

        _plans =
        [
            .. Enumerable
                .Range(0, vine.Count + 1)
                .Select(lead =>
                    Array.ConvertAll(vines, v => new DrawPlan(v, lead < vine.Count ? [lead] : [])
                    {
                        IsAligned = isAligned,
                    })
                ),
        ];

        // Counting a policy that takes the shared draw is about a tenth of the work of a draw.
        Draws =
            scenarios
            * (
                (1 - systemicShare) * book.DrawsPerScenario + systemicShare * book.Policies / 10 + 1
            );
        _chunkSize = (int)Math.Clamp(DrawsInChunk * scenarios / Draws, 1, scenarios);
        _chunks = (scenarios + _chunkSize - 1) / _chunkSize;
    }

    public Vine Vine { get; }

    public Book Book { get; }

    public int Scenarios { get; }

    public double SystemicShare { get; }

    /// <summary>
    /// The edges that attribution makes independent, one for each of the table's totals after the
    /// first two; null if attribution was not asked for.
    /// </summary>
    public IReadOnlyList<VineEdge>? AttributedEdges { get; }

    /// <summary>How many parts the work is cut into. Any number gives the same table.</summary>
    public int Shards { get; }

    /// <summary>How many numbers the table holds for each scenario.</summary>
    public int Columns => _plans[0].Length + Vine.Count;

    /// <summary>About how many times each vine is drawn.</summary>
    public double Draws { get; }

    /// <summary>
    /// Roughly how long one thread would take, from timing a block of draws on this machine.
    /// </summary>
    public double EstimateSeconds() => Draws * (_plans[0].Length - 1) * SecondsPerDraw();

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

    /// <summary>
    /// The payouts of the same request under another model alone. Books that propose alike give
    /// scenarios that are alike.
    /// </summary>
    public double[] TotalsUnder(Vine vine, Book book, int scenarios, Work work) =>
        new AggregateSimulation(book, scenarios, SystemicShare, _seed, [vine], isAligned: true)
            .Run(work)
            .Totals(0);

    public YearLosses Run(Work work) => Simulate(0, _chunks, work);

    /// <summary>One shard's scenarios, as bytes for <see cref="Place"/>.</summary>
    public byte[] RunShard(int shard, Work work)
    {
        var table = Simulate(FirstChunk(shard), FirstChunk(shard + 1), work);
        return table.Bytes(0, table.Scenarios).ToArray();
    }

    public YearLosses EmptyTable() => new(Scenarios, _plans[0].Length, Vine.Count);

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

    private static VineEdge[] EdgesToAttribute(Vine vine) =>
        [.. vine.Edges.Where(edge => edge.Tree == 1 && !edge.Copula.IsIndependence)];

    private static Vine[] VinesOf(Vine vine, bool attribution) =>
        [
            vine,
            vine.WithIndependent(vine.Edges),
            .. (attribution ? EdgesToAttribute(vine) : []).Select(edge =>
                vine.WithIndependent([edge])
            ),
        ];

    private int FirstChunk(int shard) => (int)((long)shard * _chunks / Shards);

    private int FirstScenario(int chunk) => (int)Math.Min((long)chunk * _chunkSize, Scenarios);

    private YearLosses Simulate(int firstChunk, int endChunk, Work work)
    {
        var offset = FirstScenario(firstChunk);
        var table = new YearLosses(FirstScenario(endChunk) - offset, _plans[0].Length, Vine.Count);
        work.For(endChunk - firstChunk, index =>
        {
            var chunk = firstChunk + index;
            new YearSimulator(
                _plans,
                Book,
                SystemicShare,
                table,
                new RandomStream(_seed).Substream(chunk),
                work.Cancellation
            ).Simulate(
                FirstScenario(chunk) - offset,
                FirstScenario(chunk + 1) - FirstScenario(chunk)
            );
        });
        return table;
    }
}
