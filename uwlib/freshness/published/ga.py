"""The genetic algorithm of Section II-C."""

import random
from bisect import bisect_right
from collections.abc import Callable
from functools import partial, wraps
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from deap import tools

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.common.evolution import seeded_globals
from uwlib.common.solving import Found, Run
from uwlib.freshness.placing import Step, check_effort, evenly_m, finish
from uwlib.freshness.problem import Problem
from uwlib.freshness.scheduler import fast_ages_s

MOST_POPULATION = 1000
SMALL_SAMPLE = 21
"""Up to this size, ``random.sample`` draws in another way."""

Genes = tuple[float, ...]
Start = Callable[[Problem], tuple[Floats, Floats]]
"""The ends of the interval in which each relay starts."""


class Individual(NamedTuple):
    relays_m: Genes
    fitness: float
    """The reciprocal of the mean AoI."""


def near_equal_spacing(problem: Problem) -> tuple[Floats, Floats]:
    """Relay j starts within δ = L/(2N) of jL/N, and no relay beyond L."""
    centres_m, delta_m = evenly_m(problem), problem.length_m / (2 * problem.relay_count)
    return centres_m - delta_m, np.minimum(centres_m + delta_m, problem.length_m)


def below(count: int) -> int:
    """The draws of ``random.randrange``, whose checks would take most of a run."""
    bits = count.bit_length()
    while (drawn := random.getrandbits(bits)) >= count:
        pass
    return drawn


def couple(genes: list[Genes]) -> tuple[Genes, Genes]:
    """Two individuals, by the draws of ``random.sample``."""
    if (size := len(genes)) <= SMALL_SAMPLE:
        one, other = random.sample(genes, 2)
        return one, other
    first = second = below(size)
    while second == first:
        second = below(size)
    return genes[first], genes[second]


def cross(first: Genes, second: Genes) -> Genes:
    """The first n positions of one parent and the rest of the other, for n from 1 to N."""
    cut = 1 + below(len(first))
    return first[:cut] + second[cut:]


def mutate(genes: Genes, within_m: tuple[float, float]) -> Genes:
    """Take one relay out, put it back within an interval, and sort the chain."""
    gone = below(len(genes))
    return tuple(sorted((*genes[:gone], *genes[gone + 1 :], random.uniform(*within_m))))


def roulette(individuals: list[Individual], count: int) -> list[Individual]:
    """Draw in proportion to fitness: the draws of DEAP's ``selRoulette``, found by bisection."""
    ranked = tools.selBest(individuals, len(individuals))
    edges = list(accumulate([each.fitness for each in ranked]))
    total, last = sum([each.fitness for each in individuals]), len(ranked) - 1
    return [ranked[bisect_right(edges, random.random() * total, hi=last)] for _ in range(count)]


def evolve(
    intervals: Start,
    ages_of: Callable[[Problem, Floats, Run], Floats],
    problem: Problem,
    run: Run,
    *,
    population: int = 50,
    generations: int = 30,
    elite: int = 2,
    mutation_probability: float = 0.02,
    mutants: str = "full",
    sort: str = "always",
    landing: str = "line",
) -> list[Step]:
    """Evolve placements that start uniformly within ``intervals``. The defaults are Table II's."""
    size = checks.integer("population", population, least=2, most=MOST_POPULATION)
    generations = checks.integer("generations", generations, least=0)
    elite = checks.integer("elite", elite, least=0, most=size)
    chance = checks.number("mutation_probability", mutation_probability, least=0, most=1)
    full = checks.choice("mutants", mutants, ("full", "rare", "copies")) == "full" and chance > 0
    always_sorted = checks.choice("sort", sort, ("always", "on_mutation")) == "always"
    within_m = (0.0, problem.length_m)
    if checks.choice("landing", landing, ("line", "printed")) == "printed":
        within_m = (min(1, problem.length_m), min(problem.relay_count, problem.length_m))
    check_effort(problem, size * (1 + 2 * generations), "Lower population or generations")
    known: dict[Genes, Individual] = {}

    def scheduled(*groups: list[Genes]) -> list[list[Individual]]:
        """Each group's individuals, without those that there was no time to schedule."""
        if always_sorted:
            groups = tuple([tuple(sorted(genes)) for genes in group] for group in groups)
        if new := list({genes: None for group in groups for genes in group if genes not in known}):
            ages_s = ages_of(problem, np.array(new), run).tolist()
            for genes, age_s in zip(new, ages_s, strict=False):
                known[genes] = Individual(genes, 1 / age_s)
        return [list(filter(None, map(known.get, group))) for group in groups]

    def mutants_of(genes: list[Genes]) -> list[Genes]:
        if mutants == "copies":
            return [mutate(each, within_m) if random.random() < chance else each for each in genes]
        # Tossing a coin for each individual until the mutants fill a population comes to
        # drawing their parents at random, whatever the coin's bias.
        rare = (each for each in genes if random.random() < chance)
        return [mutate(each, within_m) for each in (tools.selRandom(genes, size) if full else rare)]

    def step(schedules: int) -> Step:
        (best,) = tools.selBest(current, 1)
        return Step(schedules, 1 / best.fitness, best.relays_m)

    drawn_m = run.rng.uniform(*intervals(problem), (size, problem.relay_count))
    (current,) = scheduled([tuple(row) for row in drawn_m.tolist()])
    history = [step(len(current))]
    with seeded_globals(run.rng):
        while len(history) <= generations and not run.expired:
            genes = [individual.relays_m for individual in current]
            crossed = [cross(*couple(genes)) for _ in range(size)]
            children, mutated = scheduled(crossed, mutants_of(genes))
            # As printed, a mutant cannot join the elite in the generation of its birth.
            kept = tools.selBest(current + children, elite)
            current = kept + roulette(current + children + mutated, size - elite)
            history.append(step(history[-1].schedules + len(children) + len(mutated)))
    return history


def starting_from(intervals: Start) -> Callable[..., Found]:
    """A placement method with the options of ``evolve``, which times its last leader."""
    history_of = partial(evolve, intervals, fast_ages_s)

    @wraps(history_of)
    def method(problem: Problem, run: Run, **options: Any) -> Found:
        history = history_of(problem, run, **options)
        return finish(problem, run, np.array(history[-1].relays_m), history)

    return method


ga = starting_from(near_equal_spacing)
