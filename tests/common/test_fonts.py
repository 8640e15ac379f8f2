import io
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import pytest

from uwlib.common import fonts, style

# Matplotlib ships this font, which has a letter that DejaVu Sans lacks.
STIX, LETTER = Path(matplotlib.get_data_path(), "fonts/ttf/STIXGeneral.ttf"), "の"


@pytest.mark.filterwarnings("error:Glyph")
def test_a_name_is_drawn_in_an_installed_font_that_has_its_glyphs(monkeypatch, tmp_path):
    (broken := tmp_path / "broken.ttf").write_text("no font")
    monkeypatch.setattr(fonts, "installed", lambda: [broken, STIX])
    figure, ax = plt.subplots()
    style.label_points(ax, [LETTER, "a\tb"], [(0.2, 0.2), (0.8, 0.8)])
    figure.savefig(io.BytesIO(), format="pdf")
    assert [label.get_text() for label in ax.texts] == [LETTER, "a b"]
    assert style.key_to_numbers(figure) == ""
