"""Which font can draw a user's text."""

from functools import cache
from pathlib import Path


def font_for(text: str) -> Path | None:
    """The figures' own font if it has every glyph, or else an installed one, or else ``None``."""
    from matplotlib.font_manager import FontProperties, findfont

    wanted, own = set(map(ord, text)), Path(findfont(FontProperties()))
    if wanted <= _glyphs(own):
        return own
    return next((font for font in installed() if wanted <= _glyphs(font)), None)


@cache
def installed() -> list[Path]:
    """Plain sans-serif faces come first. Matplotlib's own list misses newly installed fonts."""
    from matplotlib.font_manager import findSystemFonts

    def rank(font: Path) -> tuple[bool, bool, Path]:
        name = font.name.lower()
        return any(word in name for word in ("bold", "italic", "oblique")), "sans" not in name, font

    # Last Resort claims every glyph, and draws each as a box.
    fonts = (Path(file) for file in findSystemFonts() if "lastresort" not in file.lower())
    return sorted(fonts, key=rank)


@cache
def _glyphs(font: Path) -> frozenset[int]:
    from matplotlib.font_manager import get_font

    try:
        face = get_font(str(font))
    except (OSError, RuntimeError):  # FreeType cannot read or scale it, as with coloured emoji.
        return frozenset()
    return frozenset(face.get_charmap() if face.scalable else ())
