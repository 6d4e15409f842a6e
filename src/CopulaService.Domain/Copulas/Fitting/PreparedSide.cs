using System.Buffers;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// One side of a group of cells, with buffers for the <see cref="Coordinate"/> of each lower and
/// upper end.
/// </summary>
internal sealed class PreparedSide
{
    // Larger buffers do not come from the shared pool. It rounds sizes up to a power of two and
    // holds on to them, which would waste too much memory on a very large sample.
    private const int MostPooled = 1 << 16;

    public PreparedSide(CellSide side)
    {
        Side = side;
        Lower = Rent(side.Lower.Length);
        Upper = side.IsPoint ? Lower : Rent(side.Lower.Length);
    }

    public CellSide Side { get; }

    public Coordinate[] Lower { get; }

    public Coordinate[] Upper { get; }

    public Lanes Width(int i) => Side.Upper[i] - Side.Lower[i];

    public (ProbabilityLanes, ProbabilityLanes) Ends(int i) => (Side.Lower[i], Side.Upper[i]);

    public ProbabilityLanes Midpoint(int i) =>
        ProbabilityLanes.Between(Side.Lower[i], Side.Upper[i], Probability.Half);

    public void Prepare(RotatedKernel kernel, CellBlock block)
    {
        for (var i = block.From; i < block.To; i++)
        {
            Lower[i] = kernel.First(Side.Lower[i]);
            if (!Side.IsPoint)
            {
                Upper[i] = kernel.First(Side.Upper[i]);
            }
        }
    }

    public void Release()
    {
        if (Lower.Length <= MostPooled)
        {
            Array.ForEach(Side.IsPoint ? [Lower] : (Coordinate[][])[Lower, Upper], room =>
                ArrayPool<Coordinate>.Shared.Return(room)
            );
        }
    }

    private static Coordinate[] Rent(int vectors) =>
        vectors <= MostPooled
            ? ArrayPool<Coordinate>.Shared.Rent(vectors)
            : GC.AllocateUninitializedArray<Coordinate>(vectors);
}
