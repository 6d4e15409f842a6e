global using static CopulaService.Domain.Numerics.LaneMath;
global using static CopulaService.Domain.Numerics.Transcendentals;
global using static CopulaService.Domain.Tests.Refusals;
global using static CopulaService.Tests.Build;
global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
