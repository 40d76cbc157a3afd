"""Invented studies for the benchmarks. The same arguments always give the same files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

TRAVEL = '[[objective]]\nname = "Travel"\nkind = "travel"\n'
SITE_GOALS = (
    '[layers.stops]\nfile = "stops.csv"\n[layers.works]\nfile = "works.csv"\n'
    '[[objective]]\nname = "Stops"\nkind = "near"\nlayer = "stops"\n'
    '[[objective]]\nname = "Works"\nkind = "far"\nlayer = "works"\n'
)


@dataclass
class Town:
    """Homes in a dozen districts, and sites of which half follow the homes."""

    scenario: Path
    homes: Floats
    people: Floats
    sites: Floats
    stops: Floats
    works: Floats
    opened: int


def distances(a: Floats, b: Floats) -> Floats:
    result: Floats = np.hypot(a[:, None, 0] - b[None, :, 0], a[:, None, 1] - b[None, :, 1])
    return result


def write_table(path: Path, header: str, *columns: Floats) -> None:
    np.savetxt(path, np.column_stack(columns), fmt="%.10g", delimiter=",", header=header, comments="")


def write_scenario(folder: Path, text: str) -> Path:
    (folder / "scenario.toml").write_text(text, encoding="utf-8")
    return folder / "scenario.toml"


def town(folder: Path, homes: int, sites: int, opened: int, goals: str = TRAVEL + SITE_GOALS) -> Town:
    """With `sites` of 0, every home is a site and weighs 1."""
    rng = np.random.default_rng(1)
    centres, radii = rng.uniform(2_000, 10_000, (12, 2)), rng.uniform(300, 1_200, 12)

    def places(count: int, rural: float) -> Floats:
        district = rng.integers(0, 12, count)
        urban = centres[district] + rng.normal(size=(count, 2)) * radii[district, None]
        return np.where(rng.random((count, 1)) < rural, rng.uniform(1_000, 11_000, (count, 2)), urban).round(1)

    stops, works, at = places(25, 0.3), places(8, 1), places(homes, 0.15)
    people = rng.integers(1, 40, homes).astype(np.float64) if sites else np.ones(homes)
    plots = places(sites, 0.5) if sites else at
    write_table(folder / "homes.csv", "x,y,people", at, people)
    for name, table in [("sites", plots), ("stops", stops), ("works", works)]:
        write_table(folder / f"{name}.csv", "x,y", table)
    tables = '[demand]\nfile = "homes.csv"\nweight = "people"\n[sites]\nfile = "sites.csv"\n'
    scenario = write_scenario(folder, f"{tables}[constraints]\nopen = {opened}\n{goals}")
    return Town(scenario, at, people, plots, stops, works, opened)


def served_town(folder: Path, homes: int, sites: int, opened: int, second_goal: str) -> Path:
    """A town with sites open today, six groups and three forecasts, where travel meets a goal with these keys."""
    made = town(folder, homes, sites, opened, f"{TRAVEL}[[objective]]\n{second_goal}\n")
    rng = np.random.default_rng(5)
    groups = distances(made.homes, made.homes[:6]).argmin(axis=1).astype(np.float64)
    low, high = (made.people * rng.uniform(*span, homes) for span in [(0.6, 1.0), (1.0, 1.5)])
    shifted = made.people * made.homes[:, 0] / made.homes[:, 0].mean()
    columns = made.homes, made.people, groups, low, high, shifted
    write_table(folder / "homes.csv", "x,y,people,district,low,high,shifted", *columns)
    write_table(folder / "sites.csv", "x,y,today", made.sites, (np.arange(sites) < opened).astype(np.float64))
    keys = 'group = "district"\n[sites]\nstatus = { existing = { today = 1 } }\n'
    return write_scenario(folder, made.scenario.read_text(encoding="utf-8").replace("[sites]\n", keys))


@dataclass
class Rules:
    """Side rules and one goal. Lengths are in metres, and `room` is a site's mean share of all the people."""

    homes: int
    sites: int
    goal: str = "travel"
    opened: int | None = None
    budget: int | None = None
    spacing: int | None = None
    existing: int = 0
    max_closed: int | None = None
    radius: int | None = None
    max_travel: int | None = None
    room: float | None = None


@dataclass
class RuledTown:
    town: Town
    costs: Floats
    capacities: Floats


