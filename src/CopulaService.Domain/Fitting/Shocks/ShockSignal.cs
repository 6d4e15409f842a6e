using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// Something that a shock moves, a peril's claim rates or its amounts, with each region's lasting
/// level and the trend taken out.
/// </summary>
internal abstract class ShockSignal
{
    public abstract CellResiduals Cells { get; }

    /// <summary>Each cell's number of claims.</summary>
    public abstract double[] Claims { get; }

    /// <summary>The trend: the change in the logarithm in one year.</summary>
    public abstract double Slope { get; }

    /// <summary>Each region's level, where the book's is 1. Null where it shows none.</summary>
    public abstract double?[] Levels { get; }

    /// <summary>Whether the cells were divided by their level. If not, it was subtracted.</summary>
    public abstract bool IsRatio { get; }

    /// <summary>
    /// A shock is kept only if chance would give its evidence less often than this.
    /// </summary>
    public abstract double Significance { get; }

    /// <summary>The multiplier that fits these cells together.</summary>
    public abstract double IndexOf(int[] cells);

    /// <summary>The shock that gives the cells these variances.</summary>
    public abstract Shock ShockOf(ShockFamily family, double national, double regional);

    /// <summary>The excess kurtosis that a shock with this variance gives the cells.</summary>
    public abstract double Kurtosis(ShockFamily family, double variance);
}
