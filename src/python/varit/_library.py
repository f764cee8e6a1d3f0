"""The C library, as include/varit declares it. ctypes releases the interpreter lock around each call."""
from __future__ import annotations

from collections.abc import Callable
from ctypes import CDLL, Structure, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, NoReturn


class Number(Structure):
    _fields_ = [("text", c_char_p), ("value", c_double)]


POINTER, TEXT, SIZE, STATUS = c_void_p, c_char_p, c_size_t, c_int
FROM_MODEL = (STATUS, POINTER, POINTER, POINTER)

# Each function's result, and then its parameters.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "version": (TEXT,),
    "context_new": (POINTER,),
    "set": (STATUS, POINTER, TEXT, TEXT),
    "message": (TEXT, POINTER),
    "pace_progress": (None, POINTER, c_double),
    **{f"on_{event}": (None, POINTER, POINTER, POINTER) for event in ("note", "progress", "output")},
    "model_open": (STATUS, POINTER, TEXT, POINTER),
    "model_parse": (STATUS, POINTER, TEXT, TEXT, POINTER),
    "model_name": (TEXT, POINTER, c_int, SIZE),
    "model_text": (SIZE, POINTER, SIZE, POINTER, c_int, SIZE),
    "model_source": (TEXT, POINTER),
    "solution_values": (STATUS, POINTER, POINTER, POINTER, SIZE, POINTER),
    "table_rows": (SIZE, POINTER),
    "table_columns": (SIZE, POINTER),
    "table_heading": (TEXT, POINTER, SIZE),
    "table_text": (TEXT, POINTER, SIZE, SIZE),
    "formula_pieces": (SIZE, POINTER),
    "formula_time": (Number, POINTER, SIZE, c_int),
    "formula_sum": (POINTER, POINTER, SIZE, SIZE),
    "formula_denominator": (POINTER, POINTER, SIZE, SIZE),
    "sum_terms": (SIZE, POINTER),
    "sum_term": (Number, POINTER, SIZE, c_int),
    "write_models": (STATUS, POINTER, POINTER),
    **dict.fromkeys(["model_copy", "solve", "formula_make", "eval", "tabulate", "compare", "horizon"], FROM_MODEL),
    **{f"write_{name}": FROM_MODEL for name in ("formula", "eval", "table", "compare", "horizon", "plot", "show")},
    **{f"{kind}_free": (None, POINTER) for kind in ("context", "model", "solution", "formula", "table")},
}


def open_library() -> CDLL:
    path = Path(__file__).with_name("libvarit.abi3.so")
    try:
        opened = CDLL(str(path))
    except OSError as failure:
        raise ImportError(f"varit cannot load its library: {failure}. Build it with pip install, "
                          "and keep the FLINT that it was built with") from failure
    for name, (result, *parameters) in PROTOTYPES.items():
        function = getattr(opened, f"varit_{name}")
        function.restype, function.argtypes = result, parameters
    return opened


library = open_library()


class Handle(c_void_p):
    """Owns an object of the library, once a call has filled it in."""

    def __init__(self, free: Callable[[Handle], None]) -> None:
        super().__init__()
        self._free = free

    def __del__(self) -> None:
        self._free(self)

    def __reduce__(self) -> NoReturn:
        raise TypeError("of varit's objects, only models and tables can be pickled or deep-copied")
