"""Failures and warnings."""
from __future__ import annotations

import importlib
import sys
import warnings
from types import FrameType
from typing import Any


class Error(Exception):
    """The base of every failure."""

    __module__ = "varit"


class BadInput(Error, ValueError):
    """The call or the model is wrong."""

    __module__ = "varit"


class CannotCompute(Error):
    """The result does not exist, or cannot be found by this method."""

    __module__ = "varit"


class OverLimit(Error):
    """The work would pass max_work, max_terms, max_memory or a fixed limit."""

    __module__ = "varit"


class MissingPackage(Error, ImportError):
    """An optional package is not installed."""


class Note(UserWarning):
    """A warning or a remark that is not part of a result."""

    __module__ = "varit"


def warn(note: str) -> None:
    """Blames the first caller outside the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(note.removeprefix("warning: "), Note, stacklevel=level)


def optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as missing:
        raise MissingPackage(f"this needs another package: pip install {module.partition('.')[0]}") from missing
