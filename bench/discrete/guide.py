"""Prints the nanoseconds that SciPy's DiscreteGuideTable takes for a draw, from the weights on standard input."""

import sys
import timeit

import numpy
from scipy.stats.sampling import DiscreteGuideTable

BATCH = 65536


def nanoseconds(weights: list[float]) -> float:
    table = DiscreteGuideTable(weights, random_state=numpy.random.default_rng(1))
    return min(timeit.repeat(lambda: table.rvs(BATCH), number=1, repeat=200)) / BATCH * 1e9


if __name__ == "__main__":
    print(nanoseconds([float(weight) for weight in sys.stdin.read().split()]))
