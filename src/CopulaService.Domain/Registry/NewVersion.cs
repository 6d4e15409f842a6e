namespace CopulaService.Domain.Registry;

/// <summary>
/// What a fit or an import hands to the registry. The registry does not look inside the JSON.
/// </summary>
/// <param name="Document">
/// Everything that pricing needs, as JSON text. Its canonical form is stored and hashed.
/// </param>
internal sealed record NewVersion(string Model, string Kind, string Document)
{
    /// <summary>The fit's statistics and settings as JSON text.</summary>
    public string? Fit { get; init; }

    /// <summary>What diagnostics and reports need from the fit, as JSON text.</summary>
    public string? Evidence { get; init; }

    /// <summary>Its refits on resampled rows. They are large, and so are read separately.</summary>
    public byte[]? Replicates { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public DatasetFingerprint? Dataset { get; init; }

    public string? Description { get; init; }

    public string? DataVintage { get; init; }

    /// <summary>
    /// Runs the registry's checks on the text that the user typed, so that a fit can fail before it
    /// starts and not when it is stored.
    /// </summary>
    public static void CheckLabels(string model, string? description, string? dataVintage)
    {
        Names.Require(model, "model");
        CheckLabels(description, dataVintage);
    }

    public static void CheckLabels(string? description, string? dataVintage)
    {
        UserText.Require(description, "description", 10_000);
        UserText.Require(dataVintage, "dataVintage", 200);
    }
}

/// <summary>The data that a version was fitted to. It outlives the dataset.</summary>
/// <param name="Id">The dataset's id.</param>
/// <param name="Sha256">The SHA-256 of the uploaded file.</param>
/// <param name="Rows">The dataset's number of rows.</param>
internal sealed record DatasetFingerprint(string Id, string Sha256, int Rows);
