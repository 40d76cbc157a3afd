"""Runs sitefront beside pymoo, spopt, FasterPAM and HiGHS on the same invented instances.

The peers get their distance matrix for free; sitefront's time includes reading its files.
"""

import argparse
import tempfile
import time
from pathlib import Path
from typing import Any

import highs
import kmedoids
import moocore
import numpy as np
import pulp
from instances import TRAVEL, Floats, Rules, Town, distances, ruled_town, town
from measure import header, row, sitefront, spread
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.termination.max_time import TimeBasedTermination
from spopt.locate import PMedian


class SubsetCrossover(Crossover):  # type: ignore[misc]
    """A child keeps the sites that both parents open, and draws the rest from those that one does."""

    def __init__(self, rng: np.random.Generator) -> None:
        super().__init__(2, 1)
        self.rng = rng

    def _do(self, problem: Any, parents: Any, **_: Any) -> Any:
        def child(a: Any, b: Any) -> Any:
            both = np.intersect1d(a, b)
            return np.sort(np.concatenate([both, self.rng.permutation(np.setxor1d(a, b))[: len(a) - len(both)]]))

        return np.array([[child(a, b) for a, b in zip(*parents, strict=True)]])


class SwapMutation(Mutation):  # type: ignore[misc]
    """Half of the children swap one open site for a closed one."""

    def __init__(self, rng: np.random.Generator, sites: int) -> None:
        super().__init__()
        self.rng, self.sites = rng, sites

    def _do(self, problem: Any, plans: Any, **_: Any) -> Any:
        for plan in plans:
            site = self.rng.integers(self.sites)
            if self.rng.random() < 0.5 and site not in plan:
                plan[self.rng.integers(len(plan))] = site
        return np.sort(plans, axis=1)


