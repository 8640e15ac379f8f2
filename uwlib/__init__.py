"""Algorithms for planning underwater sensor networks, from five papers and beyond them."""

from uwlib.errors import InfeasibleError, InputError
from uwlib.result import Result
from uwlib.sites import Seabed, Sites, read_sites

__version__ = "0.3.0"
__all__ = ["InfeasibleError", "InputError", "Result", "Seabed", "Sites", "read_sites"]
