using System.Runtime.InteropServices;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// The losses of a table's events, year by year. Each year's are in ascending order, so the order
/// of the table's rows changes no bit of any sum.
/// </summary>
internal sealed class PeriodEvents
{
    private readonly int[] _starts;
    private readonly double[] _losses;

    /// <param name="yearOfRow">Each row's year from 0, or −1 for a row that is not used.</param>
    /// <param name="identify">
    /// Gives a row's event and date. Rows of a year that agree in both are added up.
    /// </param>
    public PeriodEvents(
        int years,
        int[] yearOfRow,
        double[] losses,
        Func<int, (double Event, double Date)> identify,
        CancellationToken cancellation
    )
    {
        var (rows, ends) = RowsByYear(years, yearOfRow);
        (_starts, _losses) = (new int[years + 1], new double[rows.Length]);
        List<(double Event, double Date, double Loss, int Row)> year = [];
        for (int y = 0, next = 0, count = 0; y < years; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            year.Clear();
            for (; next < ends[y]; next++)
            {
                var (id, date) = identify(rows[next]);
                year.Add((id, date, losses[rows[next]], rows[next]));
            }

            var sorted = CollectionsMarshal.AsSpan(year);
            sorted.Sort();
            for (var i = 0; i < sorted.Length; i++)
            {
                if (
                    i > 0
                    && (sorted[i].Event, sorted[i].Date)
                        == (sorted[i - 1].Event, sorted[i - 1].Date)
                )
                {
                    FirstRepeat ??= (sorted[i - 1].Row, sorted[i].Row);
                    _losses[count - 1] += sorted[i].Loss;
                }
                else
                {
                    _losses[count++] = sorted[i].Loss;
                }
            }

            _starts[y + 1] = count;
            _losses.AsSpan(_starts[y]..count).Sort();
        }
    }

    public int Years => _starts.Length - 1;

    /// <summary>Two rows that were added up as one event, if any were.</summary>
    public (int First, int Second)? FirstRepeat { get; }

    private ReadOnlySpan<double> All => _losses.AsSpan(0, _starts[^1]);

    public ReadOnlySpan<double> Of(int year) => _losses.AsSpan(_starts[year].._starts[year + 1]);

    public double MeanLoss() => MeanRecoverable(new(string.Empty, 0));

    /// <summary>
    /// The mean loss to a layer from the events that reach it. If none does, it is as much of the
    /// largest event as the layer could hold.
    /// </summary>
    public double MeanRecoverable(EventLayer layer)
    {
        var (sum, count, largest) = (0.0, 0, 0.0);
        foreach (var loss in All)
        {
            sum += layer.Recoverable(loss);
            count += loss > layer.Attachment ? 1 : 0;
            largest = Math.Max(largest, loss);
        }

        return count > 0 ? sum / count : Math.Min(largest, layer.EventLimit);
    }

    // A counting sort. Each year's place moves from its start to its end as its rows are placed.
    private static (int[] Rows, int[] Ends) RowsByYear(int years, int[] yearOfRow)
    {
        var places = new int[years + 1];
        foreach (var year in yearOfRow)
        {
            places[year + 1] += year < 0 ? 0 : 1;
        }

        for (var year = 0; year < years; year++)
        {
            places[year + 1] += places[year];
        }

        var rows = new int[places[years]];
        for (var row = 0; row < yearOfRow.Length; row++)
        {
            if (yearOfRow[row] >= 0)
            {
                rows[places[yearOfRow[row]]++] = row;
            }
        }

        return (rows, places);
    }
}
