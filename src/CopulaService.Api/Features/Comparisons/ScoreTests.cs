using CopulaService.Api.Kinds;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Features.Comparisons;

/// <summary>One side of a comparison: a version, and its score on a dataset.</summary>
internal sealed record Contender(
    ModelVersion Version,
    VersionScore Score,
    DatasetFingerprint Dataset
)
{
    /// <summary>Whether it was fitted to the same file, under whatever id.</summary>
    public bool WasFittedHere => Version.Dataset?.Sha256 == Dataset.Sha256;

    public int ImpossibleRows => Score.ByRow.Score.ImpossibleRows;
}

/// <summary>Tests two versions' scores against each other, and says the result in words.</summary>
internal static class ScoreTests
{
    public static ScoreTest Of(Contender from, Contender to)
    {
        if (WhyRowsDoNotPair(from.Score, to.Score) is { } reason)
        {
            return new(ScoreVerdict.Inconclusive, $"There is no test, because {reason}.");
        }

        if (from.ImpossibleRows + to.ImpossibleRows > 0)
        {
            return ByImpossibleRows(from, to);
        }

        var test = VuongTest.Of(
            from.Score.ByRow,
            to.Score.ByRow,
            from.WasFittedHere,
            to.WasFittedHere
        );
        return new(
            test.Verdict,
            Finding(test, (test.Z > 0 ? to : from).Version.Version)
                + (test.AreAlike ? "" : $" {Fitting(from, to)}"),
            test.Difference,
            test.Correction,
            test.StandardError,
            test.NumericalError,
            test.Z,
            test.PValue
        );
    }

    // The numbers of rows are equal. So if one version drops every row that the other does, the
    // rows are the same.
    private static string? WhyRowsDoNotPair(VersionScore from, VersionScore to) =>
        from.RowsChosenBy.Except(to.RowsChosenBy).Any()
        && to.RowsChosenBy.Except(from.RowsChosenBy).Any()
            ? "each version has a peril that the other lacks, so they may leave out different rows"
        : !from.ByRow.Weights.Values.AsSpan().SequenceEqual(to.ByRow.Weights.Values)
            ? "exposure is a weight for one version, and part of each row's law for the other"
        : null;

    private static ScoreTest ByImpossibleRows(Contender from, Contender to)
    {
        if (from.ImpossibleRows > 0 && to.ImpossibleRows > 0)
        {
            return new(
                ScoreVerdict.Inconclusive,
                "There is no test, because each version rules out some of the rows."
            );
        }

        var (worse, better) = from.ImpossibleRows > 0 ? (from, to) : (to, from);
        return new(
            from.ImpossibleRows > 0 ? ScoreVerdict.ToBetter : ScoreVerdict.FromBetter,
            $"Version {better.Version.Version} is better, because version "
                + $"{worse.Version.Version} rules out {worse.ImpossibleRows} of the rows. Its "
                + "log-likelihood is minus infinity, so there is no p-value."
        );
    }

    private static string Finding(VuongTest test, int leader) =>
        test.AreAlike ? "The versions describe these data alike, or so nearly that neither leads."
        : test.Verdict == ScoreVerdict.Inconclusive
            ? "These data cannot tell the versions apart: the difference could be chance."
        : $"Version {leader} describes these data better, by more than chance.";

    private static string Fitting(Contender from, Contender to) =>
        (from.WasFittedHere, to.WasFittedHere) switch
        {
            (false, false) => "Neither was fitted to this file, so no correction is made.",
            (true, true) =>
                "Both were fitted to this file, so a lead is cut by Akaike's correction for any "
                    + "further parameters. New data give a stricter test.",
            (var fromWas, _) =>
                $"Version {(fromWas ? from : to).Version.Version} was fitted to this file, so any "
                    + "lead that it has is cut by Akaike's correction. New data give a stricter "
                    + "test.",
        };
}
