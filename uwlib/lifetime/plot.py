"""A picture of a deployment."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks, style
from uwlib.common.checks import Floats
from uwlib.lifetime.evaluate import links
from uwlib.lifetime.problem import NO_RELAYS, Deployment, Problem
from uwlib.seabed import Seabed

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(
    problem: Problem,
    solution: Deployment | None = None,
    ax: "Axes | None" = None,
    view: str = "side",
    buoy_m: ArrayLike = (0, 0),
) -> "Axes":
    """Draw the nodes and any routes, seen from the ``"side"`` or the ``"top"``.

    ``buoy_m`` is the buoy's ``(x, y)`` on the map. From the side, a seabed is drawn at its deepest
    across the network.
    """
    from matplotlib.collections import LineCollection

    side = checks.choice("view", view, ("side", "top")) == "side"
    ax = style.axes(ax)
    relays_m = NO_RELAYS if solution is None else np.reshape(solution.relays_m, (-1, 3))
    shift_m = np.append(checks.each("buoy_m", buoy_m, 2), 0)
    nodes_m, first = problem.nodes_m(relays_m) + shift_m, 1 + len(problem.sensors_m)
    points_m = nodes_m[:, [0, 2 if side else 1]]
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
    if problem.seabed:
        ax.margins(0.1)
        seabed = problem.seabed.about(-shift_m)
        if side:
            _profile(ax, seabed, nodes_m[:, 1])
        else:
            seabed.plot(ax)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def _profile(ax: "Axes", seabed: Seabed, y_m: Floats) -> None:
    limits_m = ax.get_xlim()
    along_m = np.linspace(*limits_m, 200)
    across_m = np.append(np.linspace(y_m.min(), y_m.max(), 60), y_m)
    grid_m = np.stack(np.meshgrid(along_m, across_m), axis=-1)
    depths_m = seabed.depth_m(grid_m.reshape(-1, 2)).reshape(len(across_m), -1)
    deepest = np.nan_to_num(depths_m, nan=-np.inf).argmax(axis=0)
    seabed.plot_profile(ax, along_m, np.column_stack([along_m, across_m[deepest]]))
    ax.set_xlim(limits_m)
