"""Prints the seconds that numpy.savetxt takes to write the given number of normal draws to nowhere."""

import os
import sys
import time

import numpy


def seconds(n: int) -> float:
    draws = numpy.random.default_rng(1).standard_normal(n)
    with open(os.devnull, "w") as nowhere:
        start = time.perf_counter()
        numpy.savetxt(nowhere, draws)
        return time.perf_counter() - start


if __name__ == "__main__":
    print(seconds(int(sys.argv[1])))
