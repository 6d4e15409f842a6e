namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// The first of a column's cells to show each thing about how its numbers are written.
/// </summary>
internal sealed class NumberEvidence
{
    // Among this many true fractions, some would have fewer than three digits or end in 0.
    private const int ManyDoubtful = 30;

    private int _doubtful;
    private bool _doubtfulEndsInZero;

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

    public string? Currency { get; private set; }

    /// <summary>A cell in a currency other than the first.</summary>
    public Sighting? OtherCurrency { get; private set; }

    /// <summary>The largest number that has no mark at all, or -1 if there is none.</summary>
    public double LargestUnmarked { get; private set; } = -1;

    /// <summary>
    /// Whether cells such as 1.234 look like thousands. Money seldom has three decimals. And a
    /// program writes fractions either all with the same decimals (0.000, 10.800) or all as short
    /// as they can be (0, 10.8), so a column with both 0 and 10.800 was written neither way.
    /// </summary>
    public bool SuggestsThousands =>
        Currency is not null
        || LargestUnmarked >= 10
        || (LargestUnmarked >= 0 && (_doubtfulEndsInZero || _doubtful >= ManyDoubtful));

    public void AddUnmarked(double number)
    {
        if (Math.Abs(number) > LargestUnmarked)
        {
            LargestUnmarked = Math.Abs(number);
        }
    }

    public void Add(NumberText number, ReadOnlySpan<char> cell, int row, bool isTyped)
    {
        if (number.Currency is not null && number.Currency != (Currency ??= number.Currency))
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
        else if (Math.Abs(number.WithPoint) < Math.Abs(number.WithComma))
        {
            DoubtfulPoint ??= Sighting.Of(cell, row);
            AddDoubtful(number.WithComma);
        }
        else if (number.WithPoint != number.WithComma)
        {
            DoubtfulComma ??= Sighting.Of(cell, row);
            AddDoubtful(number.WithPoint);
        }
    }

    private void AddDoubtful(double asThousands)
    {
        _doubtful++;
        _doubtfulEndsInZero |= asThousands % 10 == 0;
    }
}
