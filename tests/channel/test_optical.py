import math

import numpy as np
import pytest

from uwlib import InputError
from uwlib.channel import optical


def test_snr_is_the_printed_formula():
    link = {"power_w": 2, "noise_w": 1e-5, "aperture_m": 0.1, "misalignment_deg": 60}
    link |= {"half_angle_deg": 45, "attenuation_per_m": 0.2, "offset_m": 2}
    by_hand = 2 * 0.1**2 * 0.5 / (4 * 1 * 1e-5) * math.exp(-0.2 * 8) / (2 + 8) ** 2
    assert optical.snr(8, **link) == pytest.approx(by_hand, rel=1e-12)


def test_capacity_is_the_bandwidth_where_signal_equals_noise():
    noise_w = 2e-6 * float(optical.snr(30))
    assert optical.capacity_bps(30, 1e6, noise_w=noise_w) == pytest.approx(1e6)


def test_a_long_link_keeps_its_small_capacity():
    linear_bps = 5e8 * optical.snr(1000) / math.log(2)
    assert optical.capacity_bps(1000) == pytest.approx(linear_bps, rel=1e-12, abs=0)
    assert optical.capacity_bps(1e6) == 0


def test_capacity_falls_with_distance_and_keeps_the_shape():
    capacities_bps = optical.capacity_bps(np.arange(300.0).reshape(3, 100))
    assert capacities_bps.shape == (3, 100)
    assert (np.diff(capacities_bps.ravel()) < 0).all()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("distance_m", -1),
        ("distance_m", [1, math.nan]),
        ("bandwidth_hz", 0),
        ("half_angle_deg", 0),
        ("misalignment_deg", 90),
        ("attenuation_per_m", -0.1),
        ("offset_m", 0),
    ],
)
def test_bad_input_is_named(name, value):
    with pytest.raises(InputError, match=name):
        optical.capacity_bps(**{"distance_m": 10, name: value})
