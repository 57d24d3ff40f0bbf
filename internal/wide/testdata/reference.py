"""Writes reference values from mpmath, for packages wide and special.

    python3 testdata/reference.py wide > testdata/reference.txt
    python3 testdata/reference.py special > ../special/testdata/reference.txt

Further arguments set the number of cases of each kind and the seed, for a deeper run
with `go test -reference FILE`. A line holds a function's name, its arguments and its
value. For wide, a number is a binary exponent and the float64s that sum to its mantissa.
"""

import math
import random
import sys
from collections.abc import Callable, Iterator

import mpmath as mp
from mpmath import mpf

Draw = Callable[[], tuple[mpf, ...]]
Kind = tuple[str, Callable[..., mpf], list[Draw]]

rng = random.Random()


def uniform(lo: float, hi: float) -> mpf:
    return mpf(lo) + (mpf(hi) - lo) * rng.getrandbits(120) / 2**120


def decades(lo: float, hi: float) -> mpf:
    return 10 ** uniform(lo, hi)


def sign() -> int:
    return rng.choice((-1, 1))


def between(lo: float, hi: float) -> Draw:
    return lambda: (uniform(lo, hi),)


def sized(lo: float, hi: float, factor: int = 1) -> Draw:
    """Draws from 10^lo to 10^hi, times factor; 0 means either sign."""
    return lambda: (decades(lo, hi) * (factor or sign()),)


def beside(centre: mpf, lo: float, side: int = 0) -> Draw:
    return lambda: (centre + decades(lo, -1) * (side or sign()),)


def tail_integral(log_density: Callable[[mpf], mpf], start: mpf, step: mpf) -> mpf:
    """Integrates a decaying density away from start, for shapes beyond mpmath's series."""
    top = log_density(start)
    knots = [0, 1, 2, 4, 8, 16, 32, 64, 128]
    area = mp.quad(lambda s: mp.exp(log_density(start + s * step) - top), knots, method="gauss-legendre")
    return abs(step) * area * mp.exp(top)


def gamma_tails(a: mpf, x: mpf) -> tuple[mpf, mpf]:
    if a > 1000:
        step = (1 if x > a else -1) / (abs(x - a) + mp.sqrt(x))
        with mp.workprec(200):
            near = tail_integral(lambda s: a * s - mp.exp(s) - mp.loggamma(a), mp.log(x), step)
    elif x > a + 60:
        near = mp.gammainc(a, x, mp.inf, regularized=True)
    else:
        lower = x**a * mp.exp(-x) / mp.gamma(a + 1) * mp.hyp1f1(1, a + 1, x, maxterms=10**6)
        return lower, 1 - lower
    return (1 - near, near) if x > a else (near, 1 - near)


def beta_tails(a: mpf, b: mpf, x: mpf) -> tuple[mpf, mpf]:
    y, n = 1 - x, a + b
    if x * (b + 1) > y * (a + 1):
        return beta_tails(b, a, y)[::-1]
    log_beta = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(n)
    if min(a, b) > 1000:
        step = -1 / (abs(a - n * x) + mp.sqrt(n * x * y))
        with mp.workprec(200):
            lower = tail_integral(lambda s: a * s - n * mp.log1p(mp.exp(s)) - log_beta, mp.log(x / y), step)
    elif a > 1000 and x > 0.5:
        # In u = -a·log t the integrand is a gamma density's, but for a slow factor.
        start = -a * mp.log(x)
        with mp.workprec(200):
            step = start / (abs(start - b) + mp.sqrt(start))
            lower = tail_integral(lambda u: -u + (b - 1) * mp.log(-mp.expm1(-u / a)) - log_beta, start, step) / a
    else:
        total = term = mpf(1)  # DLMF 8.17.8
        k = 0
        while term > mp.eps * total:
            term *= (n + k) * x / (a + 1 + k)
            total += term
            k += 1
        lower = mp.exp(a * mp.log(x) + b * mp.log(y) - log_beta) / a * total
    return lower, 1 - lower


def log_tail(tails: tuple[mpf, mpf]) -> mpf:
    return mp.log(tails[0]) if tails[0] < 0.5 else mp.log1p(-tails[1])


def erfc(x: mpf) -> mpf:
    if x < 1e9:
        return mp.erfc(x)
    return mp.exp(-x * x) * erfcx(x)


def erfcx(x: mpf) -> mpf:
    if x < 1e9:
        return mp.exp(x * x) * mp.erfc(x)
    return mp.hyperu(0.5, 0.5, x * x) / mp.sqrt(mp.pi)


def erfcinv(q: mpf) -> mpf:
    if q > 1:
        return -erfcinv(2 - q)
    y = mp.sqrt(-mp.log(q))
    for _ in range(12):
        y += (mp.log(erfc(y)) - mp.log(q)) * erfcx(y) * mp.sqrt(mp.pi) / 2
    return y


