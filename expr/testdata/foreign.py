"""Writes foreign.txt: functions of other languages, each with its value from SciPy.

Run as: python3 foreign.py > foreign.txt
"""

import math
from typing import Any

import numpy as np
import scipy
from scipy import special, stats

# A SciPy distribution, then its name and arguments in R, MATLAB, Mathematica and a spreadsheet.
FAMILIES: list[tuple[str, str, str, str, str]] = [
    ("norm(1, 2)", "norm:1, 2", "norm:1, 2", "Normal:1, 2", "NORM.DIST:1, 2"),
    ("expon(0, 0.25)", "exp:4", "exp:0.25", "Exponential:4", "EXPON.DIST:4"),
    ("gamma(2.5, 0, 0.5)", "gamma:2.5, 2", "gam:2.5, 0.5", "Gamma:2.5, 0.5", "GAMMA.DIST:2.5, 0.5"),
    ("gamma(2.5, scale=3)", "gamma:2.5, scale=3", "", "", ""),
    ("chi2(3)", "chisq:3", "chi2:3", "ChiSquare:3", "CHISQ.DIST:3"),
    ("beta(2, 3.5)", "beta:2, 3.5", "beta:2, 3.5", "Beta:2, 3.5", "BETA.DIST:2, 3.5"),
    ("beta(2, 3.5, -2, 5)", "", "", "", ""),
    ("uniform(0.25, 2)", "unif:0.25, 2.25", "unif:0.25, 2.25", "", ""),
    ("lognorm(0.5, 0, math.exp(1))", "lnorm:1, 0.5", "logn:1, 0.5", "LogNormal:1, 0.5", "LOGNORM.DIST:1, 0.5"),
    ("weibull_min(1.5, 0, 2)", "weibull:1.5, 2", "wbl:2, 1.5", "Weibull:1.5, 2", "WEIBULL.DIST:1.5, 2"),
    ("t(5)", "t:5", "t:5", "StudentT:5", "T.DIST:5"),
    ("t(5, 1, 2)", "", "", "", ""),
    ("cauchy(1, 2)", "cauchy:1, 2", "", "Cauchy:1, 2", ""),
    ("logistic(1, 2)", "logis:1, 2", "", "Logistic:1, 2", ""),
    ("laplace(1, 2)", "", "", "Laplace:1, 2", ""),
    ("poisson(3.5)", "pois:3.5", "poiss:3.5", "Poisson:3.5", "POISSON.DIST:3.5"),
    ("binom(5, 0.3)", "binom:5, 0.3", "bino:5, 0.3", "Binomial:5, 0.3", "BINOM.DIST:5, 0.3"),
]

PYTHON: list[str] = [
    "np.square(-1.5)", "np.exp2(1.5)", "special.exp10(1.5)", "np.hypot(3, 2)", "np.radians(40)", "np.degrees(2)",
    "np.trunc(-2.5)", "np.fmod(-7, 3)", "-7 % np.abs(3)", "np.round(2.5)", "np.round(-1.5)", "np.heaviside(0, 0.25)",
    "np.arctan2(1, -2)", "np.arctan2(-1, -2)", "np.arctan2(-1, 0)", "np.sinc(0)", "np.logaddexp(1, 2)",
    "special.expit(1.5)", "special.logit(0.2)", "special.xlogy(0, 0)", "special.xlogy(2, 3)", "special.erfcx(2)",
    "special.erfcinv(0.1)", "special.poch(2.5, 3)", "special.i0(2)", "special.i1(2)", "special.k0(2)", "special.k1(2)",
    "special.iv(1.5, 2)", "special.kv(1.5, 2)", "special.ndtr(1)", "special.ndtri(0.2)", "special.psi(2.5)",
    "special.comb(7, 3)", "stats.norm.ppf(0.2, 1, 2)", "np.euler_gamma",
    "np.add(2, 3)", "np.subtract(2, 3)", "np.multiply(2, 3)", "np.divide(2, 3)", "np.reciprocal(4.0)", "np.copysign(2, -1)",
    "special.log_ndtr(-3)", "special.i0e(-2)", "special.i1e(2)", "special.ive(1.5, 2)", "special.kve(1.5, 2)",
    "stats.gamma.logcdf(2, 2.5)",
]

