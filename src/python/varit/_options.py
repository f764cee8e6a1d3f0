"""Keywords as the options of a context."""
from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator, Mapping

import numpy

from ._errors import BadInput

Options = Mapping[str, object]

EVERYWHERE = "method hbar tol set rate quiet threads max_terms max_memory max_work"
APPROXIMATION = f"{EVERYWHERE} n guess pade stage"

# The library ignores an option that is not a call's own, and the command refuses it, as is done here.
KEYWORDS = {call: names.split() for call, names in {
    "solve": f"{APPROXIMATION} t step",
    "formula": f"{APPROXIMATION} t exact components symbol digits",
    "eval": f"{APPROXIMATION} t certify step digits",
    "table": f"{APPROXIMATION} t residual step digits",
    "compare": f"{APPROXIMATION} until points metric reference step digits",
    "horizon": f"{APPROXIMATION} until step digits",
    "plot": f"{APPROXIMATION} t error residual convergence overlay phase sweep step",
    "show": EVERYWHERE,
}.items()}


def check_keywords(call: str, options: Options) -> None:
    known = KEYWORDS[call]
    for name in options:
        if name == "format":
            raise BadInput("`format` is for a model's write() and a formula's text()")
        if name not in known:
            near = difflib.get_close_matches(name, known, 1)
            raise BadInput(f"{call} does not take `{name}`; "
                           + (f"did you mean `{near[0]}`?" if near else f"it takes {', '.join(sorted(known))}"))


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise BadInput("a zero byte cannot be part of a model or an option")
    return text.encode(errors="replace")


def spelt(value: object) -> str:
    """A float is the decimal that it prints as, and a sequence is a list with commas."""
    if isinstance(value, (bool, numpy.bool_)):
        return str(value).lower()
    if isinstance(value, numpy.ndarray) and value.ndim == 0:
        return spelt(value[()])
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return ",".join(map(spelt, value))
    return str(value)


def settings(options: Options) -> Iterator[tuple[bytes, bytes]]:
    for keyword, value in options.items():
        name = encoded(keyword.replace("_", "-"))
        if isinstance(value, Mapping):
            yield from ((name, encoded(f"{key}={spelt(entry)}")) for key, entry in value.items())
        elif keyword in ("set", "rate", "guess") and isinstance(value, (list, tuple)):  # as a flag that is repeated
            yield from ((name, encoded(spelt(entry))) for entry in value)
        elif value is not None:
            yield name, encoded(spelt(value))
