from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Mapping
from ctypes import create_string_buffer
from functools import cached_property
from typing import Any

from ._context import Context, decoded
from ._errors import BadInput
from ._formula import Formula
from ._library import Handle, library
from ._mathjax import for_notebook
from ._numbers import Exact, as_float, exact
from ._options import KEYWORDS, Options, check_keywords, encoded, settings
from ._plot import draw
from ._solution import Solution
from ._table import Table

STATES, PARAMETERS, SPAN = range(3)  # varit_model_list
WORD_COLUMNS = ("method", "variable")


class Model:
    """A system of equations with its values. It never changes. varit.load and varit.parse make it."""

    def __init__(self, handle: Handle, name: str, changes: Mapping[str, str]) -> None:
        self.name = name
        self._handle = handle
        self._changes = changes  # name=value by name, for pickle

    def _names(self, kind: int) -> list[str]:
        names = (library.varit_model_name(self._handle, kind, index) for index in itertools.count())
        return [name.decode() for name in itertools.takewhile(bool, names)]

    def _values(self, kind: int) -> dict[str, Exact]:
        def read(index: int) -> Exact:
            room = create_string_buffer(library.varit_model_text(None, 0, self._handle, kind, index) + 1)
            library.varit_model_text(room, len(room), self._handle, kind, index)
            return exact(room.value.decode())

        return {name: read(index) for index, name in enumerate(self._names(kind))}

    def _floats(self, kind: int) -> dict[str, float]:
        return {name: as_float(value, name) for name, value in self._values(kind).items()}

    @cached_property
    def states(self) -> tuple[str, ...]:
        """In the order of every result. An equation for x'' has the states x and x'."""
        return tuple(self._names(STATES))

    @property
    def initial(self) -> dict[str, float]:
        return self._floats(STATES)

    @property
    def parameters(self) -> dict[str, float]:
        return self._floats(PARAMETERS)

    @property
    def span(self) -> tuple[float, float]:
        """The first time and the last."""
        t0, total, _ = self._values(SPAN).values()
        return float(t0), float(t0 + total)  # type: ignore[operator]  # both are Fractions

    @property
    def source(self) -> str:
        """The text that it was read from, without later changes of values."""
        return decoded(library.varit_model_source(self._handle))

    def exact(self, name: str) -> Exact:
        """A parameter, an initial value, t0, total or dt: a Fraction, or 20 digits if it is irrational."""
        values = {**self._values(SPAN), **self._values(PARAMETERS), **self._values(STATES)}
        if name not in values:
            raise BadInput(f"{self.name} has no parameter or state {name!r}")
        return values[name]

    def _changed(self, options: Options) -> Model:
        handle = Context(options).make(library.varit_model_copy, library.varit_model_free, self._handle)
        added = {entry.partition("=")[0]: entry for entry in (value.decode() for name, value in settings(options)
                                                              if name == b"set")}
        kept = {name: entry for name, entry in self._changes.items() if name not in added}
        return Model(handle, self.name, {**kept, **added})

    def with_values(self, values: Mapping[str, object] | None = None, /, **named: object) -> Model:
        """A copy with other parameters, initial values, t0, total or dt. A float means the decimal that repr shows."""
        return self._changed({"set": {**dict({} if values is None else values), **named}})

    def _split(self, call: str, options: Options) -> tuple[Model, Options]:
        """The model with the options that apply as it is read, and the others."""
        check_keywords(call, options)
        rest = {name: value for name, value in options.items() if value is not None}
        early = {name: rest.pop(name) for name in ("set", "symbol") if name in rest}
        return self._changed(early) if early else self, rest

    def _prepare(self, call: str, options: Options) -> tuple[Handle, Context]:
        model, rest = self._split(call, options)
        return model._handle, Context(rest)

    def solve(self, **options: object) -> Solution:
        """An approximation as a function of time: by default IRVIM with n=3. method="reference" is the solution."""
        model, context = self._prepare("solve", options)
        return Solution(model, self.states, context)

    def formula(self, **options: object) -> Formula:
        """One approximation as a formula. method="best" with a `tol` finds the shortest."""
        if options.get("components"):
            raise BadInput('components are several formulas; use write("formula", components=True)')
        model, context = self._prepare("formula", options)
        return Formula(model, self.states, context, has_symbols=options.get("symbol") is not None)

    def _table(self, call: str, function: Callable[..., int], options: Options) -> Table:
        model, context = self._prepare(call, options)
        return Table(context.make(function, library.varit_table_free, model), () if call == "eval" else WORD_COLUMNS)

    def eval(self, **options: object) -> Table:
        """The states and aux outputs at the times `t`, to any `digits` and of any size."""
        return self._table("eval", library.varit_eval, options)

    def table(self, **options: object) -> Table:
        """Values, errors and residuals of several methods at the times `t`."""
        return self._table("table", library.varit_tabulate, options)

    def compare(self, **options: object) -> Table:
        """The errors of several methods over ever longer intervals."""
        return self._table("compare", library.varit_compare, options)

    def horizon(self, **options: object) -> Table:
        """The time at which each error first passes `tol`."""
        return self._table("horizon", library.varit_horizon, options)

    def write(self, command: str, /, format: str | None = None, **options: object) -> str:
        """What a command prints, in any of its formats."""
        commands = [name for name in KEYWORDS if name != "solve"]
        if command not in commands:
            raise BadInput(f"there is no command {command!r}; choose from {', '.join(commands)}")
        model, context = self._prepare(command, options)
        return context.write(getattr(library, f"varit_write_{command}"), format, model)

    def plot(self, *, error: bool = False, axes: Any = None, **options: object) -> Any:
        """Draws approximations against the solution with Matplotlib, or their errors, and returns the axes.

        `method` and `n` may be lists. `t` is the two ends, or all the times. `axes` has one for each state.
        """
        for name in sorted(options):
            if name in KEYWORDS["plot"] and name not in KEYWORDS["solve"]:
                raise BadInput(f'`{name}` is for the gnuplot script of write("plot", {name}=...)')
        model, rest = self._split("plot", options)
        return draw(model.solve, model.states, model.span, rest, error, axes)

    def __str__(self) -> str:
        return self.write("show").rstrip()

    def __repr__(self) -> str:
        return f"<varit.Model {self.name} for {', '.join(self.states)}>"

    def _repr_latex_(self) -> str | None:
        with Context({"method": "rvim"}).muted() as context:
            shown = context.write(library.varit_write_show, "latex", self._handle)
        return for_notebook(shown.partition("The correction functional")[0])

    def __reduce__(self) -> tuple[Callable[..., Model], tuple[object, ...]]:
        return restore, (self.source, self.name, self._changes)


