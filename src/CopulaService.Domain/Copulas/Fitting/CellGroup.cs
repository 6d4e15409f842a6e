using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>One side of a group of cells: all points, or all intervals.</summary>
internal sealed record CellSide(ProbabilityLanes[] Lower, ProbabilityLanes[] Upper)
{
    public bool IsPoint => ReferenceEquals(Lower, Upper);
}

/// <summary>Distinct observations of a pair that share one form of likelihood. Padding repeats the last cell, with no weight.</summary>
internal sealed record CellGroup(int[] Cells, CellSide First, CellSide Second, Lanes[] Weights);
