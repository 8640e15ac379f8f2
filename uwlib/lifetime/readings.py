"""What the options in ``data/claims/lifetime.toml`` mean for a deployment of Section VI."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.lifetime.energy import paper_energy
from uwlib.lifetime.layouts import random_problem
from uwlib.lifetime.problem import PRIMARY_ENERGY_J, Problem
from uwlib.lifetime.solve import reroute, split_flows, tree_flows

ROUTINGS: dict[str, Callable[[Problem], Floats]] = {
    "lp": lambda problem: reroute(problem).flows_bps,
    "tree": tree_flows,
    "equal": split_flows,
    "by_cost": partial(split_flows, shares="by_cost"),
    "three": partial(split_flows, nearest=3),
}
"""The five first routings from which the extension starts ORNS."""
_OTHER_SPLITS = {
    "two": partial(split_flows, nearest=2),
    **{name: partial(split_flows, shares=name) for name in ("by_distance", "by_energy", "direct")},
}
_OPTIONS: dict[str, Mapping[str, Any]] = {
    "distance": {"m": 1, "km": 1000},
    "amplifier": {"mj": 1e-3, "j": 1},
    "routing": ROUTINGS | _OTHER_SPLITS,
    "radius": {"r250": 250, "r500": 500},
    "rf": {"one": False, "all": True},
}
UNLIMITED_BPS = 1e9


def problem_under(
    reading: Mapping[str, str],
    seed: int,
    sensors: int,
    residual: float = 0.25,
    relay_share: float = 0.3,
    *,
    radius_m: float | None = None,
    unit_m: float | None = None,
) -> Problem:
    """``random_problem`` under a reading, with its first routing as ``flows_bps``.

    ``radius_m`` and ``unit_m`` win over the reading. Only the linear program can heed a capacity,
    so the other routings get none.
    """
    taken = {
        choice: options[checks.choice(choice, reading.get(choice, ""), options)]
        for choice, options in _OPTIONS.items()
    }
    if reading["routing"] not in ("lp", "tree"):
        taken["routing"] = partial(taken["routing"], upper=reading.get("upper", "path"))
    model = paper_energy(
        unit_m=taken["distance"] if unit_m is None else unit_m, amplifier_j=taken["amplifier"]
    )
    settings: dict[str, Any] = {"energy_model": model}
    if reading["routing"] != "lp":
        settings |= {"routing": taken["routing"], "capacity_bps": UNLIMITED_BPS}
    radius_m = taken["radius"] if radius_m is None else radius_m
    problem = random_problem(seed, sensors, residual, relay_share, radius_m, **settings)
    if taken["rf"]:
        problem = replace(problem, energy_j=problem.energy_j.clip(max=residual * PRIMARY_ENERGY_J))
    if reading["routing"] in ("lp", "by_energy"):  # These heed the batteries.
        problem = replace(problem, flows_bps=taken["routing"](problem))
    return problem
