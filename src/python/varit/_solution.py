from __future__ import annotations

import numpy
from numpy.typing import ArrayLike, NDArray

from ._context import Context
from ._errors import BadInput
from ._library import Handle, library


def as_times(t: ArrayLike) -> NDArray[numpy.float64]:
    try:
        given = numpy.asarray(t)
        if t is None or given.dtype.kind == "c":
            raise TypeError("they are not real")
        if given.dtype.kind in "mM":
            raise TypeError("the model does not know the unit of dates and durations")
        return numpy.asarray(given, dtype=numpy.float64, order="C")
    except (TypeError, ValueError, OverflowError) as failure:
        raise BadInput(f"the times must be numbers: {failure}") from None


class Solution:
    """One approximation as a function of time. Model.solve makes it."""

    def __init__(self, model: Handle, states: tuple[str, ...], context: Context) -> None:
        self.states = states
        self._context = context
        self._handle = context.make(library.varit_solve, library.varit_solution_free, model)

    def __call__(self, t: ArrayLike) -> NDArray[numpy.float64]:
        """The states on the first axis, and then the shape of t. Each is within two units of its last place."""
        times = as_times(t)
        values = numpy.empty((len(self.states), *times.shape))
        self._context.call(library.varit_solution_values, values.ctypes.data, self._handle, times.ctypes.data,
                           times.size)
        return values

    def __repr__(self) -> str:
        return f"<varit.Solution for {', '.join(self.states)}>"
