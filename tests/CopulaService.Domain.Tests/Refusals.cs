namespace CopulaService.Domain.Tests;

internal static class Refusals
{
    public static void AssertProblem(string code, string? field, Action action)
    {
        var problem = Assert.Throws<ProblemException>(action);
        Assert.Equal((code, field), (problem.Code, problem.Field));
    }
}
