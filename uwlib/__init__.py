"""Algorithms for planning underwater sensor networks, from five papers and beyond them."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from uwlib.errors import InfeasibleError, InputError
from uwlib.result import Result
from uwlib.sites import Seabed, Sites, read_sites

__version__ = "0.3.0"
__all__ = ["InfeasibleError", "InputError", "Result", "Seabed", "Sites", "judge", "read_sites"]


def judge(chapter: str, published: Mapping[str, Any] | None = None) -> list[dict[str, Any]]:
    """The list of ``uwlib claims CHAPTER --json``, had the paper printed these values instead.

    ``published`` maps a claim's id to a value. The verdicts come from the recorded trials.
    """
    # It is loaded late, since it needs pandas and the notebooks.
    return import_module("uwlib.runner.scorecard").judge(chapter, published)
