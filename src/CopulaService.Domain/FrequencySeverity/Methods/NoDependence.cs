namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// Leaves every premium unchanged. Its likelihood still uses the rebase, as the other methods' do,
/// so that comparing them tests only the dependence.
/// </summary>
internal sealed class NoDependence : Method
{
    public override string Name => "independence";

    public override IReadOnlyList<Parameter> Parameters => [];

    public override int ParameterCount => 2;

    public override FrequencySeverityModel Bind(Margins margins, double[] parameters) =>
        new Model(this, margins);

    public override MethodEstimate Estimate(
        Margins margins,
        ClaimsBook book,
        CancellationToken cancellation
    ) => new(Bind(margins, []));

    private sealed class Model(Method method, Margins margins)
        : FrequencySeverityModel(method, margins)
    {
        public override double Factor(double expectedCount) => 1;

        public override double SeverityRatio(double expectedCount, int count) => 1;

        public override double LogLikelihood(IReadOnlyList<ClaimRow> rows) =>
            rows.Sum(row => LogDensity(row, Margins.Rebase));
    }
}
