using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Api.Features.Datasets;

/// <summary>The query options of an upload.</summary>
internal sealed record UploadQuery(
    string? Id,
    string? Encoding,
    string? Delimiter,
    string? Decimal,
    string? Sheet,
    int? HeaderRow,
    string? TotalsRow,
    string? Header
)
{
    public ReadOptions ToOptions() =>
        new(
            Encoding is null
                ? null
                : TextFile.FindEncoding(Encoding)
                    ?? throw QueryValues.Invalid(
                        "encoding",
                        $"{UserText.Quote(Encoding)} is not a known encoding. "
                            + "Give a name such as utf-8, utf-16 or windows-1252."
                    ),
            Choose(
                Delimiter,
                "delimiter",
                [
                    .. Delimiters.All.Select(delimiter =>
                        (delimiter.Name, $"{delimiter.Mark}", delimiter.Mark)
                    ),
                ]
            ),
            Choose(
                Decimal,
                "decimal",
                [("point", ".", DecimalMark.Point), ("comma", ",", DecimalMark.Comma)]
            ),
            Sheet,
            ChooseHeaderRow(),
            Choose(TotalsRow, "totalsRow", [("drop", null, true), ("keep", null, false)])
        );

    // Only header=none gives row 0, since in pandas a header of 0 is the first row.
    private int? ChooseHeaderRow() =>
        (HeaderRow, Choose(Header, "header", [("none", null, 0)])) switch
        {
            (< 1, _) => throw QueryValues.Invalid("headerRow", "Rows count from 1."),
            (not null, not null) => throw QueryValues.Invalid(
                "header",
                "Give this or headerRow, but not both."
            ),
            var (row, none) => row ?? none,
        };

    private static T? Choose<T>(
        string? text,
        string option,
        (string Name, string? Symbol, T Value)[] choices
    )
        where T : struct =>
        text is null ? null
        : Array.FindIndex(choices, choice =>
            text == choice.Symbol || text.Equals(choice.Name, StringComparison.OrdinalIgnoreCase)
        )
            is >= 0
                and var index
            ? choices[index].Value
        : throw QueryValues.Invalid(
            option,
            $"Give one of {string.Join(", ", choices.Select(choice => choice.Name))}."
        );
}
