namespace CopulaService.Api.Platform.Pages.Charts;

/// <summary>What an axis spans.</summary>
internal enum Scale
{
    FromZero,

    /// <summary>Only the range of the values.</summary>
    DataRange,
    Logarithmic,

    /// <summary>Shares up to 1, on a logarithmic scale and labelled as percentages.</summary>
    LogarithmicShare,

    /// <summary>0 to 1.</summary>
    Unit,

    /// <summary>A few whole numbers.</summary>
    Integer,

    /// <summary>Whole numbers, labelled in full.</summary>
    Years,
}
