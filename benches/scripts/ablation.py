"""What breeding and a second core are worth. Arguments choose the cases whose name holds one of them."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import instances
import moocore
import numpy as np
from instances import Rules
from measure import costs, header, row, sitefront, spread

SECONDS, SEEDS = 3, (1, 2, 3)
NO_BREEDING = ["--set=search.crossover=0", "--set=search.mutation=0"]
COST = '[[objective]]\nkind = "site_sum"\ncolumn = "cost"\n'

Target = Callable[[Path], object]


def ruled(rules: Rules, more: str = "") -> Target:
    return lambda folder: instances.ruled_town(folder, rules, more).town.scenario


FRONTS: dict[str, Target] = {
    "39 of 144, three objectives": lambda at: instances.town(at, 6_219, 144, 39).scenario,
    "30 of 1,000, three objectives": lambda at: instances.town(at, 20_000, 1_000, 30).scenario,
    "15 of 300, with `gini` and cost": ruled(Rules(5_000, 300, opened=15), f'[[objective]]\nkind = "gini"\n{COST}'),
    "15 of 300, with `dispersion`": ruled(Rules(3_000, 300, opened=15), '[[objective]]\nkind = "dispersion"\n'),
    "15 of 300, under capacities": ruled(Rules(5_000, 300, opened=15, room=1.1 / 15), COST),
    "12 of 150 × 150 cells": lambda at: instances.grid(at, 150, 12, True),
}
SINGLES: dict[str, Target] = {
    "p-median, 100 of 3,000": lambda at: instances.town(at, 3_000, 0, 100, instances.TRAVEL).scenario,
    "cover with spacing": ruled(Rules(4_000, 600, "coverage", opened=30, spacing=1_400, radius=800)),
}


def share_of(activity: str, key: str, run: Any) -> float:
    parts = run["search"]["activities"]
    return float(sum(part[key] for part in parts if part["activity"] == activity) / sum(part[key] for part in parts))


def breeding(name: str, target: object) -> None:
    def solve(*flags: str) -> list[Any]:
        words = ["solve", target, "--json", "--time-limit", SECONDS, *flags]
        return [sitefront(*words, "--seed", seed).json() for seed in SEEDS]

    bred, unbred = solve(), solve(*NO_BREEDING)
    joint = moocore.filter_dominated(np.concatenate([costs(run) for run in bred + unbred]))
    low, size = joint.min(axis=0), np.ptp(joint, axis=0)

    def volume(front: instances.Floats) -> float:
        return float(moocore.hypervolume((front - low) / size, ref=[1.1] * len(size)))

    volumes = [spread([volume(costs(run)) / volume(joint) for run in runs], ".4f") for runs in (bred, unbred)]
    row(name, *volumes, *(spread([share_of("breeding", key, run) for run in bred], ".0%") for key in ("work", "kept")))


def serial_share(name: str, target: object) -> None:
    """By Amdahl's law, from the same search on one thread and on two (Karp and Flatt 1990)."""
    # A difference of two times magnifies their noise, so each is the least of three.
    pairs = [[sitefront("solve", target, "--json", "--threads", threads) for threads in (1, 2)] for _ in range(3)]
    one, two = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs, strict=True))
    is_same = "yes" if one.output == two.output else "NO"
    row(name, f"{one.seconds:.2f} s", f"{two.seconds:.2f} s", f"{2 * two.seconds / one.seconds - 1:.0%}", is_same)


def each(cases: dict[str, Target], measure: Callable[[str, object], None]) -> None:
    for name, target in cases.items():
        if len(sys.argv) == 1 or any(word in name for word in sys.argv[1:]):
            with tempfile.TemporaryDirectory() as scratch:
                measure(name, target(Path(scratch)))


if __name__ == "__main__":
    header("Front", "Hypervolume", "Without breeding", "Breeding's work", "Its plans")
    each(FRONTS, breeding)
    header("Search", "One thread", "Two", "Serial share", "The same run")
    each(SINGLES | FRONTS, serial_share)
