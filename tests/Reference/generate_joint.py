"""Writes joint-copulas.csv beside this file: cdfs and densities of three variables, from each model's definition at 20 digits."""

from itertools import combinations
from pathlib import Path

from mpmath import betainc, det, erfinv, exp, findroot, gamma, inf, log, matrix, mp, mpf, ncdf, npdf, pi, quad, sqrt

mp.dps = 20

POINTS = [(0.3, 0.6, 0.8), (0.99, 0.995, 0.9), (0.001, 0.2, 0.004)]
PAIRS = list(combinations(range(3), 2))


def square(values, diagonal):
    result = matrix([[diagonal] * 3] * 3)
    for (i, j), value in zip(PAIRS, values):
        result[i, j] = result[j, i] = mpf(value)
    return result


def student_cdf(df, x):
    tail = betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
    return tail if x < 0 else 1 - tail


def student_density(df, radius, size=1):
    return gamma((df + size) / 2) / gamma(df / 2) / (df * pi) ** (mpf(size) / 2) * (1 + radius / df) ** (-(df + size) / 2)


def elliptical(df, values, u):
    correlation = square(values, 1)
    x = [sqrt(2) * erfinv(2 * mpf(p) - 1) for p in u]
    x = matrix([findroot(lambda t: log(student_cdf(df, t) / p), z) for p, z in zip(u, x)] if df else x)
    radius = (x.T * correlation**-1 * x)[0]
    joint = student_density(df, radius, 3) if df else exp(-radius / 2) / (2 * pi) ** 1.5
    return joint / sqrt(det(correlation)) / mp.fprod(student_density(df, t * t) if df else npdf(t) for t in x)


# Each of the rest gives -ln C at x = -ln u, which for storm profiles Y of mean 1 is E max(x Y).
def galambos(theta, _, x):
    scale = gamma(1 + 1 / theta)
    return quad(lambda s: 1 - mp.fprod(1 - exp(-((s * scale / t) ** theta)) for t in x), [0, *sorted(x), 10 * max(x), inf])


def mm1(theta, values, x):
    z = [t**theta / 2 for t in x]
    return sum((z[i] ** delta + z[j] ** delta) ** (1 / mpf(delta)) for (i, j), delta in zip(PAIRS, values)) ** (1 / theta)


def by_site(x, term):
    return sum(x[j] * term(j, (j + 1) % 3, (j + 2) % 3) for j in range(3))


def husler_reiss(_, values, x):
    variogram = square([4 / mpf(theta) ** 2 for theta in values], 0)

    def term(j, i, k):
        a, b = ((log(x[j] / x[m]) + variogram[j, m] / 2) / sqrt(variogram[j, m]) for m in (i, k))
        r = (variogram[j, i] + variogram[j, k] - variogram[i, k]) / (2 * sqrt(variogram[j, i] * variogram[j, k]))
        return quad(lambda t: npdf(t) * ncdf((b - r * t) / sqrt(1 - r * r)), [-inf, min(a, 0) - 1, min(a, 0), a])

    return by_site(x, term)


def extremal_t(df, values, x):
    rho = square(values, 1)

    def term(j, i, k):
        a, b = (sqrt((df + 1) / (1 - rho[j, m] ** 2)) * ((x[j] / x[m]) ** (1 / df) - rho[j, m]) for m in (i, k))
        r = (rho[i, k] - rho[j, i] * rho[j, k]) / sqrt((1 - rho[j, i] ** 2) * (1 - rho[j, k] ** 2))
        given = lambda t: student_cdf(df + 2, (b - r * t) / sqrt((1 - r * r) * (df + 1 + t * t) / (df + 2)))
        return quad(lambda t: student_density(df + 1, t * t) * given(t), [-inf, min(a, 0) - 1, min(a, 0), a])

    return by_site(x, term)


MEMBERS = [
    ("gaussian", "", (0.7, -0.2, 0.4), elliptical), ("student", 3.5, (0.7, -0.2, 0.4), elliptical),
    ("galambos", 1.7, ("", "", ""), galambos), ("mm1", 1.3, (1, 2.5, 6), mm1),
    ("husler-reiss", "", (1.2, 2, 0.9), husler_reiss), ("extremal-t", 2.5, (0.7, -0.2, 0.4), extremal_t),
]
lines = ["family,parameter,m12,m13,m23,point,function,value"]
for family, parameter, values, formula in MEMBERS:
    for u in POINTS:
        number = mpf(parameter or 0)
        value = formula(number, values, u) if formula is elliptical else exp(-formula(number, values, [-log(p) for p in u]))
        cells = [family, parameter, *values, " ".join(map(str, u)), "density" if formula is elliptical else "cdf", float(value)]
        lines.append(",".join(map(str, cells)))
Path(__file__).with_name("joint-copulas.csv").write_text("\n".join(lines) + "\n")