def ruled_town(folder: Path, rules: Rules, more: str = "") -> RuledTown:
    """A town whose sites have costs, and perhaps capacities. Points may be split unless there are `more` goals."""
    made, rng = town(folder, rules.homes, rules.sites, rules.opened or 0), np.random.default_rng(6)
    costs = rng.integers(100, 900, rules.sites).astype(np.float64)
    capacities = (made.people.sum() * (rules.room or 1) * rng.uniform(0.6, 1.4, rules.sites)).round()
    today = (np.arange(rules.sites) < rules.existing).astype(np.float64)
    write_table(folder / "sites.csv", "x,y,cost,room,today", made.sites, costs, capacities, today)
    keys = {"open": rules.opened, "budget": rules.budget, "min_spacing": rules.spacing}
    keys |= {"max_closed": rules.max_closed, "max_travel": rules.max_travel}
    goal = {"travel": "", "coverage": f"radius = {rules.radius}", "site_sum": 'column = "cost"'}[rules.goal]
    lines = [
        '[demand]\nfile = "homes.csv"\nweight = "people"\n[sites]\nfile = "sites.csv"\ncost = "cost"',
        "status = { existing = { today = 1 } }" if rules.existing else "",
        f'capacity = "room"\n[allocation]\nsplit = {str(not more).lower()}' if rules.room else "",
        "[constraints]",
        *(f"{key} = {value}" for key, value in keys.items() if value is not None),
        f'[[objective]]\nkind = "{rules.goal}"\n{goal}\n{more}',
    ]
    write_scenario(folder, "\n".join(lines))
    return RuledTown(made, costs, capacities)


def grid(folder: Path, side: int, opened: int, three_goals: bool = False) -> Path:
    """A square raster of 100 m cells, all populated, with forty towns on it."""
    rng = np.random.default_rng(2)
    rows, columns = np.mgrid[0:side, 0:side] / side
    people = rng.uniform(1, 4, (side, side))
    for down, across, size in rng.random((40, 3)):
        people += 400 * size**3 * np.exp(-np.hypot(rows - down, columns - across) / (0.01 + 0.04 * size))
    header = f"ncols {side}\nnrows {side}\nxllcorner 1000\nyllcorner 1000\ncellsize 100"
    np.savetxt(folder / "people.asc", people, fmt="%.0f", header=header, comments="")
    goals = TRAVEL
    if three_goals:
        lines = (rng.uniform(0, side * 100, (5, 3, 2)) + 1000).round().tolist()
        (folder / "roads.geojson").write_text(f'{{"type": "MultiLineString", "coordinates": {lines}}}')
        goals += '[[objective]]\nname = "Reach"\nkind = "decay_coverage"\ndecay = 0.0005\nwindow = 15\n'
        goals += '[[objective]]\nname = "Roads"\nkind = "near"\nlayer = "roads"\ndecay = 0.002\n'
        goals += '[layers.roads]\nfile = "roads.geojson"\n'
    tables = '[demand]\nfile = "people.asc"\n[sites]\ngenerate = "cells"\n'
    return write_scenario(folder, f"{tables}[constraints]\nopen = {opened}\n{goals}")


def roads(folder: Path, side: int, homes: int, sites: int) -> Path:
    """A town on a bent lattice of about 2 * side * side road segments."""
    made = town(folder, homes, sites, 30, TRAVEL + '[travel]\nmetric = "network"\nfile = "roads.geojson"\n')
    steps = np.linspace(-2_000, 14_000, side)
    nodes = np.stack(np.meshgrid(steps, steps), axis=2) + np.random.default_rng(3).uniform(-15, 15, (side, side, 2))
    lines = np.concatenate([nodes, nodes.swapaxes(0, 1)]).round(1).tolist()
    (folder / "roads.geojson").write_text(f'{{"type": "MultiLineString", "coordinates": {lines}}}')
    return made.scenario


def country(folder: Path, side: int, opened: int, minutes: int) -> Path:
    """A raster of people, on land that is walked at 2 to 5 km/h and crossed by a few fast roads."""
    grid(folder, side, opened)
    rng = np.random.default_rng(4)
    land = np.kron(rng.integers(1, 4, (side // 10 + 1, side // 10 + 1)), np.ones((10, 10)))[:side, :side]
    land[rng.integers(0, side, side // 40), :] = land[:, rng.integers(0, side, side // 40)] = 9
    header = f"ncols {side}\nnrows {side}\nxllcorner 1000\nyllcorner 1000\ncellsize 100"
    np.savetxt(folder / "land.asc", land, fmt="%.0f", header=header, comments="")
    return write_scenario(
        folder,
        '[demand]\nfile = "people.asc"\n[sites]\ngenerate = "cells"\n'
        '[travel]\nmetric = "surface"\nfile = "land.asc"\nspeed = { 1 = 2, 2 = 4, 3 = 5, 9 = 30 }\n'
        f'[constraints]\nopen = {opened}\n[[objective]]\nkind = "coverage"\nradius = {minutes}\n',
    )
