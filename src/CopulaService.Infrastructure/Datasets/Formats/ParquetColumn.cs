using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using ParquetSharp;
using Encoding = System.Text.Encoding;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A flat Parquet column as text that loses nothing. It reads the stored values, since the
/// library's own conversions fail on wide decimals and far dates.
/// </summary>
internal sealed class ParquetColumn(ColumnDescriptor column, LogicalType? type)
{
    private const int BatchSize = 4096;
    private const int JulianDayOf1970 = 2_440_588;
    private const int DaysIn400Years = 146_097;

    private readonly LogicalTypeEnum _type = type?.Type ?? LogicalTypeEnum.None;
    private readonly bool _isUnsigned = type is IntLogicalType { IsSigned: false };
    private readonly int _scale = column.TypeScale;
    private readonly long _nanosecondsInUnit = (
        (type as TimestampLogicalType)?.TimeUnit ?? (type as TimeLogicalType)?.TimeUnit
    ) switch
    {
        TimeUnit.Millis => 1_000_000,
        TimeUnit.Micros => 1000,
        _ => 1,
    };

    public bool IsFractional =>
        column.PhysicalType is PhysicalType.Double or PhysicalType.Float
        || _type is LogicalTypeEnum.Decimal or LogicalTypeEnum.Float16;

    public static ParquetColumn Of(ColumnDescriptor column)
    {
        try
        {
            return new(column, column.LogicalType);
        }
        catch (ArgumentOutOfRangeException)
        {
            // The library has no class for a type such as geography, so its values are as stored.
            return new(column, null);
        }
    }

    /// <summary>
    /// A row group's cells: empty for a null, and null for bytes that are no text.
    /// </summary>
    public IEnumerable<string?> Read(RowGroupReader group, int index)
    {
        var length = column.TypeLength;
        return column.PhysicalType switch
        {
            PhysicalType.Boolean => Read<bool>(group, index, TypedCell.Spell),
            PhysicalType.Int32 => Read<int>(group, index, value =>
                Whole(_isUnsigned ? (uint)value : value)
            ),
            PhysicalType.Int64 => Read<long>(group, index, Whole),
            PhysicalType.Int96 => Read<Int96>(group, index, value =>
                Moment(
                    (value.C - JulianDayOf1970) * (Int128)TimeSpan.TicksPerDay
                        + (((long)value.B << 32) | (uint)value.A) / 100
                )
            ),
            PhysicalType.Float => Read<float>(group, index, TypedCell.Spell),
            PhysicalType.Double => Read<double>(group, index, TypedCell.Spell),
            PhysicalType.ByteArray => Read<ByteArray>(group, index, value =>
                Bytes(value.Pointer, value.Length)
            ),
            _ => Read<FixedLenByteArray>(group, index, value => Bytes(value.Pointer, length)),
        };
    }

    /// <summary>
    /// The calendar repeats every 400 years, which brings any date within the runtime's range.
    /// </summary>
    /// <param name="ticks">Since the start of 1970.</param>
    private static string Moment(Int128 ticks)
    {
        var (cycles, rest) = Int128.DivRem(ticks, (Int128)DaysIn400Years * TimeSpan.TicksPerDay);
        var near = DateTime.UnixEpoch.AddTicks((long)rest);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{near.Year + 400 * (long)cycles:0000}{TypedCell.Spell(near)[4..]}"
        );
    }

    private IEnumerable<string?> Read<T>(RowGroupReader group, int index, Func<T, string?> spell)
        where T : unmanaged
    {
        if (group.MetaData.NumRows == 0)
        {
            yield break;
        }

        using var reader = (ColumnReader<T>)group.Column(index);
        var (values, levels, present) = (
            new T[BatchSize],
            new short[BatchSize],
            column.MaxDefinitionLevel
        );

        // A null has a level below the column's, and no place among the values.
        for (var left = group.MetaData.NumRows; left > 0 && reader.HasNext; )
        {
            var count = reader.ReadBatch(
                Math.Min(left, BatchSize),
                present > 0 ? levels : [],
                [],
                values,
                out _
            );
            if (count == 0)
            {
                yield break;
            }

            left -= count;
            for (int row = 0, next = 0; row < count; row++)
            {
                yield return levels[row] < present ? "" : spell(values[next++]);
            }
        }
    }

    private string Whole(long value) =>
        _type switch
        {
            LogicalTypeEnum.Decimal => Scaled(value),
            LogicalTypeEnum.Date => Moment((Int128)value * TimeSpan.TicksPerDay),
            LogicalTypeEnum.Timestamp => Moment((Int128)value * _nanosecondsInUnit / 100),
            LogicalTypeEnum.Time => TypedCell.Spell(
                TimeSpan.FromTicks(value * _nanosecondsInUnit / 100)
            ),
            _ => _isUnsigned ? TypedCell.Spell((ulong)value) : TypedCell.Spell(value),
        };

    private string? Bytes(nint start, int length)
    {
        var bytes = new byte[length];
        if (length > 0)
        {
            Marshal.Copy(start, bytes, 0, length);
        }

        return _type switch
        {
            LogicalTypeEnum.String or LogicalTypeEnum.Enum or LogicalTypeEnum.Json =>
                Encoding.UTF8.GetString(bytes),
            LogicalTypeEnum.Decimal when length <= 64 => Scaled(
                new BigInteger(bytes, isBigEndian: true)
            ),
            LogicalTypeEnum.Uuid => new Guid(bytes, bigEndian: true).ToString(),
            LogicalTypeEnum.Float16 => TypedCell.Spell((double)BitConverter.ToHalf(bytes)),

            // Older writers, such as Impala, do not mark their text as text.
            LogicalTypeEnum.None when IsText(bytes) => Encoding.UTF8.GetString(bytes),
            _ => null,
        };
    }

    private static bool IsText(byte[] bytes) =>
        bytes.Length <= Cells.MaxLength
        && Utf8.IsValid(bytes)
        && !bytes.AsSpan().ContainsAnyInRange((byte)0, (byte)8);

    private string Scaled(BigInteger units)
    {
        var digits = BigInteger
            .Abs(units)
            .ToString(CultureInfo.InvariantCulture)
            .PadLeft(_scale + 1, '0');
        var text =
            _scale == 0
                ? digits
                : digits.Insert(digits.Length - _scale, ".").TrimEnd('0').TrimEnd('.');
        return units.Sign < 0 ? $"-{text}" : text;
    }
}
