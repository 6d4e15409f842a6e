using CopulaService.Api;
using CopulaService.Api.Demo;
using CopulaService.Api.Features.Aliases;
using CopulaService.Api.Features.Backtests;
using CopulaService.Api.Features.Comparisons;
using CopulaService.Api.Features.Copulas;
using CopulaService.Api.Features.Corrections;
using CopulaService.Api.Features.Datasets;
using CopulaService.Api.Features.Events;
using CopulaService.Api.Features.Fits;
using CopulaService.Api.Features.FrequencySeverity;
using CopulaService.Api.Features.Health;
using CopulaService.Api.Features.Jobs;
using CopulaService.Api.Features.Models;
using CopulaService.Api.Features.Portfolios;
using CopulaService.Api.Features.Pricing;
using CopulaService.Api.Features.Reports;
using CopulaService.Api.Features.Reviews;
using CopulaService.Api.Features.Shocks;
using CopulaService.Api.Features.Simulations;
using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Access;
using CopulaService.Api.Platform.Access.SingleSignOn;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Swagger;

if (CommandLine.RunCommand(args) is { } exitCode)
{
    return exitCode;
}

SettingsException.ExitWhenUnhandled();
var builder = CommandLine.CreateBuilder(args);
builder.ListenOnLoopbackByDefault();
builder.AddLogs();
builder.AddTelemetry();
var prefix = PathPrefix.Read(builder.Configuration);
builder.Services.AddAccess(builder.Configuration);
builder.Services.AddLimits(builder.Configuration).AddStorage();
builder.Services.AddSingleton(TimeProvider.System).AddModelCaches().AddOperations();
builder.Services.AddHostedService<QuoteWarmUp>();
builder.Services.AddJobs(builder.Configuration).AddRequestHandling().AddApiDocs();

var app = builder.Build();
app.MigrateDatabase();
await app.ProvisionSchedulerAsync();

app.UseTrustedProxies();
app.UsePathPrefix(prefix);
app.UseRequestLogs();
app.UseProblems();
app.UseOriginChecks();
app.UseSwaggerSession();
app.UseApiDocs();
app.UseJsonRouting();
app.UseAccess();
app.UseRateLimiter();
app.UseRequestChecks();

app.MapHealth();
app.MapSignIn();
app.MapDatasets();
app.MapFits();
app.MapFrequencySeverity();
app.MapShocks();
app.MapPricing();
app.MapBatches();
app.MapCorrections();
app.MapPortfolios();
app.MapSimulations();
app.MapModels();
app.MapImports();
app.MapDiagnostics();
app.MapComparisons();
app.MapReports();
app.MapBacktests();
app.MapReviews();
app.MapAliases();
app.MapEvents();
app.MapCopulas();
app.MapJobs();

app.CompileRoutesOnce();

if (app.Configuration.GetValue<bool>(CommandLine.Demo))
{
    await DemoSeeding.SeedAsync(app.Services);
}

await app.RunAsync();
return 0;
