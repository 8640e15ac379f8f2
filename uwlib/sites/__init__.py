"""A reader's station table, as local coordinates."""

from uwlib.sites.read import read_sites
from uwlib.sites.sites import Sites

__all__ = ["Sites", "read_sites"]
