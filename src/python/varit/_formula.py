from __future__ import annotations

from contextlib import nullcontext
from typing import Any, NamedTuple

import numpy
from numpy.typing import ArrayLike, NDArray

from ._context import Context
from ._errors import BadInput, optional
from ._library import Handle, library
from ._mathjax import for_notebook
from ._numbers import Exact, exact
from ._solution import Solution

WAVES = (None, "cos", "sin")  # by varit_wave
CODE_FORMATS = ("python", "matlab", "c")
SHOWN_TERMS = 200  # a few screens
SHOWN_CHARACTERS = 20_000


class Term(NamedTuple):
    """coefficient * s**power * exp(rate*s + shift) * wave(frequency*s), where s is t less the piece's t0."""

    coefficient: Exact
    power: int
    rate: Exact
    shift: Exact
    frequency: Exact
    wave: str | None


class Piece(NamedTuple):
    """A formula has one for each stage and between switches. Its digits are for the times from low to high."""

    t0: Exact
    low: Exact
    high: Exact


def read_terms(terms: int) -> list[Term]:
    def read(index: int) -> Term:
        coefficient, power, rate, shift, frequency, wave = (
            library.varit_sum_term(terms, index, field).text.decode() for field in range(len(Term._fields)))
        return Term(exact(coefficient), int(power), exact(rate), exact(shift), exact(frequency), WAVES[int(wave)])

    return [read(index) for index in range(library.varit_sum_terms(terms))]


class Formula:
    """An approximation as sums of terms. Model.formula makes it."""

    def __init__(self, model: Handle, states: tuple[str, ...], context: Context, has_symbols: bool) -> None:
        self.states = states
        self._model = model
        self._context = context
        self._written: dict[str, str] = {}
        self._data: Handle | None = None
        self._solution: Solution | None = None
        if has_symbols:
            self._written["text"] = context.write(library.varit_write_formula, "text", model)
        else:
            self._data = context.make(library.varit_formula_make, library.varit_formula_free, model)

    def _numbers(self) -> Handle:
        if self._data is None:
            raise BadInput("a formula in symbols has no numbers; use sympy()")
        return self._data

    @property
    def pieces(self) -> list[Piece]:
        data = self._numbers()
        return [Piece(*(exact(library.varit_formula_time(data, piece, field).text.decode())
                        for field in range(len(Piece._fields))))
                for piece in range(library.varit_formula_pieces(data))]

    def _place(self, state: str, piece: int | None) -> tuple[Handle, int, int]:
        count = library.varit_formula_pieces(self._numbers())
        if state not in self.states:
            raise BadInput(f"there is no state {state!r}; the model has {', '.join(self.states)}")
        if not (count == 1 if piece is None else piece in range(-count, count)):
            raise BadInput(f"give `piece`, from 0 to {count - 1}")
        return self._numbers(), int(piece or 0) % count, self.states.index(state)

    def terms(self, state: str, piece: int | None = None) -> list[Term]:
        """Those of a state, or of its numerator for pade. They can cancel by more digits than a float has."""
        return read_terms(library.varit_formula_sum(*self._place(state, piece)))

    def denominator(self, state: str, piece: int | None = None) -> list[Term] | None:
        """The terms by which those are divided for pade, and None for other methods."""
        terms = library.varit_formula_denominator(*self._place(state, piece))
        return None if terms is None else read_terms(terms)

    def text(self, format: str = "text") -> str:
        """As the command prints it: text, json, latex, sympy, maple, mathematica, python, matlab or c."""
        if format not in self._written:
            # Code has notes of its own, on what doubles can hold.
            with nullcontext() if format in CODE_FORMATS else self._context.muted():
                self._written[format] = self._context.write(library.varit_write_formula, format, self._model)
        return self._written[format]

    def latex(self) -> str:
        return self.text("latex")

    def sympy(self) -> dict[str, Any]:
        """An expression in Symbol("t") for each state, with all its digits."""
        optional("sympy")
        names: dict[str, Any] = {}
        exec(self.text("sympy"), names)
        return dict(names["solution"])

    def __call__(self, t: ArrayLike) -> NDArray[numpy.float64]:
        """Its values, as from Model.solve."""
        if self._solution is None:
            with self._context.muted():
                self._solution = Solution(self._model, self.states, self._context)
        return self._solution(t)

    def _term_count(self) -> int:
        """0 with symbols."""
        pieces = range(0 if self._data is None else library.varit_formula_pieces(self._data))
        return sum(library.varit_sum_terms(library.varit_formula_sum(self._data, piece, state))
                   for piece in pieces for state in range(len(self.states)))

    def _is_short(self) -> bool:
        return self._term_count() <= SHOWN_TERMS and len(self.text()) <= SHOWN_CHARACTERS

    def __str__(self) -> str:
        return self.text().rstrip()

    def __repr__(self) -> str:
        size = "in symbols" if self._data is None else f"of {self._term_count()} terms"
        return str(self) if self._is_short() else f"<varit.Formula {size}; print() shows it whole>"

    def _repr_latex_(self) -> str | None:
        return for_notebook(self.latex()) if self._is_short() else None
