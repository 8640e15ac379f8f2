"""What the notebooks use to run experiments and to report them."""

from uwlib.study.benchmarks import recorded
from uwlib.study.experiment import geometric, half_width, loss_pct, repeat, seeds, summarise
from uwlib.study.page import Page
from uwlib.study.stopping import better_of
from uwlib.study.tables import text

__all__ = [
    "Page",
    "better_of",
    "geometric",
    "half_width",
    "loss_pct",
    "recorded",
    "repeat",
    "seeds",
    "summarise",
    "text",
]
