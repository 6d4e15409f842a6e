namespace CopulaService.Domain.Simulations;

/// <summary>
/// A column of simulated values. Variables are compared by reference and not by name, because a
/// compound variable's count and largest event share its name.
/// </summary>
internal sealed class Variable(string name)
{
    public const string CountView = "count";
    public const string LargestView = "largest";

    public string Name => name;

    /// <summary>
    /// How much an event that is too rare to have been drawn might add to the variable. It is 0 if
    /// there is no such event, or if its size is unknown.
    /// </summary>
    public double EventSize { get; set; }

    /// <summary>
    /// For a variable with events, the columns of its count and its largest event, keyed by the
    /// name of the function that reads each.
    /// </summary>
    public Dictionary<string, Variable> Views { get; } = [];

    /// <summary>The column of a year's largest event, or null if there are no events.</summary>
    public Variable? Largest => Views.GetValueOrDefault(LargestView);
}
