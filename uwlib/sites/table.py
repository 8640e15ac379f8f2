"""From sheets of text to one table: its headings and its body."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from itertools import zip_longest

from uwlib.errors import InputError
from uwlib.sites import headings, values
from uwlib.sites.formats.text import GAPS
from uwlib.sites.headings import Heading, heading
from uwlib.sites.options import Doubt, Options, can_be_pasted, few, question
from uwlib.sites.rows import TOP, Row, Sheet, require_modest

_SUMMARIES = {"total", "totals", "sum", "mean", "average"}


@dataclass(frozen=True)
class Table:
    """Rows of equal length under their headings. A file without any is headed 1, 2, 3, ..."""

    header: list[str]
    """As the file spells it."""
    titles: list[str]
    """The headings, each with what a second row of units adds to it."""
    rows: list[Row]
    sheet: Sheet
    options: Options
    skipped: list[Row] = field(default_factory=list)
    """Rows among the data that might have been meant as sites."""

    @cached_property
    def columns(self) -> list[tuple[str, ...]]:
        return list(zip(*(row.cells for row in self.rows), strict=True))

    @cached_property
    def headings(self) -> list[Heading]:
        return list(map(heading, self.titles))

    @property
    def indices(self) -> range:
        return range(len(self.header))

    @property
    def remarks(self) -> list[str]:
        """The titles and comments above the table."""
        above = (row for row in self.sheet.rows[:TOP] if row.line < self.rows[0].line)
        return [" ".join(row.cells) for row in above if not row.is_header(self.options)]

    def sample(self, column: int) -> list[str]:
        """Cells that are not blank, spread over a column: enough to tell what it holds."""
        cells = self.columns[column]
        spread = [cell for cell in cells[:: 1 + len(cells) // TOP] if not values.is_blank(cell)]
        return spread or [cell for cell in cells if not values.is_blank(cell)][:TOP]

    def known(self, column: int) -> list[str]:
        """The sample, without -999 and its like."""
        return [cell for cell in self.sample(column) if not values.is_stand_in(cell)]

    def numbers(self, column: int) -> list[str]:
        return list(filter(values.is_numeric, self.known(column)))

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether most cells pass a test. The rest are then reported as faults, row by row."""
        cells = self.known(column)
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)

    def with_role(self, *roles: str) -> list[int]:
        """The columns that are headed as one of ``roles``, but for empty ones and remarks."""
        return [
            column
            for column, title in enumerate(self.headings)
            if title.role in roles
            and (cells := self.sample(column))
            and (title.plain or any(map(values.is_numeric, cells)))
        ]

    def find(self, name: str) -> int | None:
        """The column with this heading, or with this number counted from 1."""
        for same in (str.__eq__, headings.same):
            for texts in (self.header, self.titles):
                if len(found := [i for i, text in enumerate(texts) if same(text, name)]) == 1:
                    return found[0]
            if found:
                raise InputError(
                    f"columns {found[0] + 1} and {found[1] + 1} are both headed {name!r}. "
                    "Give the number of one in place of its heading."
                )
        is_number = name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(self.header)
        return int(name) - 1 if is_number else None

    def named(self, name: str) -> tuple[int, ...]:
        """The column that an option names, or the several of ``A+B``."""
        if "+" in name and name not in (*self.header, *self.titles):
            return tuple(column for part in name.split("+") for column in self.named(part.strip()))
        if (column := self.find(name)) is None:
            nearest = get_close_matches(name, self.header, n=1, cutoff=0.4)
            hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
            known = few("heading", map(repr, self.header))
            raise InputError(f"no column is headed {name!r}. The file has the {known}.{hint}")
        return (column,)

    def label(self, *columns: int) -> str:
        """How an option can refer to one column, or to several together."""
        texts = [(str(i + 1), self.header[i]) for i in columns]
        fit = {t for _, t in texts if self.header.count(t) == 1 and can_be_pasted(t)} - {"none"}
        return "+".join(t if t in fit and not t.isdecimal() else number for number, t in texts)

    def where(self, row: int) -> str:
        return f"{self.sheet.item} {self.rows[row].line} ({self.rows[row].cells[0][:40]})"

    def keeping(self, wanted: Sequence[bool]) -> "Table":
        return replace(self, rows=[r for r, kept in zip(self.rows, wanted, strict=True) if kept])

    def adding(self, title: str, cells: Sequence[str]) -> "Table":
        rows = [Row(r.line, [*r.cells, cell]) for r, cell in zip(self.rows, cells, strict=True)]
        return replace(self, header=[*self.header, title], titles=[*self.titles, title], rows=rows)


