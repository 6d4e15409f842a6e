global using static CopulaService.Domain.Tests.Models.Build;
global using CopulaService.Tests;
global using static CopulaService.Domain.Numerics.LaneMath;
global using static CopulaService.Domain.Numerics.Transcendentals;
global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
