"""A picture of a deployment."""

from typing import TYPE_CHECKING

import numpy as np

from uwlib.common import checks, style
from uwlib.lifetime.evaluate import links
from uwlib.lifetime.problem import NO_RELAYS, Deployment, Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(
    problem: Problem,
    solution: Deployment | None = None,
    ax: "Axes | None" = None,
    view: str = "side",
) -> "Axes":
    """Draw the nodes and any routes, seen from the ``"side"`` or the ``"top"``."""
    from matplotlib.collections import LineCollection

    side = checks.choice("view", view, ("side", "top")) == "side"
    ax = style.axes(ax)
    relays_m = NO_RELAYS if solution is None else np.reshape(solution.relays_m, (-1, 3))
    points_m, first = (
        problem.nodes_m(relays_m)[:, [0, 2 if side else 1]],
        1 + len(problem.sensors_m),
    )
    ax.scatter(*points_m[0], s=70, marker="^", color=style.ORANGE, zorder=3, label="buoy")
    ax.scatter(*points_m[1:first].T, s=10, color=style.BLACK, zorder=3, label="sensor")
    if solution is not None:
        used = links(problem, solution)
        segments = list(points_m[used[["sender", "receiver"]].to_numpy()])
        widths = 0.4 + 2.6 * (used.flow_bps / used.flow_bps.max()).to_numpy()
        ax.add_collection(LineCollection(segments, lw=widths, color=style.SKY))
        ax.plot([], [], color=style.SKY, label="route")
    if len(relays_m):
        look = {"marker": "D", "facecolor": "none", "edgecolor": style.RED, "zorder": 4}
        ax.scatter(*points_m[first:].T, s=24, label="relay", **look)
    ax.set(xlabel="x (m)", ylabel="depth (m)" if side else "y (m)")
    if side:
        ax.yaxis.set_inverted(True)
    else:
        ax.set_aspect("equal")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax
