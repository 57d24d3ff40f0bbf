"""Prints the CPU time for a row of two experiments, in `sample run` and in NumPy.

Our time is that of the whole process. NumPy's leaves out its start and takes the fastest of
several block sizes. It runs twice: with the file's formulas written as array expressions, and
tuned, where it works in place, counts events as bits and has the radius from its ziggurat.
"""

import itertools
import json
import math
import resource
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np

OUR_ROWS = 100_000_000
NUMPY_ROWS = 1 << 23
BLOCKS = (1 << 12, 1 << 13, 1 << 15, 1 << 20)
ROUNDS = 5
SIGMA = 2.0

# An experiment is given two buffers of a block's length, and returns each estimate's sum and sum of squares.
Experiment = Callable[[np.random.Generator, np.ndarray, np.ndarray], list[float]]


def sums(*estimates: np.ndarray) -> list[float]:
    return [total for values in estimates for total in (values.sum(), values @ values)]


def pi(rng: np.random.Generator, block: np.ndarray, _: np.ndarray) -> list[float]:
    x, y = rng.random(len(block)), rng.random(len(block))
    return sums(4.0 * (x**2 + y**2 < 1))


def box_muller(rng: np.random.Generator, block: np.ndarray, _: np.ndarray) -> list[float]:
    r, theta = rng.rayleigh(size=len(block)), rng.uniform(0, 2 * math.pi, len(block))
    z = SIGMA * r * np.cos(theta)
    return sums(z, z**2, (z > 1.96 * SIGMA).astype(float))


def tuned_pi(rng: np.random.Generator, x: np.ndarray, y: np.ndarray) -> list[float]:
    rng.random(out=x)
    rng.random(out=y)
    x *= x
    y *= y
    x += y
    hits = np.count_nonzero(x < 1)
    return [4 * hits, 16 * hits]


def tuned_box_muller(rng: np.random.Generator, z: np.ndarray, theta: np.ndarray) -> list[float]:
    rng.standard_exponential(out=z)  # half the radius squared, and faster than -log(u)
    z *= 2 * SIGMA**2
    np.sqrt(z, out=z)
    rng.random(out=theta)
    theta *= 2 * math.pi
    z *= np.cos(theta, out=theta)
    total, hits = z.sum(), np.count_nonzero(z > 1.96 * SIGMA)
    z *= z
    squares = z.sum()
    return [total, squares, squares, z @ z, hits, hits]


def time_numpy(experiment: Experiment, block: int) -> tuple[float, list[float]]:
    """Returns nanoseconds a row, and the means."""
    rng, a, b = np.random.default_rng(42), np.empty(block), np.empty(block)
    start = time.process_time()
    blocks = [experiment(rng, a, b) for _ in range(NUMPY_ROWS // block)]
    elapsed = time.process_time() - start
    return elapsed / NUMPY_ROWS * 1e9, list(np.sum(blocks, axis=0)[::2] / NUMPY_ROWS)


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_ours(sample: str, name: str) -> tuple[float, list[dict[str, float]]]:
    """Returns nanoseconds a row, and the estimates."""
    command = [sample, "run", f"examples/{name}.yaml", "-n", str(OUR_ROWS), "--threads", "1", "--json", "-q"]
    start = children_time()
    result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return (children_time() - start) / OUR_ROWS * 1e9, list(result["runs"][0]["estimates"].values())


def check_agreement(estimates: list[dict[str, float]], means: list[float]) -> None:
    for estimate, mean in zip(estimates, means, strict=True):
        if abs(estimate["mean"] - mean) > 5 * estimate["stderr"] * math.sqrt(OUR_ROWS / NUMPY_ROWS):
            sys.exit(f"our {estimate['mean']} and NumPy's {mean} are not of the same experiment")


def main(sample: str) -> None:
    print(f"| ns a row | `sample run` | NumPy {np.__version__} | ratio | NumPy, tuned | ratio |\n|---|--:|--:|--:|--:|--:|")
    for name, peers in (("pi", (pi, tuned_pi)), ("box-muller", (box_muller, tuned_box_muller))):
        ours, theirs = math.inf, dict.fromkeys(peers, math.inf)
        for _ in range(ROUNDS):
            elapsed, estimates = time_ours(sample, name)
            ours = min(ours, elapsed)
            for peer, block in itertools.product(peers, BLOCKS):
                elapsed, means = time_numpy(peer, block)
                theirs[peer] = min(theirs[peer], elapsed)
                check_agreement(estimates, means)
        print(f"| {name} | {ours:.2f} | " + " | ".join(f"{t:.2f} | {t / ours:.1f}" for t in theirs.values()) + " |")


if __name__ == "__main__":
    main(sys.argv[1])
