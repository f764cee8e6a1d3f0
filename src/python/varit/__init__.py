"""Explicit approximate solutions of ODE systems, with every digit right.

    model = varit.load("dengue")
    model.solve(n=5)(8.0)      # the fifth IRVIM iterate at t = 8
    model.formula(n=3)
    model.compare()

Keywords are the long flags of the command `varit`, with _ for -.
"""
from ._errors import BadInput, CannotCompute, Error, Note, OverLimit
from ._formula import Formula, Piece, Term
from ._library import library
from ._model import Model, load, models, parse
from ._solution import Solution
from ._table import Table

__version__: str = library.varit_version().decode()
__all__ = ["BadInput", "CannotCompute", "Error", "Formula", "Model", "Note", "OverLimit", "Piece", "Solution", "Table",
           "Term", "load", "models", "parse"]
