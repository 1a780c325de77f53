"""Tables as people and spreadsheets save them, and tables that spreadsheets can safely open."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chipmotif import messages
from chipmotif.errors import InputError, PathLike, listed
from chipmotif.formats import files, limits
from chipmotif.numerals import in_ascii

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", ".", "-", "#div/0!", "#num!", "#value!"}

Row = tuple[int, list[str]]  # the line number, and the trimmed cells

_FORMULA_START = ("=", "+", "-", "@")
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|infinity)", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([,.'\u00a0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)
_MONTH = "(Mar|Apr|Sept?|Oct|Nov|Dec|Feb)"  # the months that gene names can start with
_DATE = re.compile(rf"\d\d?[-.]{_MONTH}(-\d+)?|{_MONTH}-0\d|\d{{4}}-\d\d-\d\d 00:00:00|\d\d?/\d\d?/\d{{4}}")
_SNIFFED_LINES = 200


@dataclass(frozen=True)
class Table:
    path: PathLike
    header: list[str]
    header_line: int
    rows: list[Row]  # each as long as the header

    def index(self, *names: str) -> int | None:
        """The index of the column for the first of `names` that the header has, ignoring case."""
        keys = [column_key(name) for name in self.header]
        return next((keys.index(column_key(name)) for name in names if column_key(name) in keys), None)

    def column(self, name: str) -> list[str]:
        index = self.index(name)
        if index is None:
            raise InputError(f"There is no column {name!r}.", "Add it.", self.path, self.header_line)
        return [cells[index] for _, cells in self.rows]


def column_key(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip().lstrip("#").strip().casefold())


def number(text: str) -> float | None:
    """The value of a number with a decimal point or comma, or None if the text is no number."""
    if _NUMBER.fullmatch(text):
        return float(text)
    # The scripts that have a full-width comma use it between thousands, and not as a decimal mark.
    text = in_ascii(re.sub(r"(?<=\d)\uff0c(?=\d{3}(?!\d))", "", text) if "\uff0c" in text else text)
    if _NUMBER.fullmatch(plain := text.replace(",", ".")):
        return float(plain)
    grouped = _GROUPED.fullmatch(text)
    return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}") if grouped else None


def is_missing(text: str) -> bool:
    return in_ascii(text).casefold() in MISSING


def column_numbers(rows: Sequence[Row], index: int, path: PathLike) -> list[float | None]:
    """Apply `number` to one column. The other cells decide whether 1,234 means 1.234 or 1234."""
    texts = [cells[index] if index < len(cells) else "" for _, cells in rows]
    values = [number(text) for text in texts]
    unsure = {i for i, text in enumerate(texts) if "," in text and _TWO_WAYS.fullmatch(in_ascii(text))}
    if not unsure:
        return values
    texts = [in_ascii(text.replace("\uff0c", "")) for text in texts]
    others = [text for i, text in enumerate(texts) if values[i] is not None and i not in unsure]
    if not others or any(text.count(",") == 1 and text.rfind(",") > text.rfind(".") for text in others):
        return values
    if not any("." in text or "," in text for text in others):
        cause = f"{texts[min(unsure)]!r} may hold a decimal comma or a thousands separator."
        raise InputError(cause, "Save the numbers with decimal points and no separators.", path, rows[min(unsure)][0])
    return [number(text.replace(",", "")) if i in unsure else values[i] for i, text in enumerate(texts)]


def warn_of_dates(names: Iterable[tuple[int, str]], path: PathLike) -> None:
    """Warn of names that look like dates. Spreadsheets turn OCT4 and SEPT2 into dates, which cannot be undone."""
    if dates := [(line, name) for line, name in names if _DATE.fullmatch(name)]:
        messages.warn(
            f"{path}, line {dates[0][0]}: {listed(dict.fromkeys(name for _, name in dates), 3)} may be a name that"
            " a spreadsheet turned into a date. Format the column as text, and type it again."
        )


def read_rows(path: PathLike, spaces: bool = False, vet: Callable[[str], None] | None = None) -> list[Row]:
    """Every non-empty row. With `spaces`, blanks separate cells if nothing else does. `vet` sees the unsplit text."""
    start = files.first_bytes(path)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old Excel workbook.", "Save it as .xlsx or CSV.", path)
    rows = _workbook_rows(path) if start.startswith(b"PK\x03\x04") else _text_rows(path, spaces, vet)
    rows = [(line, cells) for line, cells in rows if any(cells)]
    while rows and not any(cells[0] for _, cells in rows):
        rows = [(line, cells[1:]) for line, cells in rows]
    return rows


def _workbook_rows(path: PathLike) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            limits.check(sum(entry.file_size for entry in archive.infolist()), limits.TEXT_BYTES, "bytes", path)
        with Path(path).open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(file, data_only=True)
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise
        remedy = "Unpack it if it is a zip archive, or save it as CSV."
        raise InputError("This is not a readable .xlsx workbook.", remedy, path) from None
    first: list[Row] = []
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows = [(row[0].row, [_cell_text(cell) for cell in row]) for row in sheet.iter_rows() if row]
        if sum(sum(map(bool, cells)) > 1 for _, cells in rows) > 1:  # skips a cover sheet or a sheet of notes
            return rows
        first = first or rows
    return first


def _cell_text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if isinstance(cell.value, int) and re.fullmatch("0+", cell.number_format):
        return str(cell.value).zfill(len(cell.number_format))
    return str(cell.value).strip()


def _text_rows(path: PathLike, spaces: bool, vet: Callable[[str], None] | None) -> list[Row]:
    text = files.read_text(path)
    if vet:
        vet(text)
    declared = re.match(r"sep=(.)\n", text)
    if declared:
        text = text[declared.end() - 1 :]
    # A stray quote in a comment would otherwise swallow the lines after it.
    text = re.sub(r"(?m)^#.*$", lambda comment: comment[0].replace('"', ""), text) if "#" in text else text
    delimiter = declared[1] if declared else _delimiter(text, spaces)
    if delimiter == " ":
        return [(line, _words(content)) for line, content in enumerate(text.split("\n"), 1)]
    try:
        return _split(text, delimiter, csv.QUOTE_MINIMAL)
    except csv.Error:
        pass
    try:
        return _split(text, delimiter, csv.QUOTE_NONE)  # its quotes are part of the text
    except csv.Error as error:
        raise InputError(f"This is not a table ({error}).", "Save it as TSV, CSV or .xlsx.", path) from None


def _words(line: str) -> list[str]:
    """R's write.table separates cells by blanks, and quotes them."""
    if '"' not in line:
        return line.split()
    return [(quoted or bare).strip() for quoted, bare in re.findall(r'"([^"]*)"(?!\S)|(\S+)', line)]


