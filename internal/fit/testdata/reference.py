"""Writes reference.json: SciPy's statistics and p-values, for the tests of package fit.

    python3 reference.py > reference.json
"""

import json
import sys

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Floats = NDArray[np.float64]
Outcome = dict[str, float]


def outcome(statistic: float, p: float) -> Outcome:
    return {"statistic": float(statistic), "p": float(p)}


def tuples(u: Floats, size: int) -> Outcome:
    groups = len(u) // size
    classes = int((groups / 25) ** (1 / size) + 1e-9)
    ranks = (stats.rankdata(u) * classes - 1) // len(u)
    table = np.zeros((classes,) * size)
    np.add.at(table, tuple(ranks[: groups * size].astype(int).reshape(-1, size).T), 1)
    return outcome(*stats.chi2_contingency(table, correction=False)[:2])


def normal(draws: Floats) -> dict[str, object]:
    n, u = len(draws), stats.norm.cdf(draws)
    cells = min(n // 25, round(2 * n**0.4))
    centred = u - u.mean()
    darling = stats.goodness_of_fit(
        stats.norm, draws, known_params={"loc": 0, "scale": 1}, statistic="ad", n_mc_samples=40000, random_state=1
    )
    below = int((draws < -2).sum())
    tails = [stats.binomtest(below, n, stats.norm.cdf(-2), side).pvalue for side in ("less", "greater")]
    return {
        "formula": "exp(-x^2/2)",
        "draws": draws.tolist(),
        "tests": {
            "kolmogorov_smirnov": outcome(*stats.kstest(draws, "norm", method="exact")[:2]),
            "anderson_darling": outcome(darling.statistic, darling.pvalue),
            "chi_squared": outcome(*stats.chisquare(np.bincount((u * cells).astype(int), minlength=cells))),
            "serial_correlation": outcome(centred[:-1] @ centred[1:] / (centred @ centred), stats.pearsonr(u[:-1], u[1:])[1]),
            "pairs": tuples(u, 2),
            "triples": tuples(u, 3),
        },
        "below_minus_two": outcome(below, min(1, 2 * min(tails))),
    }


def loaded_die(rng: np.random.Generator) -> dict[str, object]:
    faces = np.arange(1, 7)
    draws = rng.choice(faces, 600, p=faces / 21)
    expected = faces / 21 * len(draws)
    return {"draws": draws.tolist(), **outcome(*stats.chisquare(np.bincount(draws)[1:], expected))}


def main() -> None:
    rng = np.random.default_rng(8)
    distances = [(n, z / n**0.5) for n in (1, 2, 5, 20, 140, 141, 1000, 100000, 10000000) for z in (0.4, 0.6, 0.9, 1.4, 1.6, 2.3, 4)]
    json.dump(
        {
            "normal": [normal(rng.normal(size=610)), normal(rng.normal(0.05, 1.07, size=700))],
            "die": loaded_die(rng),
            "kolmogorov": [{"n": n, **outcome(d, stats.kstwo.sf(d, n))} for n, d in distances if d < 1],
        },
        sys.stdout,
    )
    print()


if __name__ == "__main__":
    main()