def table_of(sheets: list[Sheet], options: Options) -> Table:
    sheet = _chosen(sheets, options)
    header, units, body = _header_and_body(sheet.rows, options)
    if not body:
        raise InputError(
            "the file has no row with two coordinates in it. "
            "Each needs a cell of its own, in a form such as -62.41 or 62°24.6'S."
        )
    rows, skipped = [], []
    for row in body:
        filled = [cell for cell in row.cells if cell]
        if all(map(values.is_blank, filled)):
            continue
        remark = row.is_comment or (len(filled) == 1 and not row.is_data)
        if remark or filled[0].lower().strip(":") in _SUMMARIES:
            if not row.is_comment or row.is_data:
                skipped.append(row)
        elif not (header and all(map(headings.same, row.cells, header))) and row.cells != units:
            rows.append(row)
    if not rows:
        raise InputError("no row has coordinates, or all that do are commented out.")
    width = len(header or rows[0].cells)
    if not sheet.separator:  # A workbook's rows end at their last cell, so most rows decide.
        width = max(width, Counter(len(row.cells) for row in rows).most_common(1)[0][0])
    require_modest(len(rows), len(rows) * width)
    header = (header + [""] * width)[:width] if header else [str(i + 1) for i in range(width)]
    titles = [_title(*cells) for cells in zip_longest(header, units[:width], fillvalue="")]
    return Table(header, titles, [_fitted(r, width, sheet) for r in rows], sheet, options, skipped)


def _title(upper: str, lower: str) -> str:
    """The second row of headings can give a unit, or the rest of a heading."""
    if not heading(upper).role and (heading(lower).role in ("depth", "elevation")):
        return f"{upper} {lower}".strip()
    return f"{upper} ({lower})".strip() if headings.has_unit(lower) else upper or lower


def _chosen(sheets: list[Sheet], options: Options) -> Sheet:
    """The one sheet that looks like a station table. Known headings count for most."""
    if not sheets:
        raise InputError("the workbook has no sheet with cells.")
    names, wanted = [sheet.name for sheet in sheets], options.get("sheet")
    if not names[0] and not names[1:]:
        return sheets[0]
    for spellings in (names, [str(number + 1) for number in range(len(sheets))]):
        if wanted in spellings:
            return sheets[spellings.index(wanted)]
    scores = []
    for sheet in sheets:
        header, _, body = _header_and_body(sheet.rows, options)
        known = bool(body) and Row(0, header).is_header(options)
        scores.append(10_000 * known + sum(row.is_data for row in body[:TOP]))
    likely = [i for i, score in enumerate(scores) if score > max(scores) / 2] or [0]
    if wanted is None and len(likely) == 1:
        return sheets[likely[0]]
    cause = f"has no sheet {wanted!r}" if wanted is not None else "has sites on several sheets"
    answers = {
        f"you mean {names[i]!r}": {"sheet": names[i] if can_be_pasted(names[i]) else str(i + 1)}
        for i in likely
    }
    raise InputError(question(Doubt(f"the workbook {cause}.", answers), options))


def _header_and_body(rows: list[Row], options: Options) -> tuple[list[str], list[str], list[Row]]:
    """The headings, any row of units below them, and the rest."""
    for index, row in enumerate(rows[:TOP]):
        if not row.is_header(options):
            continue
        header = _completed([row.cells[0].lstrip("#% "), *row.cells[1:]], rows[:index][-1:])
        body = rows[index + 1 :]
        # A row of data types can come before the units.
        leading = body[:1] if body and body[0].is_data else body[:2]
        second = next((r for r in leading if _holds_units(r, header, options)), None)
        units = body.pop(body.index(second)).cells if second else []
        first = next((r for r in body if r.is_data or r.is_header(options)), None)
        if first and first.is_data:  # Otherwise this was a title that mentions coordinates.
            return header, units, body
    start = next((i for i, r in enumerate(rows) if r.is_data and not r.is_comment), len(rows))
    above = rows[start - 1].cells if 0 < start < len(rows) else []
    headed = above and all(above) and len(above) == len(rows[start].cells)
    return (above if headed else []), [], rows[start:]


def _completed(header: list[str], above: list[Row]) -> list[str]:
    """A heading that is merged over two rows stands in the upper one."""
    if not above or above[0].is_comment or above[0].is_data or sum(map(bool, above[0].cells)) < 2:
        return header

    def continues(upper: str, text: str) -> bool:
        if heading(text).role == "depth":  # Under "Sensor" or "Burial", but not under a title.
            is_other = len(upper.split()) == 1 and not heading(f"{upper} {text}").role
            return is_other or header.count(text) > 1
        return not text or (headings.is_unit(text) and not heading(text).role)

    pairs = zip_longest(above[0].cells, header, fillvalue="")
    return [f"{upper} {text}".strip() if continues(upper, text) else text for upper, text in pairs]


def _holds_units(row: Row, header: list[str], options: Options) -> bool:
    pairs = zip_longest(row.cells, header, fillvalue="")
    under = [cell for cell, text in pairs if heading(text).role or not text]
    is_unit = headings.is_unit if row.is_header(options) else headings.has_unit
    return any(map(is_unit, under)) and not any(map(values.is_numeric, under))


def _fitted(row: Row, width: int, sheet: Sheet) -> Row:
    if len(row.cells) == width:
        return row
    # Between spaces a missing value leaves no trace, and the cells after it shift.
    short = len(row.cells) < width and sheet.separator in GAPS
    if short or (sheet.separator and any(row.cells[width:])):
        raise InputError(
            f"line {row.line} has {len(row.cells)} cells where the table has {width} columns. "
            f"Quote values that contain {sheet.separator}, and write NA for a missing one."
        )
    return Row(row.line, (row.cells + [""] * width)[:width])
