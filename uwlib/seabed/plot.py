"""The coast and the seabed, under maps and side views."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common.checks import Floats

LAND, CONTOUR, LABEL, UNCHARTED = "#E4D8B8", "#8FA9BA", "#55758A", "#EEEEEE"
SAMPLES = 240


def chart(ax: Any, depth_at: Callable[[Floats], Floats]) -> None:
    ax.figure.draw_without_rendering()  # An equal aspect settles the limits only when drawn.
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    # A margin, since a legend or a second panel can still widen the view.
    xs, ys = np.meshgrid(
        *(np.linspace(a - (b - a) / 4, b + (b - a) / 4, SAMPLES) for a, b in limits.values())
    )
    depths_m = depth_at(np.column_stack([xs.ravel(), ys.ravel()])).reshape(xs.shape)
    kept = ax.dataLim.frozen()
    if (uncharted := np.isnan(depths_m)).any():  # Left white, it would pass for open water.
        ax.contourf(xs, ys, uncharted, levels=[0.5, 1], colors=[UNCHARTED], zorder=0.5)
    if (depths_m < 0).any():
        ax.contourf(xs, ys, depths_m, levels=[-1e5, 0], colors=[LAND], zorder=0.6)
        ax.contour(xs, ys, depths_m, levels=[0], colors="0.35", linewidths=0.8, zorder=0.7)
    sea_m = np.where(depths_m > 0, depths_m, np.nan)
    if len(np.unique(sea_m[np.isfinite(sea_m)].round())) > 1:
        lines = ax.contour(xs, ys, sea_m, levels=8, colors=CONTOUR, linewidths=0.6, zorder=0.7)
        if places := _label_places(lines, *limits.values()):
            for label in ax.clabel(lines, fmt="{:g} m".format, fontsize=7, manual=places):
                label.set(color=LABEL, clip_on=True, in_layout=False)
    ax.dataLim.set(kept)
    ax.set(**limits)
    ax.grid(False)


def _label_places(lines: Any, xlim: ArrayLike, ylim: ArrayLike) -> list[Floats]:
    """A point of each contour, well inside the view and away from the other labels."""
    low, high = np.transpose([xlim, ylim])
    taken = [np.full(2, 0.5)]
    for path in lines.get_paths():
        shares = (path.vertices - low) / (high - low)
        shares = shares[(np.abs(shares - 0.5) < 0.43).all(axis=1)]
        if len(shares):
            apart = np.linalg.norm(shares[:, None] - np.array(taken), axis=2).min(axis=1)
            taken.append(shares[apart.argmax()])
    return [low + share * (high - low) for share in taken[1:]]


def profile(ax: Any, along: ArrayLike, ground_m: Floats) -> None:
    if np.isnan(ground_m).all():
        return
    deepest_m = max(*ax.get_ylim(), 1.05 * np.nanmax(ground_m))
    highest_m = np.nanmin(ground_m)
    shallowest_m = min(*ax.get_ylim(), highest_m - 0.04 * (deepest_m - highest_m))
    ax.fill_between(along, ground_m, deepest_m, color=LAND, lw=0, zorder=0.6, label="seabed")
    ax.plot(along, ground_m, color="0.35", lw=0.8, zorder=0.7)
    ax.set_ylim(deepest_m, shallowest_m)
