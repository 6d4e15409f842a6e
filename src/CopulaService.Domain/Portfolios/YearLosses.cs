using System.Runtime.InteropServices;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// A year-loss table, with one row for each scenario. A row holds the book's payout under each
/// vine, followed by each peril's part of the payout under the first vine.
/// </summary>
internal sealed class YearLosses(int scenarios, int vines, int perils)
{
    private readonly double[] _cells = new double[checked(scenarios * (vines + perils))];

    public int Scenarios => scenarios;

    public int Vines => vines;

    /// <summary>
    /// The cells as they lie in memory, for storing a run of scenarios and reading it back.
    /// </summary>
    public Span<byte> Bytes(int first, int count) =>
        MemoryMarshal.AsBytes(_cells.AsSpan(first * (vines + perils), count * (vines + perils)));

    public ref double Total(int scenario, int vine) =>
        ref _cells[scenario * (vines + perils) + vine];

    public ref double Part(int scenario, int peril) => ref Total(scenario, vines + peril);

    public double[] Totals(int vine) =>
        [.. Enumerable.Range(0, scenarios).Select(scenario => Total(scenario, vine))];

    public double[] Parts(int peril) => Totals(vines + peril);
}