OTHERS: dict[str, float] = {
    "qnorm(0.2, 1, 2)": stats.norm.ppf(0.2, 1, 2), "=NORM.INV(0.2, 1, 2)": stats.norm.ppf(0.2, 1, 2),
    "=NORMINV(0.2, 1, 2)": stats.norm.ppf(0.2, 1, 2), "=NORMSDIST(1)": stats.norm.cdf(1),
    "=INT(-2.5)": -3, "=ROUND(-2.25, 1)": -2.3, "=ATAN2(-2, 1)": math.atan2(1, -2), "=BESSELI(2, 1)": special.i1(2),
    "std::round(-2.5)": -3, "Math.round(-2.5)": -2, "math.Mod(-7, 3)": -1, "Mod[-7, 3]": 2, "nthroot(-32, 5)": -2,
    "TMath::Gamma(2.5, 1)": special.gammainc(2.5, 1), "TMath::Poisson(2, 3.5)": stats.poisson.pmf(2, 3.5),
    "TMath::Gaus(0.5, 1, 2, true)": stats.norm.pdf(0.5, 1, 2), "besselI(2, 1)": special.i1(2),
    "Beta[0.3, 2, 3]": special.beta(2, 3) * special.betainc(2, 3, 0.3), "BetaRegularized[0.3, 2, 3]": special.betainc(2, 3, 0.3),
    "GammaRegularized[2.5, 1]": special.gammaincc(2.5, 1), "Sin[30 Degree]": 0.5, "lchoose(7, 3)": math.log(35),
    "lfactorial(4)": math.log(24), "sec(1)": 1 / math.cos(1), "csc(1)": 1 / math.sin(1), "cot(1)": 1 / math.tan(1),
    "csch(1)": 1 / math.sinh(1), "coth(1)": 1 / math.tanh(1), "arcsec(2)": math.pi / 3, "arccsc(2)": math.pi / 6,
    "M_2_SQRTPI": 2 / math.sqrt(math.pi), "M_SQRT1_2": 2**-0.5, "M_2_PI": 2 / math.pi, "math.Ln10": math.log(10),
    "TMath::GammaDist(3, 2.5, 1, 2)": stats.gamma.pdf(3, 2.5, 1, 2), "=GAMMADIST(3, 2.5, 2, 1)": stats.gamma.cdf(3, 2.5, 0, 2),
    "TMath::CauchyDist(3, 1, 2)": stats.cauchy.pdf(3, 1, 2), "TMath::BetaIncomplete(0.3, 2, 3)": special.betainc(2, 3, 0.3),
    "ProductLog[-1, -0.2]": special.lambertw(-0.2, -1).real, "special.lambertw(-0.2, -1)": special.lambertw(-0.2, -1).real,
    "softplus(2)": np.logaddexp(0, 2), "sind(30)": 0.5, "cosd(60)": 0.5, "=SQRTPI(2)": math.sqrt(2 * math.pi),
    "=ERF.PRECISE(1)": math.erf(1), "=ERFC.PRECISE(1)": math.erfc(1), "=GAMMALN.PRECISE(2.5)": math.lgamma(2.5),
    "UnitBox[0.5] + UnitTriangle[-0.25]": 1.75,
}


def python(text: str) -> Any:
    return eval(text, {"math": math, "np": np, "special": special, "stats": stats})


def spellings(names: tuple[str, ...], density: str) -> dict[str, list[str]]:
    """Returns, for each method of a SciPy distribution, the same function of x in each language."""
    frozen = names[0]
    found = {method: [f"stats.{frozen}.{method}(x)"] for method in (density, "log" + density, "cdf", "sf")}
    templates = [
        ("d{}(x, {})", "p{}(x, {})"),
        ("{}pdf(x, {})", "{}cdf(x, {})"),
        ("PDF[{}Distribution[{}], x]", "CDF[{}Distribution[{}], x]"),
        ("={}(x, {}, FALSE)", "={}(x, {}, TRUE)"),
    ]
    for name, (pdf, cdf) in zip(names[1:], templates):
        if name:
            found[density].append(pdf.format(*name.split(":")))
            found["cdf"].append(cdf.format(*name.split(":")))
    return found


def main() -> None:
    print(f"# Written by foreign.py with SciPy {scipy.__version__}. A line is: formulas, by tabs ==> pairs of x and the value.")
    for names in FAMILIES:
        distribution = python("stats." + names[0])
        discrete = hasattr(distribution.dist, "pmf")
        points = [-1, 0, 2, 5, 7] if discrete else [-1, 0.4, 2.5]
        for method, texts in spellings(names, "pmf" if discrete else "pdf").items():
            pairs = " ".join(f"{x} {float(getattr(distribution, method)(x))!r}" for x in points)
            print("\t".join(texts), "==>", pairs)
    for text, value in ({text: python(text) for text in PYTHON} | OTHERS).items():
        print(text, "==> 0", repr(float(value)))


if __name__ == "__main__":
    main()