def erfinv(x: mpf) -> mpf:
    return mp.erfinv(x) if abs(x) < 0.5 else mp.sign(x) * erfcinv(1 - abs(x))


def bessel_i(v: mpf, x: mpf) -> mpf:
    if v < 0 and v == int(v):
        v = -v
    with mp.workprec(200):
        return mp.besseli(v, x, maxterms=10**6, maxprec=10**5)


def bessel_k(v: mpf, x: mpf) -> mpf:
    with mp.workprec(200):
        if x < 50:
            return mp.besselk(v, x)
        peak, r = mp.asinh(v / x), mp.hypot(v, x)
        sides = (tail_integral(lambda t: v * t - x * mp.cosh(t), peak, s / mp.sqrt(r) / 4) for s in (-1, 1))
        return sum(sides) / 2


def gamma_bulk(lo: float, hi: float) -> Draw:
    def draw() -> tuple[mpf, mpf]:
        a = decades(lo, hi)
        return a, a * mp.exp(sign() * decades(-2, 1) / mp.sqrt(a + 1))

    return draw


def beta_bulk(a_range: tuple[float, float], b_range: tuple[float, float]) -> Draw:
    def draw() -> tuple[mpf, mpf, mpf]:
        a, b = rng.sample([decades(*a_range), decades(*b_range)], 2)
        odds = (a + 0.5) / (b + 0.5) * mp.exp(sign() * decades(-2, 1) * mp.sqrt(1 / (a + 1) + 1 / (b + 1)))
        return a, b, odds / (1 + odds)

    return draw


