"""Which columns name the sites. It takes their positions to see whether a column does."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from uwlib.common.checks import Floats
from uwlib.sites.table import Table
from uwlib.sites.values import is_numeric, is_point

# Headings of a name column, the likeliest first.
_NAMES = [
    r"name",
    r"(station|sta|stn|site|sensor|node|buoy|mooring)( (name|id|code|no|number))?",
    r"(station|site)(name|id)|label|obs|reference designator",
    r"id|code",
    r".*\bname\b.*|title",
    r".*\b(id|station|site)\b.*",
]
# Headings of a group within which stations are numbered afresh.
_GROUP = r".*\b(array|network|net|line|transect|group|gate|area|region|project|collection)\b.*"
# Headings of a number that can tell rows apart where no name does.
_NUMBER = r"((receiver|serial|instrument) ?)?(no|nr|num|number|sn)?"
_SAME_STATION_M = 200


def name_columns(table: Table, used: set[int], xy_m: Floats) -> tuple[int, ...]:
    """The likeliest heading, unless it gives one name to several places."""
    if name := table.options.get("name"):
        return () if name.lower() == "none" else table.named(name)
    free = [i for i in table.indices if i not in used and any(table.columns[i])]
    ranked = by_heading(table, free)
    texts = [i for i in free if len(set(table.columns[i])) == len(table.rows)]
    texts = [i for i in texts if any(not (is_numeric(c) or is_point(c)) for c in table.sample(i))]
    numbers = [i for i in free if table.headings[i].says(f"^(?=.){_NUMBER}$")]
    groups = [i for i in free if re.fullmatch(_GROUP, table.headings[i].text)]
    if groups and not ranked and not texts:
        ranked = numbers
    if not ranked:
        return tuple(texts[:1])
    first = ranked[0]
    if (count := _count(table, first)) == len(table.rows):
        return (first,)
    pairs = [(i, first) for i in groups if _count(table, i, first) > max(count, _count(table, i))]
    candidates = [*pairs, *((column,) for column in ranked)]
    candidates += [tuple(sorted((first, other))) for other in ranked[1:]]
    candidates += [(i,) for i in texts if not table.headings[i].says("date|time")]
    candidates += [(i,) for i in numbers]
    if "keep" in table.options and count > 1 and "site" not in table.headings[first].text:
        # A station may have moved, and the names of its deployments would leave nothing to choose.
        candidates = [
            each for each in candidates if each in pairs or _count(table, *each) < len(table.rows)
        ]
    return next((each for each in candidates if _tells_apart(table, each, xy_m)), (first,))


def by_heading(table: Table, columns: Sequence[int]) -> list[int]:
    """The columns whose headings suit names, the likeliest first."""
    suited = (i for words in _NAMES for i in columns if re.fullmatch(words, table.headings[i].text))
    return list(dict.fromkeys(suited))


def written(table: Table, columns: tuple[int, ...]) -> list[str]:
    """Each row's name, or nothing. The parts of a name are joined by a hyphen."""
    return ["-".join(filter(None, (row.cells[i] for i in columns))) for row in table.rows]


def _count(table: Table, *columns: int) -> int:
    return len(set(written(table, columns)))


def _tells_apart(table: Table, columns: tuple[int, ...], xy_m: Floats) -> bool:
    """Whether rows of one name mostly lie together, as a station's deployments do."""
    rows = defaultdict(list)
    for index, name in enumerate(written(table, columns)):
        rows[name].append(index)
    spans_m = [np.ptp(xy_m[each], axis=0).max() for each in rows.values() if each[1:]]
    extent_m = np.ptp(xy_m, axis=0).max()
    return not spans_m or bool(np.median(spans_m) <= max(_SAME_STATION_M, extent_m / 4))
