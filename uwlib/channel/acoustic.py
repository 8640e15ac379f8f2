"""Absorption and spreading on an underwater acoustic link."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def thorp_db_per_km(frequency_hz: ArrayLike) -> NDArray[np.float64]:
    """Absorption of sound in sea water (Thorp, 1967), valid above a few hundred hertz.

    >>> round(float(thorp_db_per_km(10_000)), 2)
    1.19
    """
    return _thorp(frequency_hz, boric_acid=0.11, magnesium_sulphate=44)


def thorp_mohammadi_db_per_km(frequency_hz: ArrayLike) -> NDArray[np.float64]:
    """Thorp's formula as Mohammadi et al. (2024, Section II-A) print it, read in dB/km and kHz.

    Its two relaxation terms have the coefficients 0.1 and 40, where the usual form has 0.11 and 44.

    >>> round(float(thorp_mohammadi_db_per_km(1_000)), 4)
    0.063
    """
    return _thorp(frequency_hz, boric_acid=0.1, magnesium_sulphate=40)


def transmission_loss_db(
    distance_m: ArrayLike, frequency_hz: ArrayLike, spreading: float = 1.5
) -> NDArray[np.float64]:
    """Geometric spreading plus Thorp's absorption, relative to the level at 1 m.

    ``spreading`` is 1 for a cylindrical wave, 2 for a spherical one, and 1.5 by custom between.

    >>> round(float(transmission_loss_db(1_000, 10_000, spreading=2)), 2)
    61.19
    """
    distance = np.asarray(distance_m, dtype=float)
    return 10 * spreading * np.log10(distance) + thorp_db_per_km(frequency_hz) * distance / 1000


def _thorp(
    frequency_hz: ArrayLike, boric_acid: float, magnesium_sulphate: float
) -> NDArray[np.float64]:
    khz_squared = (np.asarray(frequency_hz, dtype=float) / 1000) ** 2
    return (
        boric_acid * khz_squared / (1 + khz_squared)
        + magnesium_sulphate * khz_squared / (4100 + khz_squared)
        + 2.75e-4 * khz_squared
        + 0.003
    )