def restore(source: str, name: str, changes: Mapping[str, str]) -> Model:
    with Context({"set": list(changes.values())}).muted() as context:
        handle = context.make(library.varit_model_parse, library.varit_model_free, encoded(name), encoded(source))
    return Model(handle, name, changes)


def parse(text: str, name: str = "model") -> Model:
    """Reads a model from the text of a file. Messages call it `name`."""
    if not isinstance(text, str):
        raise BadInput(f"parse takes the text of a model, not a {type(text).__name__}; load takes a path")
    return Model(Context({}).make(library.varit_model_parse, library.varit_model_free, encoded(name), encoded(text)),
                 name, {})


def load(path: str | os.PathLike[str]) -> Model:
    """Reads the file at a path, or else the bundled model of that name."""
    if not isinstance(path, (str, os.PathLike)) or "\0" in os.fsdecode(path):
        raise BadInput(f"load takes a path or the name of a bundled model, not {path!r}")
    handle = Context({}).make(library.varit_model_open, library.varit_model_free,
                              os.fsencode(os.path.expanduser(path)))
    return Model(handle, os.path.basename(os.fsdecode(path)).removesuffix(".ode"), {})


def models() -> dict[str, str]:
    """The bundled models, each with a line on what it is."""
    lines = Context({}).write(library.varit_write_models, None).splitlines()
    return {name: about for name, about in (line.split(maxsplit=1) for line in lines)}
