"""``uwlib book``: execute the notebooks, stage the sources and build the site."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Collection, Mapping
from pathlib import Path

import nbformat

from uwlib.errors import BuildError, InputError
from uwlib.publish import article, staging
from uwlib.runner import folders
from uwlib.runner.batch import execute_all
from uwlib.study import catalog

MANIFEST = ".uwlib-files.json"


def build(out: Path, *, stored: bool = False) -> Path:
    """Build ``out/html`` and return its front page. With ``stored``, execute nothing."""
    site = out / "html"
    with folders.held(out):
        _check_site(site)
        notebooks = {name: catalog.read(name) for name in catalog.names()}
        if not stored:
            notebooks = execute_all(notebooks, out / "executed")
        publish_site(_site_files(notebooks), site)
    return site / "index.html"


def _site_files(notebooks: Mapping[str, nbformat.NotebookNode]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        staging.stage(notebooks, Path(folder))
        files = folders.contents(render(Path(folder)))
    # The download button should give the notebook as it ran, not as it was dressed.
    for name, notebook in notebooks.items():
        files[f"_sources/notebooks/{name}.ipynb"] = nbformat.writes(notebook).encode()
    files["article.pdf"] = article.typeset(notebooks)
    # Without this file, GitHub Pages drops the folders that start with an underscore.
    files[".nojekyll"] = b""
    return files


def render(source: Path) -> Path:
    """Run Jupyter Book on a staged folder, with every warning an error."""
    program = [sys.executable, "-X", "utf8", "-c", "from jupyter_book.cli.main import main; main()"]
    done = subprocess.run(
        [*program, "build", str(source), "--all", "-W", "-n", "--keep-going", "-q"],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        raise BuildError(
            f"Jupyter Book failed:\n{done.stderr.partition('Traceback')[0] or done.stderr}"
        )
    return source / "_build" / "html"


def publish_site(files: dict[str, bytes], site: Path) -> None:
    """Replace the pages of an earlier build, and keep what the user added, such as a CNAME."""
    manifest = {"format_version": 1, "files": sorted(files)}
    files = files | {MANIFEST: json.dumps(manifest, indent=1).encode()}
    earlier: Collection[str]
    try:
        earlier = json.loads((site / MANIFEST).read_bytes())["files"]
    except (OSError, ValueError, KeyError):
        earlier = files  # With no list, only the pages that we write again are surely ours.
    folders.publish(files, site, MANIFEST, {MANIFEST, ".nojekyll", *earlier})


def _check_site(site: Path) -> None:
    """Any Sphinx site has a ``.buildinfo``, so one of ours is known by its list or its pages."""
    signs = [site / MANIFEST, site / "notebooks" / f"{catalog.names()[0]}.html"]
    if site.exists() and not any(sign.exists() for sign in signs):
        raise InputError(f"{site} exists and is not a built book. Move it, or give another --out.")
