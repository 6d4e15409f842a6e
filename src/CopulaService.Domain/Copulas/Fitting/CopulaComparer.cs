using CopulaService.Domain.Numerics;
using MathNet.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <param name="Candidates">In the catalogue's order.</param>
internal sealed record CopulaComparison(
    int Rows,
    double KendallTau,
    IReadOnlyList<CandidateResult> Candidates,
    FittedCandidate Selected,
    IReadOnlyList<Warning> Warnings,
    RankedPair Data
)
{
    public PairScatter Scatter() => PairScatter.Of(Data, Candidates.OfType<FittedCandidate>());
}

/// <summary>
/// Fits and tests each candidate copula on two columns. It selects the one with the highest
/// p-value, and uses BIC to break ties or when there are no p-values.
/// </summary>
internal sealed class CopulaComparer(
    IReadOnlyList<string> names,
    RankedPair data,
    ComparisonSettings settings,
    Work work
)
{
    private const double MostTiedShare = 0.2;
    private const double Significance = 0.05;

    // Ties earn a warning if they could add this much to the Cramér-von Mises statistic. It is
    // about half of the statistic's usual size when the model is true.
    private const double NotableInflation = 0.01;

    private readonly int[][] _frequencies = [data.First.Frequencies(), data.Second.Frequencies()];

    public CopulaComparison Compare()
    {
        var heavyTies = HeavyTies();
        if (heavyTies is not null && (settings.Method == FitMethod.Tau || settings.Replicates > 0))
        {
            throw ProblemException.Impossible(
                "too-many-ties",
                settings.Method == FitMethod.Tau ? "method" : "replicates",
                $"{heavyTies} Beyond a fifth, tau inversion and the test of fit mislead. "
                    + "Use the method likelihood without replicates or, if that value is 0, set "
                    + "rows to \"both-positive\"."
            );
        }

        var test = heavyTies is null ? new CramerVonMises(data, settings.Ties) : null;
        var fitting = settings.Replicates > 0 ? work.Unreported : work;
        var results = fitting.Select([.. settings.Choice.Candidates], candidate =>
            OrFailure(candidate, () => Fit(candidate, test))
        );
        if (settings.Replicates > 0)
        {
            double count = results.Length;
            results =
            [
                .. results.Select(
                    (row, i) =>
                        row is FittedCandidate fit
                            ? OrFailure(row.Candidate, () =>
                                Test(fit, test!, work.Part(i / count, (i + 1) / count))
                            )
                            : row
                ),
            ];
        }

        var fits = results.OfType<FittedCandidate>().ToList();
        var selected = fits.OrderByDescending(fit => fit.PValue)
            .ThenBy(fit => fit.Score.Bic)
            .FirstOrDefault()
            ?? throw NoneFits([
                .. results.Cast<FailedCandidate>().Select(failure => failure.Problem),
            ]);
        return new(
            data.Rows,
            data.KendallTau,
            results,
            selected,
            [.. TieWarnings(heavyTies), .. FitWarnings(fits, selected)],
            data
        );
    }

    private static CandidateResult OrFailure(Candidate candidate, Func<CandidateResult> compute)
    {
        try
        {
            return compute();
        }
        catch (Exception failure)
            when (failure is ProblemException or ArithmeticException or NonConvergenceException)
        {
            return new FailedCandidate(
                candidate,
                failure as ProblemException
                    ?? ProblemException.Impossible(
                        "fit-failed",
                        "families",
                        $"The computation for {candidate} failed. {failure.Message}"
                    )
            );
        }
    }

    private static ProblemException NoneFits(ProblemException[] problems) =>
        ProblemException.Impossible(
            problems[0].Code,
            problems[0].Field,
            "No candidate could be fitted. "
                + $"{string.Join(' ', problems.Select(p => p.Reason).Distinct())}"
        );

    private bool InvertsTau(Candidate candidate) =>
        settings.Method == FitMethod.Tau && candidate.Family.Parameters.Count > 0;

    private FittedCandidate Fit(Candidate candidate, CramerVonMises? test)
    {
        var copula = InvertsTau(candidate)
            ? new TauInversion(candidate).Exactly(data.KendallTau)
            : data.FitByLikelihood(candidate, work.Cancellation).Copula;
        using var likelihood = new PairLikelihood(data.Sample);
        var logLikelihood = likelihood.Evaluate(copula);
        var impossibleRows = double.IsFinite(logLikelihood)
            ? 0
            : likelihood.ImpossibleRows(copula).Count();
        return new(
            candidate,
            copula,
            new(logLikelihood, copula.Values.Count, data.Rows, impossibleRows),
            test?.Statistic(copula)
        );
    }

    private FittedCandidate Test(FittedCandidate fit, CramerVonMises test, Work stage)
    {
        // By chance, a replicate's tau can be outside the family's range. It is then given the
        // nearest tau in range, because dropping it would bias the p-value.
        var inversion = InvertsTau(fit.Candidate) ? new TauInversion(fit.Candidate) : null;
        return fit with
        {
            PValue = test.PValue(fit.Copula, Refit, settings.Replicates, settings.Seed, stage),
        };

        PairCopula Refit(RankedPair replicate) =>
            inversion?.Nearest(replicate.KendallTau)
            ?? replicate.FitByLikelihood(fit.Candidate, work.Cancellation).Copula;
    }

    private string? HeavyTies() =>
        names
            .Zip(_frequencies, (name, frequencies) => (Name: name, Most: frequencies.Max()))
            .Where(column => column.Most > MostTiedShare * data.Rows)
            .Select(column =>
                $"One value fills {column.Most} of the {data.Rows} rows of '{column.Name}'."
            )
            .FirstOrDefault();

    private IEnumerable<Warning> TieWarnings(string? heavyTies)
    {
        if (heavyTies is not null)
        {
            yield return new(
                "heavy-ties",
                $"{heavyTies} The likelihood allows for that, but kendallTau is not the copula's "
                    + "tau, and each statistic is null."
            );
        }
        // When k rows share a mid-rank, the empirical copula is too low by up to k/2n at each of
        // them. The sum of those squared gaps bounds what ties add to the statistic.
        else if (
            settings is { Ties: TieRule.MidEvaluation, Replicates: > 0 }
            && _frequencies
                .SelectMany(column => column)
                .Where(k => k > 1)
                .Sum(k => k * Math.Pow(0.5 * k / data.Rows, 2)) > NotableInflation
        )
        {
            yield return new(
                "ties-bias-test",
                "The data have many ties and mid-evaluation's replicates have none, so the "
                    + "p-values are too low. Set ties to \"max\"."
            );
        }
    }

    private IEnumerable<Warning> FitWarnings(List<FittedCandidate> fits, FittedCandidate selected)
    {
        foreach (var warning in fits.SelectMany(fit => fit.Score.Warnings($"{fit.Copula}")))
        {
            yield return warning;
        }

        if (settings.Method == FitMethod.Likelihood)
        {
            foreach (
                var parameter in new PairFit(
                    selected.Copula,
                    selected.Score.LogLikelihood
                ).ParametersOnBounds
            )
            {
                yield return PairFit.OnBound($"{names[0]}–{names[1]}", parameter, selected.Copula);
            }
        }

        if (selected.PValue < Significance)
        {
            yield return new(
                "all-rejected",
                "The test rejects every candidate at 5%; the highest p-value is "
                    + $"{selected.PValue:G3}. Try other families or rotations."
            );
        }
    }
}
