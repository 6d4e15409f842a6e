namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// The first of a column's cells to show each thing about how its numbers are written.
/// </summary>
internal sealed class NumberEvidence
{
    /// <summary>Such as 0.5 or 1,234,567.</summary>
    public Sighting? NeedsPoint { get; private set; }

    /// <summary>Such as 0,5 or 1.234.567.</summary>
    public Sighting? NeedsComma { get; private set; }

    /// <summary>Such as 1.234.</summary>
    public Sighting? DoubtfulPoint { get; private set; }

    /// <summary>Such as 1,234.</summary>
    public Sighting? DoubtfulComma { get; private set; }

    /// <summary>
    /// A fraction that the file types as a number. It has a point here, but says nothing of the
    /// text cells.
    /// </summary>
    public Sighting? Typed { get; private set; }

    public char Currency { get; private set; }

    /// <summary>A cell in a currency other than the first.</summary>
    public Sighting? OtherCurrency { get; private set; }

    public void Add(NumberText number, ReadOnlySpan<char> cell, int row, bool isTyped)
    {
        if (
            number.Currency != '\0'
            && number.Currency != (Currency = Currency == '\0' ? number.Currency : Currency)
        )
        {
            OtherCurrency ??= Sighting.Of(cell, row);
        }

        if (isTyped)
        {
            Typed ??= Sighting.Of(cell, row);
        }
        else if (double.IsNaN(number.WithComma))
        {
            NeedsPoint ??= Sighting.Of(cell, row);
        }
        else if (double.IsNaN(number.WithPoint))
        {
            NeedsComma ??= Sighting.Of(cell, row);
        }
        else if (cell.Contains('.'))
        {
            DoubtfulPoint ??= Sighting.Of(cell, row);
        }
        else if (cell.Contains(','))
        {
            DoubtfulComma ??= Sighting.Of(cell, row);
        }
    }
}
