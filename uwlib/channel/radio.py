"""The energy of a radio link, in the first-order model.

The source is equations (1) and (2) of Duan et al. (2020), who credit Heinzelman, Chandrakasan and
Balakrishnan (2000). The circuit spends the same on every bit, sent or received, and the amplifier
makes up a free-space loss that grows with the square of the distance. The defaults are those of
Table 3 there. It gives the amplifier's 0.84 without a unit, which we read as nJ/bit/km².
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uwlib.common import checks


def send_j(
    distance_m: ArrayLike,
    bits: ArrayLike = 1,
    circuit_j_bit: float = 50e-9,
    amplifier_j_bit_km2: float = 0.84e-9,
) -> NDArray[np.float64]:
    """Joules to send ``bits`` over a distance: equation (1) of Duan et al. (2020).

    >>> round(float(send_j(10_000)) * 1e9)  # 50 + 0.84 × 10² nJ
    134
    """
    distance_km = _amounts("distance_m", distance_m) / 1000
    circuit = checks.number("circuit_j_bit", circuit_j_bit, least=0)
    amplifier = checks.number("amplifier_j_bit_km2", amplifier_j_bit_km2, least=0)
    return _amounts("bits", bits) * (circuit + amplifier * distance_km**2)


def receive_j(bits: ArrayLike = 1, circuit_j_bit: float = 50e-9) -> NDArray[np.float64]:
    """Joules to receive ``bits``, from any distance: equation (2) of Duan et al. (2020).

    >>> round(float(receive_j(1000)) * 1e6)  # µJ
    50
    """
    return _amounts("bits", bits) * checks.number("circuit_j_bit", circuit_j_bit, least=0)


def _amounts(name: str, value: ArrayLike) -> NDArray[np.float64]:
    values = checks.array(name, value)
    return checks.each(name, values.ravel(), values.size, least=0).reshape(values.shape)
