using CopulaService.Domain.Copulas.Archimedean;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// φ = −ln((1 − (1 − δu)^θ)/(1 − (1 − δ)^θ)): Joe at δ = 1, and Frank as θ grows with θδ fixed.
/// </summary>
internal sealed class BB8 : CopulaFamily
{
    public override string Name => "bb8";

    public override string Tails => "Neither, unless delta is 1.";

    public override string WhenToChoose =>
        "Dependence that is stronger among large losses but fades in the far tail.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("theta", new(1, 100), "1 is independence."),
        new("delta", new(1e-6, 1), "1 gives Joe; lower is nearer Frank."),
    ];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [
        SearchAxis.Logarithmic(1, 100),
        new(0.01, 1, delta => -Math.Log(1.05 - delta), x => 1.05 - Math.Exp(-x)),
    ];

    public override double[] StartingPoint(double tau) => [1 + 4 * tau / (1 - tau), 0.7];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters switch
        {
            [1, _] => Independence.Kernel,
            [_, 1] => new Joe().Bind(parameters[..1]),
            _ => new ArchimedeanKernel(new Bb8Generator(parameters[0], parameters[1])),
        };

    // φ = J(δu) − J(δ), where J is Joe's generator. That difference loses its digits near u = 1. So
    // φ is computed from 1 − e^−φ = (a − b)/(1 − b), with a = (1 − δu)^θ and b = (1 − δ)^θ.
    private sealed class Bb8Generator(double theta, double delta) : Generator
    {
        private readonly JoeGenerator _joe = new(theta);
        private readonly double _logB = theta * Log1p(-delta);
        private readonly double _logWhole = Log1mExp(Splat(theta * Log1p(-delta))).First();
        private readonly double _odds = delta / (1 - delta);

        public override GeneratorAt At(Lanes logU)
        {
            var (logJ, logSlope, logCurvature) = _joe.At(logU + Math.Log(delta));
            var u = Exp(logU, out var minusOne);
            var logGap =
                theta * Log(1 - delta - delta * minusOne, -delta * u)
                + Log1mExp(-theta * Log1p(-_odds * minusOne))
                - _logWhole;
            var logRest = Where(logGap < -1, Log1mExp(logGap), -Exp(logJ) - _logWhole);
            return new(
                JoeGenerator.LogMinusLog(logGap, logRest),
                logSlope + Math.Log(delta),
                logCurvature + Math.Log(delta)
            );
        }

        public override Lanes Inverse(Lanes logT)
        {
            var complement =
                Expm1(
                    Softplus(JoeGenerator.LogOneMinusDecay(logT) + (_logWhole - _logB))
                        * (1 / theta)
                ) * (1 / _odds);
            return Where(
                complement < 0.5,
                Log1p(-complement),
                _joe.Inverse(Log(Exp(logT) - _logWhole)) - Math.Log(delta)
            );
        }
    }
}
