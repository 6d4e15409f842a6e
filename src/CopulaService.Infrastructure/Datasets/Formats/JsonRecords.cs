using System.Text.Json;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// An array of flat objects, or one object a line. Records may leave fields out, as R does for
/// missing values.
/// </summary>
internal static class JsonRecords
{
    public const string Format = "json";

    private const int MaxRecordBytes = 4 << 20;
    private const string Advice =
        "Send an array of flat records, such as [{\"flood\": 0, \"fire\": 120}].";

    public static TableFile Open(
        TextFile text,
        TableLimits limits,
        CancellationToken cancellation
    ) =>
        new(
            new(Format) { Encoding = text.EncodingName },
            () => new TypedRowReader(Rows(text, limits, cancellation), firstRow: 0, "JSON"),
            text.Warnings
        );

    private static IEnumerable<TypedCell[]> Rows(
        TextFile text,
        TableLimits limits,
        CancellationToken cancellation
    )
    {
        var columns = new OrderedDictionary<string, int>();
        foreach (var (index, record) in Records(text).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            limits.RequireRows(index + 1);
            foreach (var field in record.EnumerateObject())
            {
                columns.TryAdd(field.Name, columns.Count);
                limits.RequireColumns(columns.Count);
            }
        }

        yield return [.. columns.Keys.Select(name => new TypedCell(name))];
        foreach (var (index, record) in Records(text).Index())
        {
            var cells = new TypedCell[columns.Count];
            foreach (var field in record.EnumerateObject())
            {
                var column = columns[field.Name];
                cells[column] = cells[column].Text is null
                    ? Cell(field, index + 1)
                    : throw ProblemException.Impossible(
                        "duplicate-column",
                        null,
                        $"The file's record {index + 1} has the field {UserText.Quote(field.Name)} "
                            + "twice. Give each field once."
                    );
            }

            yield return cells;
        }
    }

    private static TypedCell Cell(JsonProperty field, int record) =>
        field.Value.ValueKind switch
        {
            JsonValueKind.Null => new(""),
            JsonValueKind.String => new(field.Value.GetString()),
            JsonValueKind.Object or JsonValueKind.Array => throw NotRecords(
                $"The field {UserText.Quote(field.Name)} of record {record} holds a list or an "
                    + "object."
            ),
            var kind => new(field.Value.GetRawText(), kind == JsonValueKind.Number),
        };

    /// <summary>
    /// The serializer's own streaming would buffer a value of any size, so this reads through a
    /// fixed window.
    /// </summary>
    private static IEnumerable<JsonElement> Records(TextFile text)
    {
        using var stream = text.OpenAsUtf8();
        var (window, length) = (new byte[MaxRecordBytes], 0);
        var state = new JsonReaderState(
            new() { AllowMultipleValues = true, AllowTrailingCommas = true }
        );
        for (var isLast = false; !isLast; )
        {
            length += stream.ReadAtLeast(
                window.AsSpan(length),
                window.Length - length,
                throwOnEndOfStream: false
            );
            isLast = length < window.Length;
            var used = 0;
            while (Next(window.AsSpan(0, length), isLast, ref used, ref state) is { } record)
            {
                yield return record;
            }

            if (used == 0 && !isLast)
            {
                throw NotRecords($"One object in the file is longer than {MaxRecordBytes} bytes.");
            }

            window.AsSpan(used..length).CopyTo(window);
            length -= used;
        }
    }

    /// <summary>The next record, or null if the window does not hold all of one.</summary>
    private static JsonElement? Next(
        ReadOnlySpan<byte> window,
        bool isLast,
        ref int used,
        ref JsonReaderState state
    )
    {
        var start = used;
        var json = new Utf8JsonReader(window[start..], isLast, state);
        try
        {
            while (json.Read())
            {
                JsonElement? record = null;
                if (json.TokenType == JsonTokenType.StartObject)
                {
                    if (!JsonElement.TryParseValue(ref json, out record))
                    {
                        return null;
                    }
                }
                else if (
                    json.CurrentDepth > 0
                    || json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray)
                )
                {
                    throw NotRecords("The file holds a value that is not a record.");
                }

                (used, state) = (start + (int)json.BytesConsumed, json.CurrentState);
                if (record is not null)
                {
                    return record;
                }
            }

            return null;
        }
        catch (JsonException error)
        {
            throw ProblemException.Impossible(
                "corrupt-file",
                null,
                $"The file is not valid JSON at line {error.LineNumber + 1}, position "
                    + $"{error.BytePositionInLine + 1}. "
                    + "Check that it is whole, and write a missing number as null."
            );
        }
    }

    private static ProblemException NotRecords(string found) =>
        ProblemException.Impossible("not-records", null, $"{found} {Advice}");
}
