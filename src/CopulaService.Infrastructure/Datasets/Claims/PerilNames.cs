using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets.Reading;

namespace CopulaService.Infrastructure.Datasets.Claims;

/// <summary>
/// The perils that get a column: those that the request lists, or else those that the claims name.
/// </summary>
internal sealed class PerilNames
{
    private const string ClaimsField = "claims.peril";

    private readonly OrderedDictionary<string, int> _perils = new(Header.Comparer);
    private readonly bool _areListed;
    private readonly int _limit;

    public PerilNames(IReadOnlyList<string>? listed, int limit)
    {
        (_areListed, _limit) = (listed is not null, limit);
        if (listed is { Count: 0 })
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "perils",
                "List at least one peril, or leave this field out."
            );
        }

        foreach (var (index, name) in (listed ?? []).Index())
        {
            if (_perils.ContainsKey(name.Trim()))
            {
                throw ProblemException.Impossible(
                    "duplicate-peril",
                    $"perils[{index}]",
                    $"{UserText.Quote(name)} is listed twice. List each peril once."
                );
            }

            Add(name.Trim(), $"perils[{index}]");
        }
    }

    /// <summary>
    /// The number of the peril that a claim names, or null if it was not asked for.
    /// </summary>
    public int? Find(string name, int row)
    {
        if (!_perils.TryGetValue(name, out var peril))
        {
            return _areListed ? null : Add(name, ClaimsField);
        }

        return _areListed || _perils.GetAt(peril).Key == name
            ? peril
            : throw ProblemException.Impossible(
                "duplicate-peril",
                ClaimsField,
                $"The peril {UserText.Quote(name)} in row {row} differs only in case from "
                    + $"{UserText.Quote(_perils.GetAt(peril).Key)}. "
                    + "If they are one peril, list the perils to use in the field perils, which "
                    + "match in any case."
            );
    }

    /// <summary>
    /// Each peril's number and column name: as listed, or else sorted, so that the order of the
    /// claims does not matter.
    /// </summary>
    public List<(int Peril, string Name)> Columns(string? prefix, Dataset policies)
    {
        var columns = _perils
            .OrderBy(peril => _areListed ? "" : peril.Key, Header.Comparer)
            .Select(peril => (Peril: peril.Value, Name: (prefix + peril.Key).Trim()))
            .ToList();
        foreach (var (_, name) in columns)
        {
            RequireName(name, "prefix");
            if (policies.Columns.Any(column => Header.Comparer.Equals(column.Name, name)))
            {
                throw ProblemException.Impossible(
                    "duplicate-column",
                    "prefix",
                    $"The policy table already has a column {UserText.Quote(name)}. "
                        + "Give a prefix for the perils, such as \"loss_\"."
                );
            }
        }

        return columns;
    }

    private static void RequireName(string name, string field)
    {
        if (name.Length is 0 or > Header.MaxNameLength || !UserText.IsStorable(name))
        {
            throw ProblemException.Impossible(
                "invalid-name",
                field,
                $"{UserText.Quote(name)} cannot name a column. "
                    + $"Use 1 to {Header.MaxNameLength} characters of plain text."
            );
        }
    }

    private int Add(string name, string field)
    {
        RequireName(name, field);
        if (_perils.Count == _limit)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                field,
                $"There are more than {_limit} perils, such as {UserText.Quote(name)}. "
                    + "Check the column, list fewer in the field perils, or raise Limits__Perils."
            );
        }

        _perils.Add(name, _perils.Count);
        return _perils.Count - 1;
    }
}
