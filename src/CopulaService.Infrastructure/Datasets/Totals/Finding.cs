namespace CopulaService.Infrastructure.Datasets.Totals;

internal enum RowRole
{
    Total,

    /// <summary>An average or a note, which goes with a total.</summary>
    Companion,

    /// <summary>It adds up like a total, but that could be chance.</summary>
    PossibleTotal,

    /// <summary>It has the label, the shape or the place of a total, but does not add up.</summary>
    Unexplained,
}

/// <summary>The rows that one way of reading a table takes for something other than data.</summary>
internal sealed class Finding : Dictionary<int, RowRole>
{
    /// <summary>With this much evidence, in powers of ten, a row is left out.</summary>
    public const double Certain = 6;

    /// <summary>With this much, the user is asked.</summary>
    public const double Possible = 4;

    public int CountOf(RowRole role) => Values.Count(other => other == role);

    public static RowRole RoleAt(double evidence) =>
        evidence >= Certain ? RowRole.Total : RowRole.PossibleTotal;
}
