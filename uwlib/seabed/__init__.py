"""A bathymetry grid, as depths and lines of sight.

Data flow one way::

    bytes -> formats -> a layer as the file declares it -> a grid of depths -> Seabed
"""

from uwlib.seabed.gaps import gaps_named
from uwlib.seabed.seabed import CLEARANCE_M, Seabed

__all__ = ["CLEARANCE_M", "Seabed", "gaps_named"]
