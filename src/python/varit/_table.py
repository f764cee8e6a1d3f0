from __future__ import annotations

import html
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any

import numpy
from numpy.typing import DTypeLike, NDArray

from ._errors import BadInput, optional, warn
from ._library import Handle, library
from ._numbers import is_out_of_range

SHOWN_ROWS = 60  # as pandas shows


class Table:
    """The columns and rows of a command's CSV. `rows` has the cells as text, with all their digits."""

    def __init__(self, handle: Handle, word_columns: Collection[str]) -> None:
        width = range(library.varit_table_columns(handle))
        self.columns: tuple[str, ...] = tuple(library.varit_table_heading(handle, c).decode() for c in width)
        self.rows: list[tuple[str, ...]] = [tuple(library.varit_table_text(handle, r, c).decode() for c in width)
                                            for r in range(library.varit_table_rows(handle))]
        self._word_columns = word_columns

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def keys(self) -> tuple[str, ...]:
        """For dict(table)."""
        return self.columns

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """Its rows, as floats unless a column has names."""
        cells = numpy.empty((len(self), len(self.columns)), dtype=object if self._word_columns else numpy.float64)
        for place, column in enumerate(self.columns):
            cells[:, place] = self[column]
        return numpy.asarray(cells, dtype=dtype)

    def text(self, column: str) -> list[str]:
        if column not in self.columns:
            raise BadInput(f"there is no column {column!r}; the table has {', '.join(self.columns)}")
        place = self.columns.index(column)
        return [row[place] for row in self.rows]

    def exact(self, column: str) -> list[Decimal]:
        """The figures as they are printed. An empty cell is NaN."""
        if column in self._word_columns:
            raise BadInput(f"the column {column!r} has no numbers")
        return [Decimal(cell or "nan") for cell in self.text(column)]

    def __getitem__(self, column: str) -> NDArray[Any]:
        """A column as floats, or as strings if it has names."""
        if column in self._word_columns:
            return numpy.array(self.text(column))
        figures = self.exact(column)
        if any(map(is_out_of_range, figures)):
            warn(f"some figures of {column} are out of the range of a float; exact({column!r}) has them whole")
        return numpy.array(figures, dtype=numpy.float64)

    def to_pandas(self) -> Any:
        """A DataFrame of floats. A column with a figure out of their range has Decimals."""
        pandas = optional("pandas")

        def column(name: str) -> object:
            if name == "n" and self._word_columns:
                return pandas.array([int(cell) if cell else None for cell in self.text(name)], dtype="Int64")
            is_lossy = name not in self._word_columns and any(map(is_out_of_range, self.exact(name)))
            return self.exact(name) if is_lossy else self[name]

        return pandas.DataFrame({name: column(name) for name in self.columns})

    def _shown(self) -> list[tuple[str, ...]]:
        if len(self) <= SHOWN_ROWS:
            return self.rows
        return [*self.rows[:SHOWN_ROWS // 2], ("...",) * len(self.columns), *self.rows[-SHOWN_ROWS // 2:]]

    def _aligned(self, rows: list[tuple[str, ...]]) -> str:
        widths = [max(map(len, column)) for column in zip(self.columns, *rows)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in (self.columns, *rows))

    def __str__(self) -> str:
        return self._aligned(self.rows)

    def __repr__(self) -> str:
        return self._aligned(self._shown())

    def _repr_html_(self) -> str:
        def line(tag: str, cells: tuple[str, ...]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "\n".join(line("td", row) for row in self._shown())
        return f"<table>\n<thead>{line('th', self.columns)}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"
