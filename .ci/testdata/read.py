"""Reads the files that .ci/readers wrote, and holds each against its twin in text."""

import json
from pathlib import Path

import numpy as np
import pandas as pd


def json_rows(name: str) -> list[dict[str, float | str]]:
    return [json.loads(line) for line in Path(f"{name}.jsonl").read_text("utf-8").splitlines()]


for name, columns in {"normal": ["x"], "joint": ["y", "x"]}.items():
    want = np.loadtxt(f"{name}.txt")
    table = pd.read_csv(f"{name}.csv", float_precision="round_trip")
    assert list(table.columns) == list(json_rows(name)[0]) == columns, name
    for kind, got in {
        "npy": np.load(f"{name}.npy"),
        "npy, mapped": np.load(f"{name}.npy", mmap_mode="r"),
        "f64": np.fromfile(f"{name}.f64", "<f8").reshape(want.shape),
        "csv": table.to_numpy().squeeze(),
        "jsonl": pd.DataFrame(json_rows(name)).to_numpy().squeeze(),
    }.items():
        assert len(want) >= 1000 and np.array_equal(got, want), f"{name} as {kind}"

assert np.load("none.npy").shape == (0,)

labels = Path("labels.txt").read_text("utf-8").splitlines()
assert set(labels) == {"a, b", "café", 'say "hi"'}
assert list(pd.read_csv("labels.csv")["x"]) == [row["x"] for row in json_rows("labels")] == labels
print("ok   NumPy and pandas read npy, f64, CSV and JSON lines")
