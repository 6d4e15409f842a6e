using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <param name="EdgeLogLikelihoods">
/// For each of the vine's edges, in order, the log-likelihood that it gains over independence on
/// its own perils.
/// </param>
internal sealed record FittedVine(
    Vine Vine,
    FitScore Score,
    IReadOnlyList<double> EdgeLogLikelihoods,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>Every candidate's fit on each edge, chosen or not.</summary>
    public ILookup<Link, PairFit>? Trials { get; init; }
}

/// <summary>
/// Selects and fits a vine tree by tree (Dißmann, Brechmann, Czado and Kurowicka 2013). Each tree
/// is the maximum spanning tree that the proximity condition allows, and each of its edges gets the
/// best family. An instance can be used for only one fit.
/// </summary>
internal sealed class VineFitter(Observations data, VineFitSettings settings, Work work)
{
    private const double NearlyPerfectTau = 0.9;
    private const double OneStandardError = 0.5;

    private readonly IReadOnlyList<string> _perils = data.Perils;
    private readonly IReadOnlyList<string> _names = data.Names;
    private readonly GrowingVine _vine = new(data);
    private readonly Dictionary<Link, PairFit> _fits = [];
    private readonly Dictionary<Link, PairFit> _maximumLikelihoodFits = [];
    private readonly List<(Link Link, PairFit Fit)> _trials = [];
    private List<OmittedLink>? _omitted;

    /// <summary>Perils to leave independent of all others, by name.</summary>
    public IReadOnlyCollection<string> Isolated { get; init; } = [];

    private TreeSelection Selection => new(_vine, work.Unreported);

    public FittedVine Fit() => Assess(Select(findOmitted: true));

    /// <summary>Chooses the trees and fits their copulas.</summary>
    /// <param name="findOmitted">Whether to measure the links that the settings leave out.</param>
    public Vine Select(bool findOmitted = false)
    {
        _omitted = findOmitted ? [] : null;
        int[] joined =
        [
            .. Enumerable
                .Range(0, _names.Count)
                .Where(peril => settings.Structure is not null || !IsIsolated(peril)),
        ];
        var allowed = Link.Among(joined, default).ToList();
        for (var tree = 1; allowed.Count > 0; tree++)
        {
            if (tree > settings.LastTree)
            {
                _omitted?.AddRange(
                    OmittedLink.Among(allowed.FindAll(link => !IsIsolated(link)), Selection)
                );
                break;
            }

            var edges =
                settings.Structure is { } kept
                    ?
                    [
                        .. Selection.Score([
                            .. kept
                                .CompletedLinks.Where(link => link.Given.Count == tree - 1)
                                .OrderBy(link => link.Span.Bits),
                        ]),
                    ]
                : tree == 1 && settings.FirstTree is { } first ? [.. Selection.Score([.. first])]
                : Selection.Choose(allowed);
            allowed = [.. Link.Above(edges.Select(edge => edge.Link))];
            FitTree(edges, allowed);
            if (
                settings.LastTree is null
                && tree > VineFitSettings.TreesAlwaysFitted
                && !ImprovesCriterion(edges)
            )
            {
                edges.ForEach(edge => _fits.Remove(edge.Link));
                break;
            }
        }

        return new(
            _perils,
            [.. _fits.Select(fit => Vine.EdgeOf(fit.Key, _names, fit.Value.Copula))]
        );
    }

    private void FitTree(List<ScoredLink> edges, List<Link> above)
    {
        var wanted = Link.ArgumentsOf(above).ToHashSet();
        foreach (var (i, edge) in edges.Index())
        {
            _vine.KeepOnly([.. above, .. edges.Skip(i).Select(rest => rest.Link)]);
            var isListed = settings.Structure?.Links.Contains(edge.Link) != false;
            if (!isListed && !IsIsolated(edge.Link))
            {
                _omitted?.AddRange(OmittedLink.Among([edge.Link], Selection));
            }

            var sample = _vine.SampleOf(edge.Link, work.Unreported);
            var fit =
                isListed && !IsIsolated(edge.Link)
                    ? FitEdge(edge, sample.Cells)
                    : new(PairCopula.Independent, 0);
            _vine.Add(sample, fit.Copula, wanted, work.Unreported);
            if (isListed)
            {
                _fits.Add(edge.Link, fit);
            }
        }

        _vine.KeepOnly(above);
    }