class Siting(Problem):  # type: ignore[misc]
    """The three objectives, vectorised, with an archive of everything that is scored."""

    def __init__(self, made: Town) -> None:
        super().__init__(n_var=made.opened, n_obj=3, vtype=int)
        self.trips, self.people = distances(made.sites, made.homes), made.people
        self.near, self.far = (distances(made.sites, layer).min(axis=1) for layer in (made.stops, made.works))
        self.seen: list[Floats] = []

    def _evaluate(self, plans: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        plans = plans.astype(int)
        travel = [self.trips[plan].min(axis=0) @ self.people for plan in plans]
        out["F"] = np.column_stack([travel, self.near[plans].sum(axis=1), -self.far[plans].sum(axis=1)])
        self.seen.append(out["F"])


def pymoo_front(made: Town, seconds: float, seed: int) -> Floats:
    rng, problem = np.random.default_rng(seed), Siting(made)
    first = np.sort([rng.choice(len(made.sites), made.opened, replace=False) for _ in range(200)], axis=1)
    search = NSGA2(200, sampling=first, crossover=SubsetCrossover(rng), mutation=SwapMutation(rng, len(made.sites)))
    search.setup(problem, termination=TimeBasedTermination(seconds), seed=seed).run()
    front: Floats = moocore.filter_dominated(np.concatenate(problem.seen))
    return front


def our_front(made: Town, seconds: float, seed: int) -> Floats:
    run = sitefront("solve", made.scenario, "--json", "--time-limit", seconds, "--seed", seed).json()
    return np.array([[travel, near, -far] for travel, near, far in (plan["values"] for plan in run["plans"])])


def fronts(folder: Path, shape: tuple[int, int, int], ours: float, theirs: float, seeds: range) -> None:
    made = town(folder, *shape)
    found = [[our_front(made, ours, seed) for seed in seeds], [pymoo_front(made, theirs, seed) for seed in seeds]]
    joint = moocore.filter_dominated(np.concatenate([*found[0], *found[1]]))
    low, size = joint.min(axis=0), np.ptp(joint, axis=0)

    def volume(front: Floats) -> float:
        return float(moocore.hypervolume((front - low) / size, ref=[1.1] * 3))

    def result(runs: list[Floats], seconds: float) -> str:
        shares = [volume(front) / volume(joint) for front in runs]
        return f"{spread(shares, '.4f')} in {seconds:g} s, {spread([len(front) for front in runs], ',')} plans"

    name = f"front, {made.opened} of {len(made.sites):,} sites, {len(made.homes):,} points"
    row(name, result(found[0], ours), "pymoo: " + result(found[1], theirs))


def our_medians(made: Town, seconds: float, seeds: range) -> tuple[list[float], list[float], float]:
    runs = [sitefront("solve", made.scenario, "--json", "--time-limit", seconds, "--seed", seed) for seed in seeds]
    values = [run.json()["plans"][0]["values"][0] for run in runs]
    return values, [run.seconds for run in runs], max(run.json()["bounds"][0] for run in runs)


def above(values: list[float], bound: float) -> str:
    return spread([max(value / bound - 1, 0) for value in values], ".3%")


def against_spopt(folder: Path, points: int, opened: int, seeds: range) -> None:
    made = town(folder, points, 0, opened, TRAVEL)
    values, times, bound = our_medians(made, 2, seeds)
    trips, start = distances(made.homes, made.sites), time.perf_counter()
    model = PMedian.from_cost_matrix(trips, made.people, opened).solve(pulp.HiGHS(msg=False, timeLimit=120), False)
    theirs = f"spopt: {above([pulp.value(model.problem.objective)], bound)} in {time.perf_counter() - start:.1f} s"
    row(f"p-median, {opened} of {points:,}", f"{above(values, bound)} in {spread(times, '.2f')} s", theirs)


def against_fasterpam(folder: Path, points: int, opened: int, seconds: float, seeds: range) -> None:
    made = town(folder, points, 0, opened, TRAVEL)
    values, times, bound = our_medians(made, seconds, seeds)
    trips = distances(made.homes, made.sites)

    def restarts(seed: int) -> float:
        end, losses = time.perf_counter() + seconds, list[float]()
        while time.perf_counter() < end:
            losses.append(kmedoids.fasterpam(trips, opened, random_state=seed * 10_000 + len(losses)).loss)
        return min(losses)

    theirs = f"FasterPAM: {above([restarts(seed) for seed in seeds], bound)} in {seconds:g} s"
    row(f"p-median, {opened:,} of {points:,}", f"{above(values, bound)} in {spread(times, '.1f')} s", theirs)


RULED = {
    "a budget": Rules(400, 100, budget=4_000),
    "spacing": Rules(400, 100, opened=14, spacing=2_000),
    "tight spacing": Rules(400, 150, opened=22, spacing=1_900),
    "four closures": Rules(400, 100, opened=25, existing=25, max_closed=4),
    "cover on a budget": Rules(3_000, 400, "coverage", budget=6_000, radius=700),
    "cover with spacing": Rules(2_000, 300, "coverage", opened=30, spacing=1_400, radius=800),
    "the cheapest cover": Rules(3_000, 600, "site_sum", max_travel=1_800),
    "the cheapest cover with capacities": Rules(400, 80, "site_sum", max_travel=2_800, room=0.06),
    "capacities on a budget": Rules(300, 60, budget=4_000, room=0.08),
    "tight capacities": Rules(300, 60, opened=12, room=0.07),
}


def against_highs(folder: Path, name: str, rules: Rules, seeds: range) -> None:
    made = ruled_town(folder, rules)
    best, is_proven, seconds = highs.solve(made, rules, time_limit=120)
    runs = [sitefront("solve", made.town.scenario, "--json", "--time-limit", 5, "--seed", seed) for seed in seeds]
    sign = -1 if rules.goal == "coverage" else 1
    off = [round(sign * (run.json()["plans"][0]["values"][0] / best - 1), 7) + 0.0 for run in runs]
    gaps = [abs(run.json()["bounds"][0] / run.json()["plans"][0]["values"][0] - 1) for run in runs]
    are_proven = all(run.json()["proven"] for run in runs)
    proof = "proven" if are_proven else f"within {max(gaps):.2%}"
    ours = f"{proof} in {spread([run.seconds for run in runs], '.2f')} s"
    theirs = f"{'proven' if is_proven else 'not proven'} in {seconds:.1f} s"
    size = f"{name}, {rules.homes:,} × {rules.sites}"
    ratio = spread([seconds / run.seconds for run in runs], ".1f") if are_proven and is_proven else "not proven"
    row(size, spread(off, ".3%"), ours, theirs, ratio)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--pymoo-seconds", type=float, default=10)
    parser.add_argument("--only-rules", action="store_true", help="run only the cases beside HiGHS")
    options = parser.parse_args()
    seeds = range(1, options.seeds + 1)
    with tempfile.TemporaryDirectory() as scratch:
        header("Rules, points × sites", "Behind HiGHS", "sitefront", "HiGHS", "Times as fast")
        for name, rules in RULED.items():
            against_highs(Path(scratch), name, rules, seeds)
        if options.only_rules:
            return
        header("Hypervolume", "sitefront", "Peer")
        for shape, seconds in [((2_000, 100, 5), 2), ((6_219, 144, 39), 1), ((20_000, 1_000, 30), 5)]:
            fronts(Path(scratch), shape, seconds, options.pymoo_seconds, seeds)
        header("Above the bound", "sitefront", "Peer")
        for points, opened in [(200, 5), (400, 40)]:
            against_spopt(Path(scratch), points, opened, seeds)
        for points, opened in [(3_000, 100), (6_000, 600)]:
            against_fasterpam(Path(scratch), points, opened, 10, seeds)


if __name__ == "__main__":
    main()
