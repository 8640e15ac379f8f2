"""Reading a station table."""

from pathlib import Path

from uwlib.common import checks, paths
from uwlib.errors import InputError
from uwlib.sites.sites import Sites


def read_sites(path: str | Path, columns: str = "", depth_m: float | None = None) -> Sites:
    """Read a CSV file with the columns ``x``, ``y`` and ``depth`` in metres, and maybe ``name``."""
    import pandas as pd

    try:
        table = pd.read_csv(paths.sites_file(path), dtype={"name": str})
    except (OSError, ValueError) as error:
        raise InputError(f"sites={str(path)!r} cannot be read: {error}") from None
    table.columns = [name.removesuffix("_m") for name in table.columns]
    if depth_m is not None:
        table["depth"] = depth_m
    if missing := [name for name in ("x", "y", "depth") if name not in table]:
        raise InputError(f"sites={str(path)!r} lacks {checks.listed('column', missing)}.")
    return Sites(
        names=[str(name) for name in table.get("name", table.index + 1)],
        positions_m=checks.rows("sites", table[["x", "y", "depth"]]),
        extras={name: table[name].to_numpy(float) for name in table.select_dtypes("number")},
    )
