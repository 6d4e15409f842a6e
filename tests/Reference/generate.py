"""Writes distributions.csv, layers.csv and special-functions.csv beside this file, from textbook formulas at 160 digits."""

from pathlib import Path

from mpmath import betainc, exp, expm1, gamma, hyp1f1, inf, log, log1p, loggamma, mp, mpf, ncdf, npdf, pi, sqrt

mp.dps = 160

LAWS = [
    "lognormal 8.13 1.2", "lognormal -3 0.01", "lognormal 2 6",
    "gamma 0.001 1", "gamma 0.02 50", "gamma 0.1 1", "gamma 0.8 2200", "gamma 1 3", "gamma 4.5 100", "gamma 11.9 1", "gamma 12 1",
    "gamma 150 2", "gamma 10000 0.5", "gamma 1000000 0.001",
    "weibull 0.9 1800", "weibull 0.1 5", "weibull 40 100",
    "pareto 2.5 6000", "pareto 1 100", "pareto 0.6 100",
    "lomax 3 2000", "lomax 1 50", "lomax 1.0001 50", "lomax 100000 1e7",
    "generalized-pareto 0.4 300 50", "generalized-pareto 0 300 0", "generalized-pareto 1e-12 300 0",
    "generalized-pareto -0.3 300 50", "generalized-pareto -2 300 0", "generalized-pareto 1 300 50",
    "normal 1000 100", "normal 50 100", "normal -200 100",
    "empirical 0 10 10 25 400 1e15", "empirical 5 20 300 weights 0.7 2 1e-30",
    "spliced 5000 0.1 0.3 2000 body lognormal 7 1", "spliced 300 0.6 1 100 body gamma 2 400",
    "spliced 200 0.05 -0.2 80 body normal 60 100", "spliced 25 0.2 0.5 40 body empirical 5 10 25 400",
]
TAILS = [mpf(tail) for tail in ("2e-100", "1e-30", "1e-7", "0.002", "0.06", "0.4")]


def lower_gamma(a, x):
    if x > a + 40 * sqrt(a) + 800:
        return mpf(1)
    return exp(a * log(x) - x - loggamma(a + 1)) * hyp1f1(1, a + 1, x, maxterms=10**6) if x > 0 else mpf(0)


def law(words):
    """The cdf, E[min(X, x)] and the mean."""
    if "body" in words:
        return spliced(*numbers(words[1:5]), law(words[6:]))
    if words[0] == "empirical":
        end = words.index("weights") if "weights" in words else len(words)
        values = numbers(words[1:end])
        weights = numbers(words[end + 1:]) or [mpf(1)] * len(values)
        average = lambda f: sum(w * f(v) for v, w in zip(values, weights)) / sum(weights)
        return lambda x: average(lambda v: v <= x), lambda x: average(lambda v: min(v, x)), average(lambda v: v)
    return globals()[words[0].replace("-", "_") + "_law"](*numbers(words[1:]))


def numbers(words):
    return [mpf(float(word)) for word in words]


def lognormal_law(mu, sigma):
    mean = exp(mu + sigma**2 / 2)
    cdf = lambda x: ncdf((log(x) - mu) / sigma) if x > 0 else mpf(0)
    return cdf, lambda x: mean * cdf(x / exp(sigma**2)) + x * (1 - cdf(x)), mean


def gamma_law(a, scale):
    cdf = lambda x: lower_gamma(a, x / scale)
    return cdf, lambda x: a * scale * lower_gamma(a + 1, x / scale) + x * (1 - cdf(x)), a * scale


def weibull_law(k, scale):
    mean = scale * gamma(1 + 1 / k)
    hazard = lambda x: min((x / scale) ** k, mpf(10000))
    return lambda x: -expm1(-hazard(x)), lambda x: mean * lower_gamma(1 + 1 / k, hazard(x)) + x * exp(-hazard(x)), mean


def generalized_pareto_law(xi, scale, start):
    def survival(x):
        y = max(x - start, 0) / scale
        return exp(-y) if xi == 0 else max(1 + xi * y, mpf(0)) ** (-1 / xi)

    def limited(x):
        if x <= start:
            return x
        return start + scale * (-log(survival(x)) if xi == 1 else (1 - survival(x) ** (1 - xi)) / (1 - xi))

    return lambda x: 1 - survival(x), limited, start + scale / (1 - xi) if xi < 1 else inf


def pareto_law(shape, scale):
    return generalized_pareto_law(1 / shape, scale / shape, scale)


def lomax_law(shape, scale):
    return generalized_pareto_law(1 / shape, scale / shape, 0)


def normal_law(mean, deviation):
    cdf = lambda x: ncdf(x, mean, deviation)
    return cdf, lambda x: mean * cdf(x) - deviation**2 * npdf(x, mean, deviation) + x * (1 - cdf(x)), mean