def kinds(package: str) -> Iterator[Kind]:
    """Yields each function with the kinds of argument it is tried on."""
    wide = package == "wide"
    far, close = (400, -200) if wide else (308, -15)
    positive = [between(0, 4), sized(-far - 15, far), sized(-20, 20), beside(mpf(1), close)]
    unit = [between(-1, 1), sized(-far, 0, 0), beside(mpf(1), close, -1), beside(mpf(-1), close, 1)]
    growing = [between(-1, 1), between(-745, 709.7), sized(-far, 0, 0), sized(0, 17 if wide else 2, 0)]
    gammas = [between(0, 3), between(0, 40), between(-40, 0), between(30, 171), sized(-far, 0, 0)]
    gammas += [beside(mpf(n), close) for n in (1, 2, -3)]
    shapes = [gamma_bulk(-1, 2.2), gamma_bulk(2, 3), gamma_bulk(3, 15), lambda: (decades(-30, 0), uniform(0, 4))]
    shapes += [lambda: (decades(-3, 4), decades(-4, 4)), lambda: (decades(-2, 3), decades(-far, 12))]
    betas = [beta_bulk((-1, 2), (-1, 2)), beta_bulk((2, 3), (2, 3)), beta_bulk((-2, 2.5), (3, 12))]
    betas += [beta_bulk((3, 14), (3, 14)), beta_bulk((-12, 0), (-12, 2))]
    betas += [lambda: (decades(-2, 3), decades(-2, 3), rng.choice([uniform(0, 1), decades(-far, 0)]))]
    bessels = [lambda: (uniform(0, 45), uniform(0, 45)), lambda: (mpf(rng.randrange(4)), decades(-20, 6))]
    bessels += [lambda: (decades(-20, 0.5), decades(-far, 0)), lambda: (uniform(0, 3), decades(-18, 1))]
    bessels += [lambda: (decades(1, 3.5), decades(0, 3.7))]
    orders = [lambda: (-uniform(0, 1), decades(-3, 2)), lambda: (mpf(-rng.randrange(60)), uniform(0, 60))]
    orders += [lambda: (-uniform(1, 60), decades(-2, 2))]
    branch = beside(-1 / mp.e, -15, 1)

    yield "Exp", mp.exp, growing
    yield "Log", mp.log, positive
    powers = [lambda: (uniform(0, 3), uniform(-20, 20)), lambda: (decades(-far - 15, far), uniform(-1, 1))]
    powers += [lambda: (uniform(-2, 2), mpf(rng.randrange(-1100, 1100))), lambda: (1 + decades(-12, -6), decades(4, 8))]
    yield "Pow", mp.power, powers + [lambda: (decades(-18, 18), uniform(-16, 16))]
    yield "Erfinv", erfinv, unit
    yield "Norminv", lambda p: -mp.sqrt(2) * erfcinv(2 * p), [between(0, 1), sized(-far - 15, 0), unit[2], beside(mpf(0.5), -15)]
    yield "Gamma", mp.gamma, gammas + [sized(1, 15 if wide else 2.2, 0)]
    yield "Lgamma", lambda x: mp.re(mp.loggamma(x)), gammas + [sized(1, far - 4), sized(1, 15, -1)]
    yield "Digamma", mp.digamma, gammas + [sized(1, far)]
    yield "LambertW", lambda x: mp.re(mp.lambertw(x)), [between(-0.36, 3), positive[1], sized(-far, -1, -1), branch]
    yield "LambertWm1", lambda x: mp.re(mp.lambertw(x, -1)), [between(-0.36, 0), sized(-far - 15, -1, -1), branch]
    yield "GammaInc", lambda *v: gamma_tails(*v)[0], shapes
    yield "GammaIncUpper", lambda *v: gamma_tails(*v)[1], shapes
    yield "BetaInc", lambda *v: beta_tails(*v)[0], betas
    yield "BesselI", bessel_i, bessels + orders
    yield "BesselK", bessel_k, bessels + orders
    if wide:
        pairs = [lambda: (uniform(-2, 2), uniform(-2, 2)), lambda: (sign() * decades(-60, 60), decades(-60, 60))]
        pairs += [lambda: (decades(-far, far), decades(-far, far)), lambda: (*beside(mpf(1), close)(), *beside(mpf(1), close)())]
        for name, operation in {"Add": mp.fadd, "Sub": mp.fsub, "Mul": mp.fmul, "Div": mp.fdiv}.items():
            yield name, operation, pairs
        angles = [between(-7, 7), sized(-far, 0, 0), sized(0, 10.8, 0), beside(+mp.pi, -15), beside(mp.pi / 2, -15)]
        line = [between(-3, 3), sized(-far, far, 0), sized(-3, 3, 0)]
        yield "Sqrt", mp.sqrt, positive
        yield "Cbrt", lambda x: mp.sign(x) * mp.cbrt(abs(x)), line
        yield "Expm1", mp.expm1, growing
        yield "Log1p", mp.log1p, unit + positive
        yield from ((f.title(), getattr(mp, f), angles) for f in ("sin", "cos"))
        yield from ((f.title(), getattr(mp, f), unit) for f in ("asin", "acos", "atanh"))
        yield from ((f.title(), getattr(mp, f), line) for f in ("atan", "asinh"))
        yield from ((f.title(), getattr(mp, f), growing) for f in ("sinh", "cosh", "tanh"))
        yield "Acosh", mp.acosh, [between(1, 4), sized(0, far), beside(mpf(1), close, 1)]
        beta_shapes = [lambda: (decades(-3, 3), decades(-3, 3)), lambda: (decades(-3, 9), decades(2, 40))]
        yield "logBeta", lambda a, b: mp.log(mp.beta(a, b)), beta_shapes
        yield "Erf", mp.erf, [between(-1, 1), between(-14, 14), sized(-far, 2, 0)]
        yield "Erfc", erfc, [between(-2, 2), between(0, 12), between(12, 30), sized(1, 8)]
    else:
        tails = [between(-5, 5), between(-26, 30), sized(-far, 150)]
        yield "Erfcx", erfcx, tails
        yield "LogErfc", lambda x: mp.log(erfcx(x)) - x * x if x > 1 else mp.log1p(-mp.erf(x)), tails
        yield "Trigamma", lambda x: mp.psi(1, x), gammas[:3] + [sized(-150, far), gammas[-1]]
        yield "LogGammaInc", lambda *v: log_tail(gamma_tails(*v)), shapes
        yield "LogGammaIncUpper", lambda *v: log_tail(gamma_tails(*v)[::-1]), shapes + [lambda: (decades(-2, 3), decades(12, 100))]
        yield "LogBetaInc", lambda *v: log_tail(beta_tails(*v)), betas
        large = [lambda: (uniform(0, 9), decades(2, 25)), lambda: (decades(1, 5), decades(-far, 0))]
        yield "LogBesselI", lambda *v: mp.log(bessel_i(*v)), large
        yield "LogBesselK", lambda *v: mp.log(bessel_k(*v)), large


def split(x: mpf, count: int) -> tuple[mpf, str]:
    """Rounds x to a sum of float64s times a power of two, and spells that."""
    rest, exponent = mp.frexp(x)
    words = []
    for _ in range(count):
        words.append(float(rest))
        rest -= words[-1]
    return mp.ldexp(mp.fsum(words), exponent), ",".join([str(exponent)] + [repr(w) for w in words if w])


def main(package: str, count: int = 4, seed: int = 1) -> None:
    rng.seed(seed)
    mp.mp.prec = 1200 if package == "wide" else 500
    for name, function, draws in kinds(package):
        for draw in draws * count:
            if package == "wide":
                values, texts = zip(*(split(x, 2) for x in draw()))
                print(name, *texts, split(function(*values), 3)[1])
            else:
                floats = [float(x) for x in draw()]
                if all(math.isfinite(x) for x in floats) and floats[-1] not in (0, 1):
                    print(name, *floats, float(function(*map(mpf, floats))))


main(sys.argv[1], *map(int, sys.argv[2:]))
