"""Where the book's own files are: inside an installed package, or at the root of a checkout."""

from pathlib import Path

from uwlib.common import checks

PACKAGE = Path(__file__).parents[1]
CONTENT = PACKAGE / "_content" if (PACKAGE / "_content").is_dir() else PACKAGE.parent
DATA = CONTENT / "data"
NOTEBOOKS = CONTENT / "notebooks"


def sites_file(name: str | Path) -> Path:
    """A user's path, or the file behind ``"example:NAME"``."""
    if not str(name).startswith("example:"):
        return Path(name).expanduser()
    examples = {f"example:{path.stem}": path for path in sorted((DATA / "sites").glob("*.csv"))}
    return examples[checks.choice("sites", str(name), examples)]
