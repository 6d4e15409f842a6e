"""Writes extreme-value-copulas.csv beside this file, by differencing each family's textbook cdf at 400 digits."""

from pathlib import Path

from mpmath import betainc, exp, log, mp, mpf, ncdf, quad, sqrt, workdps

mp.dps = 400

# Members marked * are ordinary ones, for families that have no rows in the other tables.
MEMBERS = [
    "tawn 1 1 100", "tawn 0.4 1 100", "tawn 1 1e-6 5", "tawn 0.999999999 0.2 60", "tawn 0.3 0.8 1.000000001",
    "tawn-mixed 1e-9", "tawn-mixed 0.6 *", "tawn-mixed 1 *",
    "galambos 0.01", "galambos 0.05", "galambos 100",
    "husler-reiss 0.01", "husler-reiss 0.15", "husler-reiss 100",
    "extremal-t -0.999999 1", "extremal-t 0.999999 1", "extremal-t 0.9999 50", "extremal-t 0.999 1000", "extremal-t 0 1000",
    "mm1 1 1.000000001", "mm1 1.4 1.5 *", "mm1 2 1 *", "mm1 100 100",
]
POINTS = [
    (0, 0.3, 0.2), (0, 0.5, 0.5), (0, 0.7, 0.701), (0, 0.001, 0.999), (0, 1e-30, 2e-30), (0, 1 - 1e-12, 0.4), (0, 0.4, 1 - 1e-12),
    (90, 0.85, 0.1), (180, 1e-30, 1.01e-30), (180, 1e-40, 1e-8),
]


def student(df, x):
    tail = betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
    return tail if x < 0 else 1 - tail


def symmetric(weight):
    return lambda x, y: x * weight(x / y) + y * weight(y / x)


# Each gives -ln C at x = -ln u and y = -ln v.
EXPONENTS = {
    "tawn": lambda a, b, t: lambda x, y: (1 - a) * x + (1 - b) * y + ((a * x) ** t + (b * y) ** t) ** (1 / t),
    "tawn-mixed": lambda t: lambda x, y: x + y - t * x * y / (x + y),
    "galambos": lambda t: lambda x, y: x + y - (x**-t + y**-t) ** (-1 / t),
    "husler-reiss": lambda t: symmetric(lambda r: ncdf(1 / t + t / 2 * log(r))),
    "extremal-t": lambda rho, df: symmetric(lambda r: student(df + 1, sqrt((df + 1) / (1 - rho**2)) * (r ** (1 / df) - rho))),
    "mm1": lambda t, d: lambda x, y: ((x**t) ** d + (y**t) ** d) ** (1 / (d * t)),
}


def rotated(exponent, rotation):
    cdf = lambda u, v: exp(-exponent(-log(u), -log(v)))
    return {0: cdf, 90: lambda u, v: v - cdf(v, 1 - u), 180: lambda u, v: u + v - 1 + cdf(1 - u, 1 - v)}[rotation]


def measures(exponent, crease):
    """Tau = integral of t(1 - t)A''/A, and rho = 12 times that of (1 + A)^-2, less 3, for Pickands' function A."""
    def pickands(t):
        return exponent(1 - t, t)

    def bend(t):
        with workdps(70):
            step = min(t, 1 - t) * mpf("1e-15")
            middle = pickands(t)
            return t * (1 - t) * (pickands(t + step) - 2 * middle + pickands(t - step)) / step**2 / middle

    with workdps(15):
        odds = [crease * exp(sign * mpf(4) ** power) for sign in (-1, 1) for power in range(-7, 3)]
        odds += [exp(logit) for logit in range(-30, 31, 3) if abs(logit) > 4]
        cuts = sorted([mpf("1e-15"), 1 - mpf("1e-15")] + [r / (1 + r) for r in odds + [crease]])
        integrate = lambda f: quad(f, cuts, method="gauss-legendre", maxdegree=4)
        return integrate(bend), integrate(lambda t: 12 / (1 + pickands(t)) ** 2 - 3)


def rows(member):
    family, *words = member.rstrip(" *").split()
    parameters = [mpf(float(word)) for word in words]
    exponent = EXPONENTS[family](*parameters)
    summary = [*measures(exponent, parameters[0] / parameters[1] if family == "tawn" else mpf(1)), 2 - exponent(mpf(1), mpf(1))]
    for rotation, u, v in POINTS:
        cdf, step = rotated(exponent, rotation), mpf("1e-75")
        here, right, above, both = (cdf(u + i * step, v + j * step) for j in (0, 1) for i in (0, 1))
        pdf, h1, h2 = max((both - right - above + here) / step**2, 0), (right - here) / step, (above - here) / step
        tails = [log(pdf) if pdf > 1e-230 else "", (h1 if h1 <= 0.5 else h1 - 1) if min(h1, 1 - h1) > 1e-99 else ""]
        yield [family, str(rotation), *(words + ["", ""])[:3], u, v, pdf if pdf > 1e-230 else 0, here, h1, h2, *tails, *summary,
               "yes" if "*" in member else ""]
        summary = [""] * 3


header = "family,rotation,p1,p2,p3,u1,u2,pdf,cdf,hfunc1,hfunc2,log_pdf,hfunc1_folded,tau,rho,upper_tail,ordinary"
lines = [",".join(cell if isinstance(cell, str) else repr(float(cell)) for cell in row) for member in MEMBERS for row in rows(member)]
Path(__file__).with_name("extreme-value-copulas.csv").write_text("\n".join([header] + lines) + "\n")
