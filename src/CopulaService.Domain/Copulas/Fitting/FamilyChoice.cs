namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// The families and rotations that a fit may choose from, in the catalogue's order whatever order
/// they were given in.
/// </summary>
internal sealed class FamilyChoice
{
    // A correlation this many standard errors from zero settles the sign of the dependence.
    private const double ClearSign = 4;

    public FamilyChoice(
        IReadOnlyList<string>? families = null,
        IReadOnlyList<int>? rotations = null
    )
    {
        if (families is [] || rotations is [])
        {
            throw ProblemException.Impossible(
                "empty-list",
                families is [] ? "families" : "rotations",
                "List at least one, or leave the field out."
            );
        }

        Families = families is null
            ? CopulaCatalogue.Defaults
            :
            [
                .. CopulaCatalogue.All.Intersect(
                    families.Select((name, i) => CopulaCatalogue.Find(name, $"families[{i}]"))
                ),
            ];
        Rotations =
        [
            .. (rotations ?? RotatedKernel.Rotations)
                .Select((r, i) => PairCopula.RequireRotation(r, $"rotations[{i}]"))
                .Distinct()
                .Order(),
        ];
    }

    public IReadOnlyList<CopulaFamily> Families { get; }

    public IReadOnlyList<int> Rotations { get; }

    public IEnumerable<Candidate> Candidates =>
        Families.SelectMany(family => Of(family, Rotations));

    /// <summary>
    /// The candidates, without the rotations whose dependence has the wrong sign. They are left out
    /// only if the z-score of the data's correlation leaves no doubt about the sign.
    /// </summary>
    public IEnumerable<Candidate> CandidatesFor(double zScore)
    {
        var matching = Rotations.Where(rotation => rotation % 180 == 0 == zScore > 0).ToList();
        return Math.Abs(zScore) < ClearSign || matching.Count == 0
            ? Candidates
            : Families.SelectMany(family => Of(family, matching));
    }

    private static IEnumerable<Candidate> Of(CopulaFamily family, IEnumerable<int> rotations) =>
        (family.IsClosedUnderRotation ? [0] : rotations).Select(rotation => new Candidate(
            family,
            rotation
        ));
}