def _split(text: str, delimiter: str, quoting: Any) -> list[Row]:
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\n)', '"', text) if '" ' in text else text
    lines = io.StringIO(text)
    reader = csv.reader(lines, delimiter=delimiter, quoting=quoting, skipinitialspace=True, strict=True)
    return [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]


def _delimiter(text: str, spaces: bool) -> str:
    """The separator that most lines contain. Commas have low priority, since they may be decimal marks."""
    sample = re.sub(r'"[^"\n]*"', "x", text[:1_000_000]).split("\n")[:_SNIFFED_LINES]
    lines = [line.replace("\u3000", " ").strip(" ") for line in sample if line.strip() and not line.startswith("#")]
    shares = {mark: sum(mark in line for line in lines) for mark in "\t;,|" + " " * spaces + "\uff0c"}
    most = max(shares.values())
    return next(mark for mark, share in shares.items() if 2 * share > most or not most)


def usual_width(rows: Sequence[Row]) -> int:
    widths = Counter(max(i for i, cell in enumerate(cells) if cell) + 1 for _, cells in rows[:_SNIFFED_LINES])
    return max(widths, key=lambda width: (widths[width], width))


def is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#")


def table_below(path: PathLike, header: Row, rows: Iterable[Row]) -> Table:
    """Fit `rows` to `header`, leaving out comments and repeats of the header."""
    header_line, names = header
    fitted = []
    for line, cells in rows:
        if is_comment(cells) or cells == names:
            continue
        if any(cells[len(names) :]):
            cause = f"The row has {len(cells)} cells, but the header has {len(names)}."
            raise InputError(cause, "Put quotes around a cell that holds the separator.", path, line)
        fitted.append((line, cells[: len(names)] + [""] * (len(names) - len(cells))))
    return Table(path, names, header_line, fitted)


def read_table(path: PathLike, is_header: Callable[[list[str]], bool] = any, spaces: bool = False) -> Table | None:
    """The table whose header is the first row to pass `is_header`, or None. Earlier rows are skipped as titles."""
    rows = read_rows(path, spaces)
    for index, header in enumerate(rows):
        if is_header(header[1]):
            return table_below(path, header, rows[index + 1 :])
    return None


def format_cell(value: object) -> str:
    """One TSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if value is None:
        return "NA"
    if isinstance(value, float):
        return "NA" if math.isnan(value) else f"{value:.6g}"
    text = str(value)
    if len(text) > 1 and text.startswith(_FORMULA_START) and not _NUMBER.fullmatch(text):
        text = "'" + text
    if text.startswith('"') or "\t" in text or "\n" in text or "\r" in text:
        text = '"' + text.replace('"', '""') + '"'
    return text


def unescaped(cell: str) -> str:
    """Undo the escaping of `format_cell`."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_START) else cell


def _format_column(values: Any) -> Iterable[str]:
    if hasattr(values, "dtype"):
        return map(str if values.dtype.kind in "iu" else format_cell, values.tolist())
    known: dict[str, str] = {}  # names repeat, and checking one costs more than looking it up
    return (
        known.get(value) or known.setdefault(value, format_cell(value))
        if isinstance(value, str)
        else format_cell(value)
        for value in values
    )


def format_rows(columns: Iterable[Any]) -> str:
    """TSV lines from columns, which are lists or arrays."""
    lines = "\n".join(map("\t".join, zip(*map(_format_column, columns), strict=True)))
    return lines + "\n" if lines else ""


def format_table(columns: Mapping[str, Any]) -> str:
    return "\t".join(map(format_cell, columns)) + "\n" + format_rows(columns.values())


def table_of(columns: Iterable[str], rows: Sequence[Mapping[str, Any]]) -> str:
    return format_table({name: [row[name] for row in rows] for name in columns})


def write_table(path: PathLike, columns: Mapping[str, Any]) -> None:
    files.write_text(path, format_table(columns))
