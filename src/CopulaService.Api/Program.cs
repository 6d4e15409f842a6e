using CopulaService.Api.Aliases;
using CopulaService.Api.Datasets;
using CopulaService.Api.Events;
using CopulaService.Api.Health;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Api.Swagger;

var builder = WebApplication.CreateBuilder(CommandLine.ToSettings(args));
builder.ListenOnLoopbackByDefault();
builder.AddLogs();
builder.Services.AddLimits().AddStorage().AddRequestHandling().AddApiDocs();

var app = builder.Build();
app.MigrateDatabase();

app.UseRequestLogs();
app.UseProblems();
app.UseApiDocs();
app.UseCheckedRouting();

app.MapHealth();
app.MapDatasets();
app.MapModels();
app.MapAliases();
app.MapEvents();

await app.RunAsync();
