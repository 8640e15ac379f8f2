"""A map of a design, in three dimensions or from above."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from uwlib.common import style
from uwlib.seabed import Seabed
from uwlib.seabed.plot import CONTOUR
from uwlib.topology.evaluate import checked_links
from uwlib.topology.problem import TIERS, Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LOOKS = {
    "monitor": ("monitoring point", "x", style.BLACK),
    "underwater": ("underwater relay", "o", style.BLUE),
    "surface": ("surface node", "s", style.GREEN),
    "edge": ("edge node", "D", style.ORANGE),
    "aerial": ("aerial relay", "^", style.PURPLE),
    "station": ("station", "*", style.RED),
}


def plot(
    problem: Problem, solution: Iterable[Any] | None = None, ax: "Axes | None" = None
) -> "Axes":
    """Draw the places and, given a solution, its links, with unused candidates faint.

    New axes are three-dimensional, and plain ones get the view from above. The links need not
    form a feasible design, so that a faulty one can be shown. A seabed appears as its coast and
    depth contours.
    """
    axes = style.axes(ax, figsize=(7.2, 4.8), projection="3d")
    dimensions = 3 if axes.name == "3d" else 2
    solid = {"depthshade": False} if dimensions == 3 else {}
    links = [] if solution is None else checked_links(problem, solution)
    places_km = {tier: problem.positions_m(tier)[:, :dimensions] / 1000 for tier in TIERS}
    linked = {node for link in links for node in link}
    for tier, (label, marker, colour) in LOOKS.items():
        rows = range(len(places_km[tier]))
        always = not links or tier in ("monitor", "station")
        used = np.array([always or (tier, row) in linked for row in rows], dtype=bool)
        look = {"marker": marker, "color": colour, **solid}
        size = {"station": 110, "monitor": 14}.get(tier, 30)
        axes.scatter(*places_km[tier][~used].T, s=9, alpha=0.22, **look)
        layer = 4 if tier == "monitor" else 3
        axes.scatter(*places_km[tier][used].T, s=size, zorder=layer, label=label, **look)
    kinds = {"acoustic link": {"color": style.BLUE}, "radio link": {"color": "0.35", "ls": "--"}}
    named = set()
    for link in links:
        kind = "acoustic link" if link[0].tier in TIERS[:2] else "radio link"
        ends_km = np.array([places_km[tier][row] for tier, row in link])
        axes.plot(*ends_km.T, lw=1, label=None if kind in named else kind, **kinds[kind])
        named.add(kind)
    axes.set(xlabel="x (km)", ylabel="y (km)")
    if dimensions == 3:
        axes.set(zlabel="depth (km)", zlim=sorted(axes.get_zlim(), reverse=True))
        axes.set_box_aspect((1.7, 1.1, 0.8))
        axes.locator_params(nbins=5)
        axes.view_init(elev=20, azim=-65)
    else:
        axes.set_aspect("equal")
        axes.margins(0.08)
    axes.legend(loc="upper left", bbox_to_anchor=(1.12 if dimensions == 3 else 1, 1))
    if problem.seabed and dimensions == 3:
        _relief(axes, problem.seabed)
    elif problem.seabed:
        problem.seabed.plot(axes, unit_m=1000)
    return axes


def _relief(axes: Any, seabed: Seabed) -> None:
    """Each contour of the ground at its own depth, and the coast at the surface."""
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    x_km, y_km = np.meshgrid(*(np.linspace(low, high, 160) for low, high in limits.values()))
    ground_km = seabed.depth_m(1000 * np.c_[x_km.ravel(), y_km.ravel()]).reshape(x_km.shape) / 1000
    bottom_km, top_km = axes.get_zlim()
    for levels, colour in [(np.linspace(0, bottom_km, 7)[1:], CONTOUR), (np.zeros(1), "0.35")]:
        if crossed := [z for z in levels if (ground_km < z).any() and (ground_km > z).any()]:
            axes.contour(
                x_km, y_km, ground_km, levels=sorted(crossed), colors=colour, linewidths=0.7
            )
    axes.set(**limits, zlim=(bottom_km, top_km))
