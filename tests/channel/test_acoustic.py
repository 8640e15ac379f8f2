import numpy as np
import pytest

from uwlib.channel import acoustic


def test_thorp_at_one_kilohertz_term_by_term():
    assert acoustic.thorp_db_per_km(1000) == pytest.approx(0.055 + 44 / 4101 + 0.003275)
    assert acoustic.thorp_mohammadi_db_per_km(1000) == pytest.approx(0.05 + 40 / 4101 + 0.003275)


def test_the_two_forms_differ_by_less_than_a_tenth_and_rise_with_frequency():
    frequencies_hz = np.geomspace(300, 1e6, 50)
    usual = acoustic.thorp_db_per_km(frequencies_hz)
    ratio = usual / acoustic.thorp_mohammadi_db_per_km(frequencies_hz)
    assert ((ratio > 1) & (ratio < 1.1)).all()
    assert (np.diff(usual) > 0).all()


@pytest.mark.parametrize(("spreading", "db"), [(1, 3.01), (1.5, 4.52), (2, 6.02)])
def test_doubling_a_short_distance_adds_the_spreading_loss(spreading, db):
    near, far = acoustic.transmission_loss_db([1, 2], 1000, spreading)
    assert far - near == pytest.approx(db, abs=0.01)
