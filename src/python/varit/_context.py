"""Calls of the library: their options, notes, output, failures and interruptions."""
from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from ctypes import CFUNCTYPE, byref, c_char_p, c_int

from ._errors import BadInput, CannotCompute, Error, OverLimit, warn
from ._library import Handle, library
from ._options import Options, settings

FAILURES = {1: BadInput, 2: CannotCompute, 3: OverLimit}  # by varit_status
# Each report takes the interpreter lock, and another thread may keep it waiting for 5 ms.
SECONDS_BETWEEN_REPORTS = 0.05

# Python raises KeyboardInterrupt as it enters a function, before any `try`, and ctypes would drop it. So each callback
# is a built-in method: that of a list, or of a generator that waits inside a `try`. They take only the first of C's
# arguments, or none.
NOTE_CALLBACK = CFUNCTYPE(None, c_char_p)
OUTPUT_CALLBACK = CFUNCTYPE(c_int, c_char_p)
PROGRESS_CALLBACK = CFUNCTYPE(c_int)


def decoded(raw: bytes) -> str:
    return raw.decode(errors="replace")


def pass_on(notes: list[bytes]) -> None:
    while notes:
        warn(decoded(notes.pop(0)))


def listen(notes: list[bytes], output: list[bytes], raised: list[BaseException]) -> Generator[int, bytes | None, None]:
    """Answers the library with 0 until something is raised, and then with 1."""
    try:
        part = yield 0
        while True:
            output.append(part or b"")
            pass_on(notes)
            part = yield 0
    except GeneratorExit:
        return
    except BaseException as exception:
        raised.append(exception)
    while True:
        yield 1


class Context:
    """Threads take turns with it, and so with a solution that only it calls."""

    def __init__(self, options: Options) -> None:
        self._handle = Handle(library.varit_context_free)
        self._handle.value = library.varit_context_new()
        self._notes: list[bytes] = []
        self._output: list[bytes] = []
        self._raised: list[BaseException] = []
        self._lock = threading.RLock()
        self._listen()
        self.set(options)

    def set(self, options: Options) -> None:
        for name, value in settings(options):
            self._conclude(library.varit_set(self._handle, name, value))

    def _listen(self) -> None:
        listener = listen(self._notes, self._output, self._raised)
        next(listener)
        self._callbacks = (NOTE_CALLBACK(self._notes.append), OUTPUT_CALLBACK(listener.send),
                           PROGRESS_CALLBACK(listener.__next__))
        library.varit_on_note(self._handle, self._callbacks[0], None)
        library.varit_on_output(self._handle, self._callbacks[1], None)
        library.varit_on_progress(self._handle, self._callbacks[2], None)
        library.varit_pace_progress(self._handle, SECONDS_BETWEEN_REPORTS)

    def _conclude(self, status: int) -> None:
        if self._raised:
            self._listen()
            raise self._raised.pop()
        pass_on(self._notes)
        if status != 0:
            raise FAILURES.get(status, Error)(decoded(library.varit_message(self._handle)))

    def call(self, function: Callable[..., int], *arguments: object) -> None:
        """The context goes last."""
        with self._lock:
            if self._raised:  # a second interruption came before the first was raised
                self._raised.clear()
                self._listen()
            self._notes.clear()
            self._output.clear()
            self._conclude(function(*arguments, self._handle))

    def make(self, function: Callable[..., int], free: Callable[[Handle], None], *arguments: object) -> Handle:
        made = Handle(free)
        self.call(function, byref(made), *arguments)
        return made

    def write(self, function: Callable[..., int], format: str | None, *arguments: object) -> str:
        with self._lock:
            self.set({"format": format})
            self.call(function, None, *arguments)
            written = b"".join(self._output)
            self._output.clear()
        return decoded(written)

    @contextmanager
    def muted(self) -> Iterator[Context]:
        """For work whose notes have been given already."""
        with self._lock:
            try:
                library.varit_on_note(self._handle, None, None)
                yield self
            finally:
                library.varit_on_note(self._handle, self._callbacks[0], None)
