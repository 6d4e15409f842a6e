using CopulaService.Domain.Models.Documents;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>Turns a frequency-severity model into its document and back.</summary>
internal static class FrequencySeverityDocument
{
    public const string Kind = "frequency-severity";

    private static readonly string[] Fields =
    [
        "method",
        "frequency",
        "severity",
        "rebase",
        "parameters",
    ];

    public static ModelDocument Of(FrequencySeverityModel model)
    {
        var (counts, severity) = (model.Margins.Counts, model.Margins.Severity);
        return new(
            Kind,
            Method: model.Method.Name,
            Frequency: new(counts.Family, counts.Dispersion > 0 ? counts.Dispersion : null),
            Severity: new(severity.Family, severity.Dispersion),
            Rebase: model.Margins.Rebase,
            Kernel: model.Method.UsesKernel ? model.Margins.Kernel : null,
            Parameters: model.Parameters
        );
    }

    public static FrequencySeverityModel ToFrequencySeverityModel(this ModelDocument document)
    {
        var method = Method.Find(document.Method ?? throw ProblemException.Missing("method"));
        document.RequireOnly(method.UsesKernel ? [.. Fields, "kernel"] : Fields);
        var margins = new Margins(
            (document.Frequency ?? throw ProblemException.Missing("frequency")).ToCounts(),
            (document.Severity ?? throw ProblemException.Missing("severity")).ToShape(),
            new Bounds(1e-100, 1e100).Require(document.Rebase ?? 1, "rebase"),
            (document.Kernel ?? new()).Checked()
        );
        return method.Bind(
            margins,
            Parameter.Read(method.Name, method.Parameters, document.Parameters)
        );
    }

    public static ClaimCounts ToCounts(this FrequencySpec frequency) =>
        ProblemException.Within("frequency", () =>
            new ClaimCounts(frequency.Family, frequency.Dispersion)
        );

    private static SeverityShape ToShape(this SeveritySpec severity) =>
        ProblemException.Within("severity", () =>
            SeverityShape.Of(severity.Family, severity.Dispersion)
        );
}
