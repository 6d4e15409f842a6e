namespace CopulaService.Domain;

/// <summary>Something to know before relying on a result.</summary>
/// <param name="Code">A kebab-case name that programs may rely on.</param>
/// <param name="Message">What happened, and what to do about it.</param>
public sealed record Warning(string Code, string Message);