    private PairFit FitEdge(ScoredLink edge, PairSample sample)
    {
        var zScore = edge.Scores.Correlation * Math.Sqrt(_vine.Weights.EffectiveRows);
        var stage = work.Part(ProgressAt(_fits.Count), ProgressAt(_fits.Count + 1));
        var selection = new FamilySelection(
            sample,
            _vine.Weights,
            settings.Criterion,
            edge.Scores.RoughTau
        );
        Candidate[] candidates = [.. settings.Choice.CandidatesFor(zScore)];
        var trials = settings.Earlier is { } earlier
            ? selection.Retry(candidates, [.. earlier[edge.Link]], stage)
            : selection.Try(candidates, stage);
        _trials.AddRange(trials.Select(fit => (edge.Link, fit)));
        var peak = selection.Best(trials)
            ?? throw ProblemException.Impossible(
                "fit-failed",
                "families",
                $"On {Vine.EdgeOf(edge.Link, _names, PairCopula.Independent)}, none of these "
                    + "families gives every row a likelihood. "
                    + "Add others."
            );
        _maximumLikelihoodFits[edge.Link] = peak;
        if (
            _vine.TiedData is null
            || _names.Count == 2
            || peak.LogLikelihood <= 1
            || Math.Abs(peak.Copula.Kernel.KendallTau) <= NearlyPerfectTau
        )
        {
            return peak;
        }

        // When two perils never claim together, the likelihood is flat all the way to perfect
        // dependence. Perfect dependence would make rows of other perils impossible, so take the
        // weakest dependence that is within one standard error of the maximum.
        using var likelihood = new PairLikelihood(sample, work.Unreported);
        return peak.Weakened(likelihood, OneStandardError);
    }

    // The number of trees may not be known in advance, so most of the progress bar goes to the
    // edges that are certain to be fitted.
    private double ProgressAt(int edges)
    {
        var (certain, possible) = (
            settings.EdgesOf(_names.Count),
            _names.Count * (_names.Count - 1) / 2
        );
        var share = settings.LastTree is null && possible > certain ? 0.6 : 0.9;
        return edges <= certain
            ? share * edges / certain
            : share + (0.9 - share) * (edges - certain) / (possible - certain);
    }

    private bool ImprovesCriterion(List<ScoredLink> tree) =>
        tree.Select(edge => _fits[edge.Link])
            .Sum(fit =>
                _vine.Weights.Penalised(
                    fit.LogLikelihood,
                    fit.Copula.Values.Count,
                    settings.Criterion
                )
            ) < 0;

    private FittedVine Assess(Vine vine)
    {
        var gains = vine.Links.Select(link => _fits[link].LogLikelihood).ToList();
        var onBounds = vine
            .Links.Zip(vine.Edges)
            .SelectMany(edge => BoundWarnings(edge.First, edge.Second));

        // The edges' log-likelihoods add up to the vine's only if no value is an interval.
        var score = _vine.TiedData is { } tied
            ? new VineLikelihood(vine, tied).Score(work.Part(0.9, 1))
            : new(gains.Sum(), vine.ParameterCount, _vine.Weights.EffectiveRows);
        return new(
            vine,
            score,
            gains,
            [.. OmittedLink.Warnings(_omitted!, _names, _vine.Weights, settings), .. onBounds]
        )
        {
            Trials = _trials.ToLookup(trial => trial.Link, trial => trial.Fit),
        };
    }

    private IEnumerable<Warning> BoundWarnings(Link link, VineEdge edge)
    {
        var peak = _maximumLikelihoodFits.GetValueOrDefault(link, _fits[link]);
        var stored =
            peak == _fits[link] ? "" : " The weakest dependence that fits about as well is stored.";
        return peak
            .ParametersOnBounds.Select(parameter =>
                PairFit.OnBound($"{edge}", parameter, edge.Copula)
            )
            .Select(warning => warning with { Message = warning.Message + stored });
    }

    private bool IsIsolated(int peril) => Isolated.Contains(_names[peril]);

    private bool IsIsolated(Link link) => IsIsolated(link.First) || IsIsolated(link.Second);
}
