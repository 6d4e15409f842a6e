using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Platform.Jobs;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class CopulaReportTests(Service service) : IClassFixture<Service>
{
    private const string Route = "/v1/fits/copula";
    private const int Rows = 300;

    private static readonly (string, string) Html = ("Accept", "text/html");

    // Kendall's tau is about 0.4 between any two of these.
    private static readonly double[][] Losses = new StudyBook(Rows, 1).Losses(new(1));

    [Fact]
    public async Task Each_contour_has_its_stated_density_and_each_dot_is_a_row_s_ranks()
    {
        double[] reversed = [.. Losses[1].Select(loss => 1 / loss)];
        var request = await RequestAsync(Losses[0], reversed, "tau", ["clayton"], [90]);
        var theta = (await service.Post(Route, request).Json()).Number("selected.parameters.theta");

        var panel = Assert.Single(Panel.AllIn(await PageAsync(request)));

        double[] levels = [0.1, 0.03, 0.01, 0.003, 0.001];
        Assert.Equal(levels.Length, panel.Contours.Length);
        foreach (var (level, points) in levels.Zip(panel.Contours))
        {
            // A line is interpolated on a grid, which is coarse where the ridge is narrowest.
            var errors = points.Select(at => Math.Abs(Math.Log(Density(at.X, at.Y) / level)));
            Assert.InRange(errors.Median(), 0, 0.02);
            Assert.InRange(errors.Max(), 0, 0.25);
        }

        AssertMarked(Ranks(Losses[0]).Zip(Ranks(reversed)), panel.Dots);

        // Clayton's density at (v, 1 − u), with normal margins.
        double Density(double x, double y) =>
            (Normal.CDF(0, 1, y), Normal.CDF(0, 1, -x)) is var (a, b)
                ? (1 + theta)
                    * Math.Pow(a * b, -1 - theta)
                    * Math.Pow(Math.Pow(a, -theta) + Math.Pow(b, -theta) - 1, -2 - 1 / theta)
                    * Normal.PDF(0, 1, x)
                    * Normal.PDF(0, 1, y)
                : 0;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(180)]
    public async Task The_zero_curve_solves_its_equation_and_the_rows_beyond_it_are_crossed(
        int rotation
    )
    {
        double[] noisy = [.. Losses[1].Zip(Losses[2].Reverse(), (own, other) => own + other)];
        var request = await RequestAsync(Losses[0], noisy, "tau", ["power-divergence"], [rotation]);
        var fit = await service.Post(Route, request).Json();
        var lambda = fit.Number("selected.parameters.lambda");

        var panel = Assert.Single(Panel.AllIn(await PageAsync(request)));

        var inView = panel.ZeroCurve.Where(at => Math.Max(at.X * at.X, at.Y * at.Y) < 11).ToList();
        Assert.InRange(inView.Count, 20, 200);
        Assert.All(inView, at =>
            Near.Absolute(0, Excess((Normal.CDF(0, 1, at.X), Normal.CDF(0, 1, at.Y))), 1e-4)
        );
        var beyond = Ranks(Losses[0]).Zip(Ranks(noisy)).Where(row => Excess(row) > 0).ToList();
        Assert.NotEmpty(beyond);
        Assert.Contains($"rules out {beyond.Count} row", panel.Caption, StringComparison.Ordinal);
        Assert.Equal(2 * Math.Min(beyond.Count, 100), panel.CrossStrokes.Length);
        Assert.All(panel.CrossStrokes, at => Assert.Contains(beyond, row => IsAt(row, at)));

        // φ(u) + φ(v) − φ(0), by Pearse and Bondell's formula.
        double Excess((double U, double V) at) =>
            Phi(rotation is 90 or 180 ? 1 - at.U : at.U)
            + Phi(rotation is 180 or 270 ? 1 - at.V : at.V)
            - Phi(0);

        double Phi(double x) =>
            (Math.Pow(x, lambda + 1) - x + lambda * (1 - x)) / (lambda * (lambda + 1));
    }

    [Fact]
    public async Task Candidates_are_ranked_with_their_p_values_and_a_job_gives_the_same_page()
    {
        string[] families = ["independence", "gaussian", "student"];
        var request = await RequestAsync(Losses[0], Losses[1], "tau", families, [0]);
        request["replicates"] = 19;
        var p = (await service.Post(Route, request).Json()).Number("candidates.1.pValue");

        var page = await PageAsync(request);

        var job = await service.Client.Result(await service.Client.Start(Route, request, Html));
        Assert.Equal(page, job.Body);
        Assert.Equal(
            [($"1. gaussian (selected), p = {p:G3}", true), ("2. independence, p = 0.025", false)],
            Panel.AllIn(page).Select(panel => (panel.Caption, panel.HasHeavyFrame))
        );
        Assert.Matches("(?s)Warnings.*Candidates.*student has no fit", page);
    }

    [Fact]
    public async Task Zeros_are_bands_that_hold_no_dot_and_names_stay_text()
    {
        const string Name = "<b>&amp;x</b>";
        var losses = new StudyBook(2000, 0.1).Losses(new(1));
        var request = await RequestAsync(losses[0], losses[1], "likelihood", ["frank"], [0], Name);

        var page = await PageAsync(request);

        var panel = Assert.Single(Panel.AllIn(page));
        var joint = Ranks(losses[0])
            .Zip(Ranks(losses[1]))
            .Where((_, row) => losses[0][row] > 0 && losses[1][row] > 0)
            .ToList();
        AssertMarked(joint, panel.Dots);
        Assert.InRange(panel.Dots.Length, 1, joint.Count);
        Assert.Contains(Name, panel.Texts);
        Assert.DoesNotContain("<b>", page, StringComparison.Ordinal);
        Assert.Matches(
            $"(?s)heavy-ties.*too many ties.*'{Name}' is 0 in {losses[0].Count(y => y == 0):N0} ",
            WebUtility.HtmlDecode(page)
        );
    }

    [Fact]
    public async Task A_stored_comparison_keeps_its_page_for_retries_and_for_the_version_s_report()
    {
        var request = await RequestAsync(Losses[1], Losses[2], "tau", ["gumbel", "frank"], [0]);
        request["model"] = "kept";
        var key = ("Idempotency-Key", "once");
        var first = await service.Post(Route, request, Html, key);
        await service.Delete($"/v1/datasets/{request["datasetId"]}");

        var again = await service.Post(Route, request, Html, key);
        var job = await service.Client.Result(
            await service.Client.Start(Route, request, Html, key)
        );
        var json = await service.Post(Route, request, key).Json();

        Assert.Equal((first.Body, first.Body), (again.Body, job.Body));
        Assert.Contains(
            $"kept, version 1, SHA-256 {json.Text("model.hash")}",
            first.Body,
            StringComparison.Ordinal
        );
        Assert.Single((await service.Get("/v1/models/kept/versions").Json()).Items());
        var report = (await service.Get("/v1/models/kept/versions/1/report")).Body;
        Assert.Equal(
            Panel.AllIn(first.Body).Select(panel => panel.Dots),
            Panel
                .AllIn(report.Split("over each candidate")[1].Split("</section>")[0])
                .Select(panel => panel.Dots)
        );
    }

    private static double[] Ranks(double[] column) =>
        [.. column.Select(own => column.Count(other => other <= own) / (column.Length + 1.0))];

    // A mark's place is rounded to 0.01.
    private static bool IsAt((double U, double V) row, (double X, double Y) mark) =>
        Math.Abs(Normal.InvCDF(0, 1, row.U) - mark.X) < 0.0051
        && Math.Abs(Normal.InvCDF(0, 1, row.V) - mark.Y) < 0.0051;

    private static void AssertMarked(
        IEnumerable<(double, double)> rows,
        (double, double)[] marks
    ) => Assert.All(rows, row => Assert.Contains(marks, mark => IsAt(row, mark)));

    private async Task<JsonObject> RequestAsync(
        double[] x,
        double[] y,
        string method,
        string[] families,
        int[] rotations,
        string firstName = "x"
    )
    {
        var rows = x.Zip(y, (first, second) => FormattableString.Invariant($"{first},{second}"));
        var datasetId = await service.Dataset($"{firstName},y\n{string.Join('\n', rows)}");
        string[] columns = [firstName, "y"];
        return JsonSerializer
            .SerializeToNode(
                new
                {
                    datasetId,
                    columns,
                    method,
                    families,
                    rotations,
                }
            )!
            .AsObject();
    }

    private async Task<string> PageAsync(JsonObject request)
    {
        var reply = await service.Post(Route, request, Html);
        Assert.True(reply is { Status: 200, MediaType: "text/html" }, reply.Body);
        return reply.Body;
    }
}
