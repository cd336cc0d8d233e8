"""A table whose header has been settled, and what its columns hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rftfl.model.errors import InputError, quoted
from rftfl.model.formats.tables.headings import INDEX_WORDS, has_word, listed, plain_name
from rftfl.model.formats.tables.rows import Row, is_number
from rftfl.model.formats.tables.spelling import Spelling

# What R, pandas and people write where there is no value.
BLANKS = frozenset(("", "NA", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "None", "-", "?"))
_UNNAMED = re.compile(r"|Unnamed: ?\d+|\.\.\.\d+")
_NUMBERED = re.compile(r"(?:V|X|Var|col(?:umn)?|field|_c)?[ _]?\d+", re.IGNORECASE)
_FEWEST_TO_COUNT = 3


@dataclass(frozen=True)
class Table:
    """`header` is None if the file has none. Every row has a cell for each column."""

    header: list[str] | None
    rows: list[Row]
    delimiter: str

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)

    @cached_property
    def names(self) -> list[str]:
        """The headings. A column without one is called column1, column2 and so on."""
        given = self.header or [""] * self.width
        return [name or f"column{k + 1}" for k, name in enumerate(given)]

    @cached_property
    def goes_by_position(self) -> bool:
        """With no header, or one that a program numbered, such as V1, V2, V3."""
        named = [name for name in self.header or () if not _UNNAMED.fullmatch(name)]
        if not all(map(_NUMBERED.fullmatch, named)):
            return False
        numbers = [int(re.sub(r"\D", "", name)[:9]) for name in named]
        return not numbers or numbers == list(range(numbers[0], numbers[0] + len(numbers)))

    def column(self, k: int) -> list[str]:
        return [row.cells[k] for row in self.rows]

    def named(self, name: object, flag: str) -> int:
        """The column that a flag names, by its heading or as column1, column2 and so on."""
        if (found := self.find(name, flag)) is None:
            raise self.doubt(f"{flag} names no column: {quoted(name)}")
        return found

    def find(self, name: object, flag: str) -> int | None:
        wanted, by_place = str(name), [f"column{k + 1}" for k in range(self.width)]
        for names, key in ((self.names, str), (self.names, plain_name), (by_place, str)):
            matches = [k for k, each in enumerate(names) if key(each) == key(wanted) != ""]
            if len(matches) > 1:
                raise InputError(
                    f"two columns are called {quoted(name)}; give {flag} {by_place[matches[0]]}"
                )
            if matches:
                return matches[0]
        return None

    def is_unnamed(self, k: int) -> bool:
        return self.header is not None and bool(_UNNAMED.fullmatch(self.header[k]))

    def is_empty(self, k: int) -> bool:
        return not any(row.cells[k] for row in self.rows)

    def is_numeric(self, k: int) -> bool:
        """Mostly numbers, so that one slip is reported as such and does not hide the column."""
        cells = [row.cells[k] for row in self.rows[:1000] if row.cells[k] not in BLANKS]
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def counts(self, k: int) -> bool:
        """Whether it runs 0, 1, 2 and so on, or from 1."""
        first = self.rows[0].cells[k]
        in_step = (row.cells[k] == str(at) for at, row in enumerate(self.rows, first == "1"))
        return len(self.rows) >= _FEWEST_TO_COUNT and all(in_step)

    def is_index(self, k: int) -> bool:
        """Whether it only numbers the rows: by its heading, or as a first column that counts."""
        if self.header is None:
            return False
        leads = all(self.is_unnamed(before) or self.is_empty(before) for before in range(k))
        is_named_so = has_word(self.header[k], INDEX_WORDS) and len({*self.column(k)}) == len(
            self.rows
        )
        return is_named_so or (leads and (self.is_unnamed(k) or self.counts(k)))

    def spelling(self, columns: Sequence[int], stated: str | None) -> Spelling:
        cells = (row.cells[k] for row in self.rows for k in columns)
        return Spelling(cells, stated, self.delimiter == ";")

    def doubt(self, question: str, remedy: str = "") -> InputError:
        what = "headings" if self.header else "columns"
        return InputError(
            f"{question}; the {what} are {listed(self.names)}{remedy and '; '}{remedy}"
        )
