using System.Globalization;
using System.Text.Json;
using CopulaService.Domain;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Tests.Infrastructure.Documents;

public sealed class CanonicalJsonTests
{
    // RFC 8785, appendix B.
    [Theory]
    [InlineData(0x0000000000000000UL, "0")]
    [InlineData(0x8000000000000000UL, "0")]
    [InlineData(0x0000000000000001UL, "5e-324")]
    [InlineData(0x8000000000000001UL, "-5e-324")]
    [InlineData(0x7fefffffffffffffUL, "1.7976931348623157e+308")]
    [InlineData(0xffefffffffffffffUL, "-1.7976931348623157e+308")]
    [InlineData(0x4340000000000000UL, "9007199254740992")]
    [InlineData(0xc340000000000000UL, "-9007199254740992")]
    [InlineData(0x4430000000000000UL, "295147905179352830000")]
    [InlineData(0x44b52d02c7e14af5UL, "9.999999999999997e+22")]
    [InlineData(0x44b52d02c7e14af6UL, "1e+23")]
    [InlineData(0x44b52d02c7e14af7UL, "1.0000000000000001e+23")]
    [InlineData(0x444b1ae4d6e2ef4eUL, "999999999999999700000")]
    [InlineData(0x444b1ae4d6e2ef4fUL, "999999999999999900000")]
    [InlineData(0x444b1ae4d6e2ef50UL, "1e+21")]
    [InlineData(0x3eb0c6f7a0b5ed8cUL, "9.999999999999997e-7")]
    [InlineData(0x3eb0c6f7a0b5ed8dUL, "0.000001")]
    [InlineData(0x41b3de4355555553UL, "333333333.3333332")]
    [InlineData(0x41b3de4355555554UL, "333333333.33333325")]
    [InlineData(0x41b3de4355555555UL, "333333333.3333333")]
    [InlineData(0x41b3de4355555556UL, "333333333.3333334")]
    [InlineData(0x41b3de4355555557UL, "333333333.33333343")]
    [InlineData(0xbecbf647612f3696UL, "-0.0000033333333333333333")]
    [InlineData(0x43143ff3c1cb0959UL, "1424953923781206.2")]
    public void Numbers_are_written_as_ECMAScript_writes_them(ulong bits, string expected) =>
        Assert.Equal(expected, CanonicalJson.Number(BitConverter.UInt64BitsToDouble(bits)));

    [Fact]
    public void Every_number_reads_back_as_itself()
    {
        var random = new Random(8785);
        var values = Enumerable
            .Range(0, 20_000)
            .Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30)))
            .Concat(Enumerable.Range(-1074, 2098).Select(exponent => Math.ScaleB(1, exponent)));
        Assert.All(values, value =>
            Assert.Equal(
                value,
                double.Parse(CanonicalJson.Number(value), CultureInfo.InvariantCulture)
            )
        );
    }

    [Fact]
    public void The_example_of_section_3_2_2_has_its_published_form() =>
        Assert.Equal(
            """{"literals":[null,true,false],"numbers":[333333333.3333333,1e+30,4.5,0.002,1e-27],"string":"€$\u000f\nA'B\"\\\\\"/"}""",
            CanonicalJson.Of(
                """
                {
                  "numbers": [333333333.33333329, 1E30, 4.50, 2e-3, 0.000000000000000000000000001],
                  "string": "\u20ac$\u000F\u000aA'\u0042\u0022\u005c\\\"\/",
                  "literals": [null, true, false]
                }
                """
            )
        );

    [Fact]
    public void Keys_are_sorted_by_UTF16_code_unit_as_in_section_3_2_3()
    {
        var text = CanonicalJson.Of(
            """{"\u20ac": 5, "\r": 1, "\ufb33": 7, "1": 2, "\ud83d\ude00": 6, "\u0080": 3, "\u00f6": 4}"""
        );
        Assert.Equal(
            Enumerable.Range(1, 7),
            JsonElement.Parse(text).EnumerateObject().Select(property => property.Value.GetInt32())
        );
    }

    [Theory]
    [InlineData("""{"a": 1, "a": 2}""", "duplicate-field")]
    [InlineData("[1e999]", "number-too-large")]
    [InlineData("""["\ud800"]""", "invalid-text")]
    [InlineData("""{"\udc00": 1, "a": 2}""", "invalid-text")]
    public void What_has_no_canonical_form_is_refused(string json, string code) =>
        Assert.Equal(code, Assert.Throws<ProblemException>(() => CanonicalJson.Of(json)).Code);

    [Fact]
    public void The_hash_is_SHA256_in_lower_case() =>
        Assert.Equal(
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            CanonicalJson.Sha256("abc")
        );
}
