namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>
/// How well a row's numbers agree with the sums, or the means, of a block of other rows.
/// </summary>
/// <param name="Digits">
/// The evidence, in powers of ten: 6 is about one chance in a million that a row of data would
/// agree so well. Each column that disagrees takes 1 off.
/// </param>
/// <param name="MostTerms">The most numbers that any agreeing cell sums.</param>
internal readonly record struct Agreement(double Digits, int Matches, int Mismatches, int MostTerms)
{
    /// <summary>Whether the row could be the block's total, however weak the evidence.</summary>
    public bool IsConsistent => Matches >= Mismatches || Digits > 0;

    public Agreement WithMatch(double digits, int terms) =>
        new(Digits + digits, Matches + 1, Mismatches, Math.Max(MostTerms, terms));

    public Agreement WithMismatch() =>
        this with
        {
            Digits = Digits - 1,
            Mismatches = Mismatches + 1,
        };
}
