"""The link budget of an underwater optical link: a cone of light that fades as it spreads.

The source is Section II-A of Taniguchi, Iwami, Kimura, Kodama and Cheng, the paper of the
freshness chapter. The defaults are their Table II. Every function takes one distance or an array.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError

__all__ = ["capacity_bps", "snr", "transmittance"]


def transmittance(distance_m: ArrayLike, attenuation_per_m: float = 0.07) -> Floats:
    """The share of a beam that is neither absorbed nor scattered: the Beer-Lambert law.

    >>> round(float(transmittance(10)), 3)
    0.497
    """
    attenuation_per_m = _positive("attenuation_per_m", attenuation_per_m, or_zero=True)
    return np.exp(-attenuation_per_m * _distances_m(distance_m))


def snr(
    distance_m: ArrayLike,
    *,
    power_w: float = 0.5,
    noise_w: float = 2e-6,
    aperture_m: float = 0.2,
    misalignment_deg: float = 10,
    half_angle_deg: float = 10,
    attenuation_per_m: float = 0.07,
    offset_m: float = 1,
) -> Floats:
    """Received power over noise power, as a ratio and not in decibels.

    The receiver, of diameter ``aperture_m`` and tilted by ``misalignment_deg``, catches its share
    of a cone that opens by ``half_angle_deg``. ``offset_m`` keeps the ratio finite at no distance.

    >>> snr([0, 50, 100]).round(3).tolist()
    [79187.006, 0.919, 0.007]
    """
    power_w = _positive("power_w", power_w)
    noise_w = _positive("noise_w", noise_w)
    aperture_m = _positive("aperture_m", aperture_m)
    offset_m = _positive("offset_m", offset_m)
    tilt = _acute("misalignment_deg", _positive("misalignment_deg", misalignment_deg, or_zero=True))
    spread = _acute("half_angle_deg", _positive("half_angle_deg", half_angle_deg))

    distances_m = _distances_m(distance_m)
    beam_diameter_m = 2 * (offset_m + distances_m) * math.tan(spread)
    caught = math.cos(tilt) * (aperture_m / beam_diameter_m) ** 2
    return power_w / noise_w * caught * transmittance(distances_m, attenuation_per_m)


def capacity_bps(distance_m: ArrayLike, bandwidth_hz: float = 5e8, **link: float) -> Floats:
    """Shannon's capacity, W log2(1 + SNR). ``link`` takes the keywords of ``snr``.

    >>> (capacity_bps([10, 50, 100]) / 1e6).round(1).tolist()
    [4174.3, 470.3, 5.1]
    """
    bandwidth_hz = _positive("bandwidth_hz", bandwidth_hz)
    # log1p, because 1 + SNR rounds to 1 on a long link, which would then seem to carry nothing.
    return bandwidth_hz * np.log1p(snr(distance_m, **link)) / math.log(2)


def _distances_m(distance_m: ArrayLike) -> Floats:
    distances_m = checks.array("distance_m", distance_m)
    valid = np.isfinite(distances_m) & (distances_m >= 0)
    if not valid.all():
        raise InputError(f"distance_m={distances_m[~valid][0]:g} must be finite and at least 0.")
    return distances_m


def _positive(name: str, value: float, *, or_zero: bool = False) -> float:
    # Optimisers call the link budget in their inner loop, where full checks would outweigh it.
    if type(value) is float and 0 < value < math.inf:
        return value
    return checks.number(name, value, least=0) if or_zero else checks.number(name, value, above=0)


def _acute(name: str, degrees: float) -> float:
    if degrees >= 90:
        raise InputError(f"{name}={degrees:g} must be below 90.")
    return math.radians(degrees)
