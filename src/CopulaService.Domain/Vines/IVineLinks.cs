using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Vines;

/// <summary>What drawing needs of a vine, whether it is finished or still being fitted.</summary>
internal interface IVineLinks
{
    /// <summary>The number of perils.</summary>
    int Count { get; }

    /// <summary>The link over exactly these perils.</summary>
    Link LinkOver(PerilSet span);

    /// <summary>
    /// The link's copula, with this peril as its first argument; null for independence.
    /// </summary>
    RotatedKernel? KernelOf(Link link, int first);
}
