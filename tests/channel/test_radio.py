"""The first-order radio model against values worked out by hand."""

import numpy as np
import pytest

from uwlib import InputError
from uwlib.channel import radio


def test_the_circuit_costs_the_same_at_both_ends():
    assert radio.send_j(0, bits=8) == radio.receive_j(8) == pytest.approx(400e-9)


def test_the_amplifier_follows_the_square_of_the_distance():
    amplifier_j = radio.send_j([1000, 2000, 25_000]) - radio.receive_j()
    assert amplifier_j == pytest.approx([0.84e-9, 3.36e-9, 525e-9], rel=1e-12, abs=0)


def test_other_constants_are_used():
    # 100 pJ/bit/m² is 1e-4 J/bit/km², so 2,000 bits over 50 m take 40 + 500 µJ.
    assert radio.send_j(50, 2000, 20e-9, 1e-4) == pytest.approx(540e-6)


def test_distances_and_bits_broadcast():
    assert radio.send_j(np.ones((3, 1)), bits=[1, 2]).shape == (3, 2)
    assert radio.send_j([]).shape == (0,)


@pytest.mark.parametrize(
    "bad", [{"distance_m": -1}, {"distance_m": np.nan}, {"bits": "x"}, {"circuit_j_bit": -1}]
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        radio.send_j(**{"distance_m": 1} | bad)
