using Dapper;

namespace CopulaService.Infrastructure.Databases;

/// <summary>
/// A WHERE clause of optional comparisons. Values travel as parameters, never as SQL text.
/// </summary>
internal sealed class Conditions
{
    private readonly List<string> _clauses = [];

    public DynamicParameters Parameters { get; } = new();

    /// <summary>
    /// Adds a comparison such as <c>kind =</c>, unless there is no value to compare with.
    /// </summary>
    public Conditions And(string comparison, object? value)
    {
        if (value is not null)
        {
            var name = $"value{_clauses.Count}";
            _clauses.Add($"{comparison} @{name}");
            Parameters.Add(name, value);
        }

        return this;
    }

    public override string ToString() => string.Join(" AND ", _clauses.DefaultIfEmpty("TRUE"));
}
