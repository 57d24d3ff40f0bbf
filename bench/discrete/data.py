"""Prints the CPU time and the memory that `sample --data` takes from a text file to its first draws."""

import os
import random
import sys
from pathlib import Path

CHUNK = 10_000


def write_rows(path: Path, rows: int) -> None:
    """Writes in chunks, since a child's peak memory starts from its parent's."""
    source = random.Random(1)
    with path.open("w") as file:
        for _ in range(rows // CHUNK):
            file.write("".join(f"{source.gauss(0, 1):.9f}\n" for _ in range(CHUNK)))


def measure(sample: str, path: Path) -> tuple[float, float]:
    """Returns seconds and megabytes."""
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    child = os.posix_spawn(sample, [sample, "--data", str(path), "--seed", "1"], os.environ, file_actions=quiet)
    _, status, usage = os.wait4(child, 0)
    if status != 0:
        sys.exit(f"{sample} failed on {path}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


if __name__ == "__main__":
    print("### Reading --data\n\n| rows | file, MB | CPU seconds | memory, MB |\n|---|--:|--:|--:|")
    data = Path(sys.argv[2]) / "data.txt"
    for exponent in (6, 7):
        write_rows(data, 10**exponent)
        seconds, memory = min(measure(sys.argv[1], data) for _ in range(3))
        print(f"| 1e{exponent} | {data.stat().st_size / 1e6:.0f} | {seconds:.2f} | {memory:.0f} |")
