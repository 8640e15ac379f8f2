"""Time passes here only where a test makes it pass."""

from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numba
import pytest
from numba.core.caching import Cache

from uwlib.common import clock
from uwlib.common.compiled import compiled
from uwlib.common.solving import Run

HOUR_S = 3600

# In a new process, with an empty cache, an hour passes as Numba is imported and at each step of its
# compiler. Nothing else takes any time.
COLD = """
import sys, types
from dataclasses import replace
import numpy as np
from uwlib import freshness, gateways, lifetime, resurfacing, topology
from uwlib.common import clock

steps = []
clock.time = types.SimpleNamespace(perf_counter=lambda: 3600 * len(steps))

def slow_numba(frame, *_):
    if frame.f_globals.get("__name__") == "uwlib.common.compiled":
        sys.settrace(None)
        steps.append("import")
        from numba.core import event
        recorder = event.RecordingListener()
        recorder.on_start = recorder.on_end = lambda _: steps.append("compile")
        event.register("numba:run_pass", recorder)

sys.settrace(slow_numba)
solve = lambda rng: {}, time_limit_s=1000)
cold, warm = (solve(np.random.default_rng(0)) for _ in range(2))
assert "compile" in steps
assert cold.runtime_s == 0, cold.runtime_s
assert (cold.objective, cold.bound) == (warm.objective, warm.bound)
"""
CALLS = [
    "gateways.select(rng.random((20, 8)), 3",
    "resurfacing.solve(replace(tour := resurfacing.paper_problem(0, 400),"
    " chunks=[*tour.chunks, (9, 30, 1e-3, tour.start_s)])",
    "resurfacing.best_order(resurfacing.Problem(nodes_m=rng.uniform(9, 900, (18, 3)),"
    " chunks=[(node, 1, 2e-4, 0) for node in range(18)])",
    "freshness.solve(freshness.Problem(sensors_m=freshness.random_sensors(0, 3), relay_count=2)",
    "lifetime.solve(lifetime.Problem(sensors_m=lifetime.random_sensors(0, 20)[0], rates_bps=50,"
    " relay_count=2), 'orns'",
    "topology.solve(topology.scenario(1), 'anneal'",
]


@pytest.fixture
def wall(monkeypatch):
    wall = SimpleNamespace(now_s=0, perf_counter=lambda: wall.now_s)
    monkeypatch.setattr(clock, "time", wall)
    monkeypatch.setattr(clock.CLOCK, "_left_out_s", 0.0)
    return wall


def double(number):
    return 2 * number


def test_neither_compiling_nor_loading_from_the_cache_counts(wall, monkeypatch, tmp_path):
    load = Cache.load_overload

    def slow_load(*arguments):
        wall.now_s += HOUR_S
        return load(*arguments)

    monkeypatch.setattr(Cache, "load_overload", slow_load)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    run, first, second = Run(time_limit_s=3), compiled(double), compiled(double)
    assert first(1) == second(1) == 2
    assert first.stats.cache_misses and second.stats.cache_hits
    with pytest.raises(numba.TypingError):
        first(None)
    assert (wall.now_s, run.elapsed_s) == (3 * HOUR_S, 0)
    wall.now_s += 3
    assert run.expired


def test_a_pause_in_another_thread_leaves_this_one_running(wall):
    run = Run()
    with ThreadPoolExecutor(1) as other:
        other.submit(clock.CLOCK.pause).result()
        wall.now_s += 5
        assert run.elapsed_s == 5


@pytest.mark.slow
@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.partition("(")[0])
def test_a_first_call_with_an_empty_cache_has_all_its_time(call, python, tmp_path):
    done = python("-c", COLD.format(call), NUMBA_CACHE_DIR=str(tmp_path))
    assert done.returncode == 0, done.stderr
