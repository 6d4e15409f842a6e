using CopulaService.Api;
using CopulaService.Api.Access;
using CopulaService.Api.Aliases;
using CopulaService.Api.Comparisons;
using CopulaService.Api.Copulas;
using CopulaService.Api.Datasets;
using CopulaService.Api.Demo;
using CopulaService.Api.Events;
using CopulaService.Api.Fits;
using CopulaService.Api.FrequencySeverity;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Models;
using CopulaService.Api.Monitoring;
using CopulaService.Api.Portfolios;
using CopulaService.Api.Pricing;
using CopulaService.Api.Reports;
using CopulaService.Api.Reviews;
using CopulaService.Api.Simulations;
using CopulaService.Api.Swagger;

if (CommandLine.RunCommand(args) is { } exitCode)
{
    return exitCode;
}

SettingsException.ExitWhenUnhandled();
var builder = CommandLine.CreateBuilder(args);
builder.ListenOnLoopbackByDefault();
builder.AddLogs();
builder.AddTelemetry();
builder.Services.AddAccess(builder.Configuration);
builder.Services.AddLimits(builder.Configuration).AddStorage().AddFeatures();
builder.Services.AddJobs(builder.Configuration).AddRequestHandling().AddApiDocs();

var app = builder.Build();
app.MigrateDatabase();
await app.ProvisionSchedulerAsync();

app.UseRequestLogs();
app.UseProblems();
app.UseOriginChecks();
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
app.MapReviews();
app.MapAliases();
app.MapEvents();
app.MapCopulas();
app.MapJobs();

await app.SeedDemoIfAskedAsync();
await app.RunAsync();
return 0;
