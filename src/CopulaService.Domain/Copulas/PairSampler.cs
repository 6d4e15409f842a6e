using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

internal static class PairSampler
{
    private const int ChunkRows = 8192;

    /// <summary>Rows (u1, u2) strictly inside the unit square, by conditional inversion.</summary>
    public static DrawTable Draw(PairCopula copula, int count, long seed, Work work)
    {
        var table = new DrawTable(count, 2);
        work.ForChunks(count, ChunkRows, (chunk, first, end) =>
        {
            var random = new RandomStream(seed).Substream(chunk);
            var firsts = new Lanes[VectorsFor(end - first)];
            var seconds = new Lanes[firsts.Length];
            Fill(copula, random, firsts, seconds);
            table.Write(first, 0, firsts.Scalars());
            table.Write(first, 1, seconds.Scalars());
        });
        return table;
    }

    public static void Fill(
        PairCopula copula,
        RandomStream random,
        Span<Lanes> firsts,
        Span<Lanes> seconds
    )
    {
        for (var i = 0; i < firsts.Length; i++)
        {
            var u = random.NextLanes();
            (firsts[i], seconds[i]) = (
                u.Interior,
                copula.Kernel.InverseH1(copula.Kernel.First(u), random.NextLanes()).Interior
            );
        }
    }
}
