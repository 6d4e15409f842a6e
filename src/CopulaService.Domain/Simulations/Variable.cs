namespace CopulaService.Domain.Simulations;

/// <summary>
/// A column of simulations. It is known by identity, since a compound variable's views have no
/// names of their own.
/// </summary>
internal sealed class Variable(string name)
{
    public const string CountView = "count";
    public const string LargestView = "largest";

    public string Name => name;

    /// <summary>
    /// How much an event too rare to have been drawn might add to it; 0 if there is none, or if its
    /// size is unknown.
    /// </summary>
    public double EventSize { get; init; }

    /// <summary>
    /// A compound variable's count and largest event, by the function that reads each.
    /// </summary>
    public Dictionary<string, Variable> Views { get; } = [];
}
