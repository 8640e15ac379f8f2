"""One look for every figure, in the colour-blind-safe palette of Okabe and Ito."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from uwlib.common.fonts import font_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY, BLACK = "#CC79A7", "#56B4E9", "#8C8C8C", "#222222"
PALETTE = [BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY, BLACK]

# A method keeps its colour in all chapters. Ours are blue and the papers' best are red.
COLOURS = {
    method: colour
    for colour, methods in {
        BLUE: "exact search joint",
        RED: "interchange ga orns aco",
        ORANGE: "greedy periodic_ga ga_random orns_select",
        GREEN: "milp periodic ra",
        PURPLE: "every dca fast anneal",
        SKY: "exhaustive end equal",
        GREY: "random routing",
        BLACK: "published",
    }.items()
    for method in methods.split()
}


def apply() -> None:
    """Set Matplotlib's defaults for a notebook. Library code never calls this."""
    from matplotlib import style
    from matplotlib.rcsetup import cycler

    # Seaborn's white grid. Importing seaborn for it would add a second to every planner.
    own = {
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.linewidth": 1.25,
        "figure.figsize": (7.2, 3.8),
        "figure.constrained_layout.use": True,
        "font.family": "DejaVu Sans",
        "grid.color": "0.92",
        "image.cmap": "viridis",
        "lines.markersize": 4.5,
        "patch.edgecolor": "white",
        "patch.force_edgecolor": True,
    }
    own |= dict.fromkeys(["font.size", "axes.labelsize", "axes.titlesize"], 10.2)
    own |= dict.fromkeys(["legend.fontsize", "xtick.labelsize", "ytick.labelsize"], 9.35)
    style.use(["seaborn-v0_8-whitegrid", own])


def axes(ax: "Axes | None", figsize: tuple[float, float] = (6.4, 5), **subplot: Any) -> Any:
    """The given axes, or those of a new figure."""
    import matplotlib.pyplot as plt

    if ax is not None:
        return ax
    return plt.subplots(figsize=figsize, layout="constrained", subplot_kw=subplot)[1]


def literal(text: object) -> str:
    r"""A user's text as a label that Matplotlib will not read as mathematics.

    >>> print(literal("$5 site$"))
    \$5 site\$
    """
    return str(text).replace("$", r"\$")


def label_points(ax: Any, names: Sequence[str], points: Any, most: int = 60) -> None:
    """Name points by their first two coordinates. A name that fits on no side is left out.

    One that no installed font can draw is shown as a number, which ``key_to_numbers`` explains.
    """
    from matplotlib.transforms import Bbox

    ax.figure.draw_without_rendering()
    dots = ax.transData.transform([(point[0], point[1]) for point in points])
    taken = [Bbox([dot - 2, dot + 2]) for dot in dots]
    number = 1
    for name, point in list(zip(names, points, strict=True))[:most]:
        shown = " ".join(name.split())[:20]
        font = font_for(shown)
        for right, up in [(1, 1), (-1, 1), (1, -1), (-1, -1)]:
            label = ax.annotate(
                literal(shown) if font else f"[{number}]",
                (point[0], point[1]),
                xytext=(4 * right, 3 * up),
                textcoords="offset points",
                ha="left" if right > 0 else "right",
                va="bottom" if up > 0 else "top",
                font=font or font_for(""),
                fontsize=7,
                label="" if font else name,
                zorder=5,
            )
            box = label.get_window_extent()
            if not box.count_overlaps(taken):
                taken.append(box)
                number += not font
                break
            label.remove()


def key_to_numbers(figure: "Figure") -> str:
    """A note on the names that ``label_points`` had to show as numbers, or else nothing."""
    texts = (text for ax in figure.axes for text in ax.texts if text.get_label())
    key = ", ".join(f"{text.get_text()} {text.get_label()}" for text in texts)
    return key and f"No installed font can draw these names, so the map numbers them: {key}."