def spliced(threshold, share, xi, scale, body):
    tail = generalized_pareto_law(xi, scale, threshold)
    kept = body[0](threshold)
    in_body = lambda x: (body[1](x) - x * (1 - kept)) / kept
    return (
        lambda x: (1 - share) * body[0](min(x, threshold)) / kept + share * tail[0](x),
        lambda x: (1 - share) * in_body(min(x, threshold)) + share * tail[1](x),
        (1 - share) * in_body(threshold) + share * tail[2],
    )


def points(words, cdf):
    """Amounts spread over both tails, leaving out those where a double's last digit moves the tail by over 1e-11."""
    if words[0] == "empirical":
        return sorted(set(numbers(words[1:words.index("weights") if "weights" in words else None])))[:-1]
    if words[0] == "gamma" and float(words[1]) > 1000:
        a, scale = numbers(words[1:])
        return [mpf(float(scale * (a + z * sqrt(a)))) for z in (-19, -5, -1, 0, 0.3, 2, 6, 21)]
    if words[0] == "normal":
        return [mpf(float(words[1]) + z * float(words[2])) for z in (-21, -5, -1, 0.3, 2.5, 6, 21)]
    found = set(numbers(words[7:-1]) if "empirical" in words else [])
    # A body's own level stops at 1e-100, and renormalising multiplies that by up to 1,000.
    lower_tails = [max(tail, mpf("2e-97")) for tail in TAILS] if "body" in words else TAILS
    for level in lower_tails + [1 - tail for tail in TAILS]:
        low, high = mpf(-660), mpf(660)
        for _ in range(36):
            middle = (low + high) / 2
            low, high = (middle, high) if cdf(exp(middle)) < level else (low, middle)
        x = mpf(float(exp(high)))
        tail = min(cdf(x), 1 - cdf(x))
        if low > -660 and tail > 1e-100 and 0 < cdf(x * (1 + mpf(1e-16))) - cdf(x) < 1e-11 * tail:
            found.add(x)
    return sorted(found)


def folded(p):
    return p if p <= 0.5 else p - 1


def write(name, header, rows):
    text = lambda cell: cell if isinstance(cell, str) else repr(float(cell)).replace("inf", "Infinity")
    Path(__file__).with_name(name).write_text("\n".join([header] + [",".join(map(text, row)) for row in rows]) + "\n")


def distributions():
    levels, layers = [], []
    for name in LAWS:
        cdf, limited, mean = law(name.split())
        amounts = points(name.split(), cdf)
        levels += [(name, x, folded(cdf(x)), limited(x), mean) for x in amounts]
        for x in [x for x in amounts if x > 0][::-2]:
            for attachment, limit in [(0, x), (x, x * 1e-10), (x, x / 200), (x, x), (x, inf)]:
                limit = mpf(float(limit))
                layers.append((name, attachment, limit, (mean if limit == inf else limited(attachment + limit)) - limited(mpf(attachment))))
    write("distributions.csv", "distribution,x,folded,limitedMean,mean", levels)
    write("layers.csv", "distribution,attachment,limit,mean", layers)


def special_functions():
    sizes = [1e-300, 1e-17, 1e-9, 0.003, 0.29, 0.35, 0.42, 0.7, 1, 2.5, 37, 700]
    signed = sizes + [-x for x in sizes]
    functions = [
        ("exp", exp, signed), ("expm1", expm1, signed),
        ("log", log, sizes + [1 - 1e-16, 1 + 1e-9, 1.4142, 1.4143, 1e300]),
        ("log1p", log1p, [x for x in signed if x > -1] + [-1 + 1e-12]),
        ("softplus", lambda x: log1p(exp(x)), signed + [1e4]),
        ("inverse-softplus", lambda x: log(expm1(x)), [x for x in sizes if x != 0.7] + [1e4]),
        ("log1mexp", lambda x: log1p(-exp(x)) if x < -1 else log(-expm1(x)), [-x for x in sizes]),
        ("log-gamma-half-step", lambda a: loggamma(a + 0.5) - loggamma(a), [0.5, 2, 19.5, 20, 500, 1e9]),
        ("normal-density", npdf, [0, 0.5, -3, 20]),
        ("normal-cdf", lambda z: folded(ncdf(z)), [s * z for s in (-1, 1) for z in (0.01, 0.5, 1.4, 1.5, 3, 6.6, 6.7, 12, 21.2)]),
    ]
    rows = [(name, "", x, f(mpf(x))) for name, f, xs in functions for x in xs]
    for df in numbers("1 1.5 2 2.7 4 9 30 120 1000".split()):
        for w in (0.001, 0.3, 1, 1.7, 2.5, 5, 10, 21):
            x = mpf(float(sqrt(df * expm1(mpf(w) ** 2 / df))))
            density = loggamma((df + 1) / 2) - loggamma(df / 2) - log(df * pi) / 2 - (df + 1) / 2 * log1p(x * x / df)
            rows.append(("student-cdf", df, -x, betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2))
            rows.append(("student-log-density", df, x, density))
    write("special-functions.csv", "function,df,x,value", rows)


distributions()
special_functions()
