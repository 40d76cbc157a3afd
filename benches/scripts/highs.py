"""A town with side rules as a mixed integer programme, solved by HiGHS on one core."""

import time
from typing import Any

import highspy
import numpy as np
from instances import RuledTown, Rules, distances


def add_sum(model: Any, columns: Any, coefficients: Any, least: float, most: float) -> None:
    columns = np.asarray(columns, dtype=np.int32)
    model.addRow(least, most, len(columns), columns, np.broadcast_to(coefficients, len(columns)).astype(np.float64))


def add_columns(model: Any, costs: Any) -> Any:
    """Variables from 0 to 1 with these costs, and their numbers in the same shape."""
    columns = model.getNumCol() + np.arange(costs.size, dtype=np.int32)
    model.addVars(costs.size, np.zeros(costs.size), np.ones(costs.size))
    model.changeColsCost(costs.size, columns, costs.ravel())
    return columns.reshape(costs.shape)


def add_rules(model: Any, sites: Any, made: RuledTown, rules: Rules) -> None:
    if rules.opened:
        add_sum(model, sites, 1, rules.opened, rules.opened)
    if rules.budget:
        add_sum(model, sites, made.costs, 0, rules.budget)
    if rules.max_closed is not None:
        add_sum(model, sites[: rules.existing], 1, rules.existing - rules.max_closed, np.inf)
    if rules.spacing:
        for pair in np.argwhere(np.triu(distances(made.town.sites, made.town.sites) <= rules.spacing, 1)):
            add_sum(model, pair, 1, 0, 1)


def add_service(model: Any, sites: Any, made: RuledTown, rules: Rules) -> None:
    trips, people = distances(made.town.homes, made.town.sites), made.town.people
    allowed = trips <= (rules.radius or rules.max_travel or np.inf)
    if rules.goal == "coverage":
        for covered, near in zip(add_columns(model, -people), allowed, strict=True):
            add_sum(model, [covered, *sites[near]], [-1] + [1] * near.sum(), 0, np.inf)
    elif rules.goal == "site_sum" and not rules.room:
        for near in allowed:
            add_sum(model, sites[near], 1, 1, np.inf)
    else:
        shares = np.zeros(trips.shape, dtype=np.int32)
        shares[allowed] = add_columns(model, (trips * people[:, None] * (rules.goal == "travel"))[allowed])
        for own, near in zip(shares, allowed, strict=True):
            add_sum(model, own[near], 1, 1, 1)
        for point, site in np.argwhere(allowed):
            add_sum(model, [shares[point, site], site], [1, -1], -np.inf, 0)
        for site in sites if rules.room else []:
            near = allowed[:, site]
            add_sum(model, [site, *shares[near, site]], [-made.capacities[site], *people[near]], -np.inf, 0)


def solve(made: RuledTown, rules: Rules, time_limit: float) -> tuple[float, bool, float]:
    """The best value, whether it is proven, and the seconds of solving, without those of building the model."""
    model: Any = highspy.Highs()
    for option in [("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0), ("time_limit", float(time_limit))]:
        model.setOptionValue(*option)
    sites = add_columns(model, made.costs * (rules.goal == "site_sum"))
    model.changeColsIntegrality(len(sites), sites, np.ones(len(sites), dtype=np.uint8))
    add_rules(model, sites, made, rules)
    add_service(model, sites, made, rules)
    start = time.perf_counter()
    model.run()
    is_proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return abs(model.getObjectiveValue()), is_proven, time.perf_counter() - start
