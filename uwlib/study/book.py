"""``uwlib book``: execute the notebooks, stage the sources and build the site."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import joblib
import nbformat
from nbformat import NotebookNode
from tqdm import tqdm

from uwlib.errors import BuildError, InfeasibleError, InputError
from uwlib.study import catalog, provenance, staging
from uwlib.study.execute import execute, tidied


def build(out: Path, *, stored: bool = False) -> Path:
    """Build ``out/html`` and return its front page. With ``stored``, execute nothing."""
    site = out / "html"
    if site.exists() and not (site / ".buildinfo").exists():
        raise InputError(f"{site} exists and is not a built book. Move it, or give another --out.")
    out.mkdir(parents=True, exist_ok=True)
    notebooks = {name: catalog.read(name) for name in catalog.names()}
    if not stored:
        notebooks = execute_all(notebooks, out / "executed")
    with tempfile.TemporaryDirectory() as folder:
        staging.stage(notebooks, Path(folder))
        built = render(Path(folder))
        # The download button should give the notebook as it ran, not as it was dressed.
        for name, notebook in notebooks.items():
            nbformat.write(notebook, catalog.path(name, built / "_sources" / "notebooks"))
        shutil.rmtree(site, ignore_errors=True)
        shutil.move(built, site)
    return site / "index.html"


def execute_all(notebooks: Mapping[str, NotebookNode], cache: Path) -> dict[str, NotebookNode]:
    """Run the notebooks side by side, except those that ``cache`` holds with nothing changed."""
    # Threads suffice, since each notebook has a kernel process of its own.
    pool = joblib.Parallel(-1, "threading", return_as="generator_unordered", batch_size=1)
    done = pool(joblib.delayed(_cached)(name, each, cache) for name, each in notebooks.items())
    try:
        executed = dict(tqdm(done, "Notebooks", len(notebooks), unit="notebook"))
    except (InputError, InfeasibleError) as error:
        raise BuildError(f"{error.__notes__[0]}\n{type(error).__name__}: {error}") from None
    return {name: executed[name] for name in notebooks}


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


def _cached(name: str, notebook: NotebookNode, cache: Path) -> tuple[str, NotebookNode]:
    file, fingerprint = catalog.path(name, cache), provenance.fingerprint(notebook)
    if file.exists():
        earlier = nbformat.read(file, as_version=4)
        if earlier.metadata.get("uwlib", {}).get("fingerprint") == fingerprint:
            return name, earlier
    executed = execute(name, notebook)
    result = tidied(executed)
    runtime_s = executed.metadata.papermill.duration
    result.metadata["uwlib"] = {"fingerprint": fingerprint, "runtime_s": runtime_s}
    file.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(result, file.with_suffix(".partial"))
    file.with_suffix(".partial").replace(file)
    return name, result
