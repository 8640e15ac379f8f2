"""The data of a resurfacing problem."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.seabed import Seabed

MOST_NODES = 50_000
MOST_CHUNKS = 1_000_000
# Solvers work with the logarithm of a value. Past this, it has too few digits left to compare.
MOST_EXPONENT = 1e12
# Below this a float starts to lose digits, so a total is reported as 0.
SMALLEST_VALUE = 1e-300
TRAVELS = ("vertical", "diagonal", "hop_free")

Schedule = tuple[bool, ...]


class Route(NamedTuple):
    """A visiting order with its ascents."""

    order: tuple[int, ...]
    """Row numbers of ``nodes_m``, each once, starting with 0."""
    surfaces: Schedule
    """Whether the vehicle surfaces after each visit: ``surfaces[k]`` is for node ``order[k]``."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Choose the nodes to surface after, so that the value delivered, equation (5), is most.

    The vehicle visits the nodes in order, takes all their chunks at once, and ascends vertically.
    """

    nodes_m: Floats
    """Rows of ``(x, y, depth)`` in visiting order."""
    chunks: Floats
    """Rows of ``(node, value, decay_per_s, recorded_s)``: a row number of ``nodes_m``, then A, B
    and the time stamp of equation (1). A chunk must exist by the time the vehicle can reach it."""
    speed_m_s: float = 2
    """The vehicle's speed, the same in every direction."""
    start_s: float = 0
    """When the vehicle is at the first node."""
    travel: str = "vertical"
    """The way on from the surface. ``"vertical"`` is down to the same node and then to the next
    (Section IV-B), and ``"diagonal"`` is straight to the next. ``"hop_free"`` is down by the next
    node's depth alone: no vehicle can do that, but the authors' public simulator does."""
    seabed: Seabed | None = None
    """With a seabed, no node may be on land or off its grid. The vehicle still travels in straight
    lines, and ``legs`` reports those that would pass through the ground."""

    def __post_init__(self) -> None:
        nodes_m = checks.rows("nodes_m", self.nodes_m, most=MOST_NODES)
        columns = ("node", "value", "decay_per_s", "recorded_s")
        checks.settle(
            self,
            nodes_m=checks.submerged("nodes_m", nodes_m),
            chunks=checks.rows("chunks", self.chunks, columns, fewest=0, most=MOST_CHUNKS),
            speed_m_s=checks.number("speed_m_s", self.speed_m_s, above=0),
            start_s=checks.number("start_s", self.start_s),
            travel=checks.choice("travel", self.travel, TRAVELS),
        )
        node, value, decay_per_s, _ = self.chunks.T
        known = (node >= 0) & (node < len(nodes_m)) & (node == np.floor(node))
        for name, column, allowed, words in [
            ("node", node, known, f"a row number of nodes_m, from 0 to {len(nodes_m) - 1}"),
            ("value", value, (value >= 0) & (value <= 1e100), "at least 0 and at most 1e100"),
            ("decay_per_s", decay_per_s, decay_per_s >= 0, "at least 0"),
        ]:
            if not allowed.all():
                row = int(allowed.argmin())
                owner = "" if name == "node" else f" of node {node[row]:.0f}"
                raise InputError(
                    f"chunks[{row}]{owner} has {name}={column[row]:g}; it must be {words}."
                )
        with np.errstate(over="ignore", invalid="ignore"):
            self._check_times()
        if self.seabed is not None:
            self._check_ground(self.seabed)

    def legs_s(self) -> tuple[Floats, Floats]:
        """The time from each node to the next: staying down, and by way of the surface."""
        return travel_s(self, self.nodes_m[:-1], self.nodes_m[1:])

    def _check_ground(self, seabed: Seabed) -> None:
        if not isinstance(seabed, Seabed):
            raise InputError(
                f"seabed is a {type(seabed).__name__}; it must be a uwlib.Seabed, such as "
                "read_sites(..., seabed=FILE).seabed."
            )
        for faulty, words in [
            (np.isnan(seabed.depth_m(self.nodes_m)), "has no data under {}. Give a wider grid."),
            (
                ~seabed.holds(self.nodes_m[:, :2]),
                "has land at {}, where no vehicle can go. Check the "
                "positions, or give a finer grid.",
            ),
        ]:
            if faulty.any():
                nodes = checks.listed("node", np.flatnonzero(faulty))
                raise InputError(f"the seabed {words.format(nodes)}")

    def _check_times(self) -> None:
        node, _, decay_per_s, recorded_s = self.chunks.T
        legs_s, ages_s = self.legs_s(), self.start_s - recorded_s
        longest_s = np.maximum(*legs_s).sum() + self.nodes_m[-1, 2] / self.speed_m_s
        oldest_s, fastest_per_s = longest_s + ages_s.max(initial=0), decay_per_s.max(initial=0)
        if not oldest_s * fastest_per_s <= MOST_EXPONENT:
            raise InputError(
                f"a chunk can be {oldest_s:.3g} s old on delivery at speed_m_s={self.speed_m_s:g}, "
                f"and decay_per_s reaches {fastest_per_s:g}; their product must be finite and at "
                f"most {MOST_EXPONENT:g}. Check the units."
            )
        earliest_s = np.append(0, np.minimum(*legs_s).cumsum())[node.astype(int)]
        if (late := np.flatnonzero(-ages_s > earliest_s * (1 + 1e-12))).size:
            row = late[0]
            raise InputError(
                f"chunks[{row}] has recorded_s={recorded_s[row]:.12g}, but the vehicle can pass "
                f"node {node[row]:.0f} at {self.start_s + earliest_s[row]:.12g} s; it must be no "
                "later than that. Raise start_s or leave the chunk out."
            )


def travel_s(problem: Problem, from_m: Floats, to_m: Floats) -> tuple[Floats, Floats]:
    """The time between positions: staying down, and by way of the surface."""
    east_m, north_m, down_m = (to_m[..., axis] - from_m[..., axis] for axis in range(3))
    across_m = np.hypot(east_m, north_m)
    direct_m = np.hypot(across_m, down_m)
    onward_m = {
        "vertical": from_m[..., 2] + direct_m,
        "diagonal": np.hypot(across_m, to_m[..., 2]),
        "hop_free": to_m[..., 2],
    }[problem.travel]
    return direct_m / problem.speed_m_s, (from_m[..., 2] + onward_m) / problem.speed_m_s
