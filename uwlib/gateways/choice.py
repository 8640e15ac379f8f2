"""The placement problem as the search methods see it: a matrix of delays."""

from dataclasses import dataclass

import numpy as np

from uwlib.common.checks import Floats
from uwlib.gateways.problem import Placement


@dataclass(frozen=True, eq=False)
class Choice:
    """Choose ``count`` columns of a matrix so that the sum of the rows' least entries is least.

    This is the p-median problem. ``Network`` adds the limits of capacity to it.
    """

    costs_s: Floats
    """A sensor's delay to a candidate times its share of the traffic; infinite with no path."""
    count: int

    @property
    def candidates(self) -> int:
        return self.costs_s.shape[1]

    def floor_s(self, placement: Placement) -> float:
        """The mean delay if every packet takes its quickest path."""
        return float(self.costs_s[:, list(placement)].min(axis=1, initial=np.inf).sum())

    def delay_s(self, placement: Placement, load: float = 1.0) -> float:
        """The mean delay with all rates times ``load``; infinite if it cannot be served."""
        return self.floor_s(placement)

    def is_free(self, placement: Placement) -> bool:
        """Whether capacity adds nothing to the delay of this placement."""
        return self.delay_s(placement) <= self.floor_s(placement) * (1 + 1e-9)
