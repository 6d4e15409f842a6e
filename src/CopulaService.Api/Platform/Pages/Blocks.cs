namespace CopulaService.Api.Platform.Pages;

/// <summary>A part of a page. Its strings are plain text, which the template escapes.</summary>
internal abstract record Block;

internal sealed record Section(string Heading, params Block[] Blocks);

internal sealed record Paragraph(string Text) : Block;

/// <summary>Something that the reader must not miss: a warning, or why a part is absent.</summary>
internal sealed record Notice(string Label, string Text) : Block;

/// <summary>Named values. Those that are null are left out.</summary>
internal sealed record Facts(params (string Name, string? Value)[] Items) : Block;

/// <param name="TextColumns">
/// How many columns at the left hold words. The rest hold numbers.
/// </param>
internal sealed record Table(int TextColumns, string[] Header, IReadOnlyList<string?[]> Rows)
    : Block;

/// <summary>A square matrix of values, by default from −1 to 1.</summary>
internal sealed record Heatmap(
    string Caption,
    IReadOnlyList<string> Names,
    Func<int, int, double?> Value
) : Block
{
    public Func<double, string> Text { get; init; } = value => Wording.Fixed(value, 2);

    /// <summary>Maps a value onto the colour scale, which runs from −1 to 1.</summary>
    public Func<double, double> Shade { get; init; } = value => value;

    /// <summary>
    /// Says which cells are extrapolated. They get an asterisk and no shading, so that they do not
    /// catch the eye.
    /// </summary>
    public Func<int, int, bool> IsExtrapolated { get; init; } = (_, _) => false;
}

/// <summary>Figures in a grid with the given number of columns.</summary>
internal sealed record Figures(int Columns, params Figure[] Items) : Block;

internal sealed record Figure(string Caption, Charts.Svg Picture);

internal sealed record Link(string Text, string Url);

internal sealed record LinkRow(string Label, params Link[] Links) : Block;
