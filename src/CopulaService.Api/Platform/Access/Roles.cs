namespace CopulaService.Api.Platform.Access;

/// <summary>The roles, as settings and tokens spell them.</summary>
internal static class Roles
{
    public const string Rating = "rating";
    public const string Reader = "reader";
    public const string Approver = "approver";
    public const string Modeller = "modeller";

    public static readonly string[] All = [Rating, Reader, Approver, Modeller];

    /// <summary>Those who may browse the registry and open its pages.</summary>
    public static readonly string[] Readers = [Reader, Approver, Modeller];
}
