"""Running one notebook through papermill."""

import copy
import logging
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from ipykernel.kernelspec import get_kernel_dict
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from uwlib.errors import BuildError, InfeasibleError, InputError

# Threads inside NumPy only compete with the worker processes, and can change the last digits.
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
# A run started from inside JupyterLab must not take itself for a watched notebook.
_ENVIRONMENT["JPY_SESSION_NAME"] = ""
_OURS = {error.__name__: error for error in (InputError, InfeasibleError)}


def execute(
    name: str,
    notebook: NotebookNode,
    values: Mapping[str, Any] | None = None,
    *,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
    progress: bool = False,
) -> NotebookNode:
    """Run a notebook in a new kernel of this Python, working in ``folder`` or a temporary one.

    An ``InputError`` or ``InfeasibleError`` in a cell is raised again here, with the place as a
    note. Anything else becomes a ``BuildError``.
    """
    spec = KernelSpec(**get_kernel_dict(), env=_ENVIRONMENT | dict(environment or {}))
    spec.argv.append("--IPKernelApp.log_level=CRITICAL")

    class ThisPython(AsyncKernelManager):
        """A kernel that the user registered as ``python3`` may belong to another environment."""

        kernel_spec = spec

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            # An interrupt makes the kernel's own workers print tracebacks, so keep them aside.
            with log.open("wb") as stream:
                await super().start_kernel(**options, stderr=stream)

    # Both would repeat, as a traceback, a failure or an interrupt that the caller reports.
    for library in ("papermill", "asyncio"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        source, log = Path(scratch, "source.ipynb"), Path(scratch, "kernel.log")
        nbformat.write(notebook, source)
        try:
            return papermill.execute_notebook(
                source,
                None,
                parameters=dict(values or {}),
                progress_bar=progress,
                start_timeout=300,
                kernel_manager_class=ThisPython,
                resources={"metadata": {"path": str(folder or scratch)}},
            )
        except papermill.PapermillExecutionError as failure:
            place = f"{name} failed in code cell {failure.exec_count}:\n{failure.source}"
            if failure.ename in _OURS:
                error = _OURS[failure.ename](failure.evalue)
                error.add_note(place)
                raise error from None
            raise BuildError(f"{place}\n{failure.ename}: {failure.evalue}") from None
        except RuntimeError as failure:
            last_words = log.read_text("utf-8", "replace")[-2000:] if log.exists() else ""
            message = f"{name} lost its kernel, perhaps for memory: {failure}\n{last_words}"
            raise BuildError(message.strip()) from None


def tidied(notebook: NotebookNode) -> NotebookNode:
    """A copy without what changes from run to run, so that stored outputs diff cleanly."""
    notebook = copy.deepcopy(notebook)
    notebook.metadata = nbformat.from_dict(
        {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python", "pygments_lexer": "ipython3"},
        }
    )
    for cell in notebook.cells:
        tags = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
    return notebook
