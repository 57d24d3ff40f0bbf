#!/usr/bin/env python3
"""Writes functions.tsv: each function of the language across its range, from mpmath.

A row is a formula in x, an x, the sign and log|value|, and the derivative (nan if it overflows).
"""

from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 700  # the derivative at 1e-300 is a difference quotient

SMALL = [1e-300, 1e-9, 0.3]
POSITIVE = [*SMALL, 1.7, 25.5, 900.25, 1e6]
REAL = [-900.25, -25.5, -1.7, -1e-9, *POSITIVE]
UNIT = [*SMALL, 0.9, 1 - 2**-40]
SIGNED_UNIT = [-1 + 2**-40, -0.6, *UNIT]
STEPS = [-25.5, -0.3, 0.3, 1.7, 900.25]

Case = tuple[str, Callable[[mp.mpf], mp.mpf], list[float]]
CASES: list[Case] = [
    *[(f"{name}(x)", getattr(mp, name), REAL) for name in "exp expm1 sin cos tan atan sinh cosh asinh erfc".split()],
    *[(f"{name}(x)", getattr(mp, name), REAL[1:-2]) for name in ("tanh", "erf")],
    *[(f"{name}(x)", getattr(mp, name), POSITIVE) for name in "log ln log1p log10 sqrt cbrt digamma".split()],
    *[(f"{name}(x)", getattr(mp, name), SIGNED_UNIT) for name in "asin acos atanh erfinv".split()],
    *[(f"{name}(x)", getattr(mp, name), STEPS) for name in "floor ceil sign".split()],
    *[(f"{name}(x)", getattr(mp, name), REAL) for name in ("gamma", "factorial")],
    ("abs(x)", abs, REAL),
    ("cbrt(-x)", lambda x: -mp.cbrt(x), POSITIVE),
    ("log2(x)", lambda x: mp.log(x, 2), POSITIVE),
    ("pow(x, 2.5)", lambda x: x ** mp.mpf(2.5), POSITIVE),
    ("x^-3", lambda x: x**-3, REAL),
    ("x^x", lambda x: x**x, POSITIVE),
    ("mod(x, 4)", lambda x: x - 4 * mp.floor(x / 4), STEPS),
    ("min(x, 1, x^2)", lambda x: min(x, mp.mpf(1), x**2), STEPS),
    ("max(x, 1)", lambda x: max(x, mp.mpf(1)), STEPS),
    ("acosh(x)", mp.acosh, [1 + 2**-40, 1.7, 1e6, 1e300]),
    ("lgamma(x)", lambda x: mp.log(abs(mp.gamma(x))), REAL),
    ("beta(x, 200)", lambda x: mp.beta(x, 200), POSITIVE),
    ("lbeta(x, 2.5)", lambda x: mp.log(mp.beta(x, 2.5)), POSITIVE),
    ("choose(5000, x)", lambda x: mp.binomial(5000, x), [0.3, 3, 1500, 4999.5]),
    ("lambertw(x)", lambda x: mp.lambertw(x).real, [-0.36, -1e-9, *POSITIVE, 1e300]),
    ("lambertwm1(x)", lambda x: mp.lambertw(x, -1).real, [-0.36, -0.01, -1e-300]),
    ("gammainc(2.5, x)", lambda x: mp.gammainc(2.5, 0, x, regularized=True), POSITIVE[:-2]),
    ("gammainc(900, x)", lambda x: mp.gammainc(900, 0, x, regularized=True), [0.3, 800, 900.25, 1000]),
    ("gammaincc(2.5, x)", lambda x: mp.gammainc(2.5, x, regularized=True), POSITIVE[1:]),
    ("betainc(0.5, 30, x)", lambda x: mp.betainc(0.5, 30, 0, x, regularized=True), UNIT[:-1]),
    *[(f"besseli({v}, x)", lambda x, v=v: mp.besseli(v, x), POSITIVE) for v in (0, 9.5, -0.5)],
    ("besseli(3, x)", lambda x: mp.besseli(3, x), REAL[:4]),
    *[(f"besselk({v}, x)", lambda x, v=v: mp.besselk(v, x), POSITIVE) for v in (0.25, 9.5)],
    ("normpdf(x, 1, 3)", lambda x: mp.npdf(x, 1, 3), REAL),
    ("normcdf(x, 1, 3)", lambda x: mp.ncdf(x, 1, 3), REAL[:-2]),
    ("norminv(x)", lambda x: mp.sqrt(2) * mp.erfinv(2 * x - 1), UNIT),
]

for formula, f, points in CASES:
    for point in points:
        with mp.workdps(700 if abs(point) < 1e-100 or formula.startswith("erf") and abs(point) < 30 else 80):
            x = mp.mpf(point)
            step = abs(x) * mp.mpf(10) ** -25
            value, slope = mp.re(f(x)), mp.re(f(x + step) - f(x - step)) / (2 * step)
            shown = float(slope) if slope == 0 or 1e-300 < abs(slope) < 1e300 else float("nan")
            log = mp.nstr(mp.log(abs(value)), 20) if value else "-inf"
            print(formula, repr(float(point)), int(mp.sign(value)), log, repr(shown), sep="\t")
