"""A reader's station table, as local coordinates.

Data flow one way, and each step is a function from one plain value to the next::

    bytes -> formats -> sheets of text -> table -> meaning -> numbers -> Sites
"""

from uwlib.seabed import Seabed
from uwlib.sites.read import read_sites
from uwlib.sites.sites import Sites

__all__ = ["Seabed", "Sites", "read_sites"]
