using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Joint;

internal static class JointSampler
{
    // The cost of a row can grow with the cube of the dimension, so a chunk has fewer rows in
    // higher dimensions.
    private const int ChunkVectors = 2048;

    public static DrawTable Draw(JointCopula copula, int count, long seed, Work work)
    {
        var table = new DrawTable(count, copula.Dimension);
        work.ForChunks(count, Width * (ChunkVectors / copula.Dimension), (chunk, first, end) =>
        {
            var random = new RandomStream(seed).Substream(chunk);
            var points = new ProbabilityLanes[copula.Dimension];
            var values = new Lanes[1];
            for (var row = first; row < end; row += Width)
            {
                copula.Draw(random, points);
                for (var column = 0; column < points.Length; column++)
                {
                    values[0] = points[column].Interior;
                    table.Write(row, column, values.Scalars());
                }
            }
        });
        return table;
    }
}
