"""Runs the release binary, and prints results as Markdown rows."""

import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from instances import Floats

BINARY = os.environ.get("SITEFRONT", str(Path(__file__).resolve().parents[2] / "target/release/sitefront"))


@dataclass
class Measured:
    seconds: float
    megabytes: float
    output: bytes

    def json(self) -> Any:
        return json.loads(self.output)


def sitefront(*words: object) -> Measured:
    """Wall time and peak memory, by GNU time, with an empty route cache."""
    with tempfile.TemporaryDirectory() as folder:
        figures = Path(folder) / "figures"
        command = ["time", "--format", "%e %M", "--output", str(figures), BINARY, *map(str, words)]
        done = subprocess.run(command, capture_output=True, check=False, env={**os.environ, "SITEFRONT_CACHE": folder})
        if done.returncode != 0:
            raise RuntimeError(done.stderr.decode())
        seconds, kilobytes = map(float, figures.read_text().split())
    return Measured(seconds, kilobytes / 1000, done.stdout)


def costs(run: Any) -> Floats:
    """A run's values, a row for each plan, signed so that less is better."""
    signs = [-1 if objective["sense"] == "max" else 1 for objective in run["objectives"]]
    return np.array([np.multiply(plan["values"], signs) for plan in run["plans"]])


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))


def spread(values: list[float], style: str) -> str:
    low, high = format(min(values), style), format(max(values), style)
    return low if low == high else f"{low} to {high}"
