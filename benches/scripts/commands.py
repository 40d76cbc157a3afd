"""Times whole commands. Arguments choose the cases whose name holds one of them."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import instances
from measure import Measured, header, row, sitefront

Case = Callable[[Path], tuple[Measured, str]]


def solving(target: Callable[[Path], object], *flags: object) -> Case:
    def case(folder: Path) -> tuple[Measured, str]:
        measured = sitefront("solve", target(folder), "--json", *flags)
        run = measured.json()
        found = f"{len(run['plans']):,} plans" if len(run["objectives"]) > 1 else f"{run['plans'][0]['values'][0]:.6g}"
        return measured, found + (", proven" if run["proven"] else "")

    return case


def example(name: str, *flags: object) -> Case:
    return solving(lambda _: name, *flags)


def reporting(target: Callable[[Path], object], *flags: object) -> Case:
    def case(folder: Path) -> tuple[Measured, str]:
        sitefront("solve", target(folder), "--out", folder / "run.json", *flags)
        measured = sitefront("report", folder / "run.json", "--out", folder / "report.pdf")
        return measured, f"{(folder / 'report.pdf').stat().st_size / 1e6:.2f} MB"

    return case


def reading(command: str, target: Callable[[Path], object]) -> Case:
    return lambda folder: (sitefront(command, target(folder)), "")


def town(homes: int, sites: int, opened: int) -> Callable[[Path], Path]:
    return lambda folder: instances.town(folder, homes, sites, opened).scenario


CASES: dict[str, Case] = {
    "`clinics`, stopped at 0.1 s": example("clinics", "--time-limit", 0.1),
    **{f"`{name}`": example(name) for name in ["clinics", "schools", "depots", "shops", "ambulances", "hospitals"]},
    "30 of 1,000 sites, 20,000 points, 10 generations": solving(town(20_000, 1_000, 30), "--set=search.generations=10"),
    "the same with 200,000 points": solving(town(200_000, 1_000, 30), "--set=search.generations=10"),
    "50 of 5,000 sites, 200,000 points, three objectives": solving(town(200_000, 5_000, 50)),
    "12 of 150 × 150 cells, three objectives": solving(
        lambda at: instances.grid(at, 150, 12, True), "--time-limit=2.8"
    ),
    "10 of 250 × 250 cells": solving(lambda at: instances.grid(at, 250, 10)),
    "10 of 250 × 250 cells by multi-scale `aco`": solving(lambda at: instances.grid(at, 250, 10), "--algorithm=aco"),
    "30 of a million populated cells": solving(lambda at: instances.grid(at, 1000, 30)),
    "routes, 1,000 sites × 20,000 points, 200,000 edges": solving(
        lambda at: instances.roads(at, 317, 20_000, 1_000), "--algorithm=greedy"
    ),
    "surface, 10 of 150 × 150 cells": solving(lambda at: instances.country(at, 150, 10, 20)),
    "surface, 30 of 660 × 660 cells": solving(lambda at: instances.country(at, 660, 30, 30)),
    "a CSV of a million rows": reading("inspect", lambda at: town(1_000_000, 10, 1)(at).with_name("homes.csv")),
    "the `clinics` PDF": reporting(lambda _: "clinics"),
    "a PDF with 200,000 points": reporting(town(200_000, 300, 12), "--time-limit=3"),
}

if __name__ == "__main__":
    header("Work", "Time", "Memory", "Result")
    for name, case in CASES.items():
        if len(sys.argv) == 1 or any(word in name for word in sys.argv[1:]):
            with tempfile.TemporaryDirectory() as scratch:
                measured, result = case(Path(scratch))
            row(name, f"{measured.seconds:.2f} s", f"{measured.megabytes:.0f} MB", result)
