"""Where to put optical relays so that seafloor data stays fresh (Taniguchi et al.).

A solution is a ``Plan``: the relays' distances from the sink, and a timetable.
"""

from uwlib.freshness.evaluate import evaluate, timetable
from uwlib.freshness.layouts import Route, check_reach, random_sensors
from uwlib.freshness.plot import gantt, plot
from uwlib.freshness.problem import Plan, Problem
from uwlib.freshness.solve import schedule, solve

__all__ = [
    "Plan",
    "Problem",
    "Route",
    "check_reach",
    "evaluate",
    "gantt",
    "plot",
    "random_sensors",
    "schedule",
    "solve",
    "timetable",
]
