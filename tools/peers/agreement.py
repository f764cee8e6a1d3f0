"""Checks that a peer computed what varit did."""
import json
import re
import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

Key = tuple[str, int, int]
sys.set_int_max_str_digits(0)


def varit_terms(path: Path) -> Iterator[tuple[Key, str]]:
    for variable in json.loads(path.read_text())["variables"]:
        for term in variable["terms"]:
            rate = int(Fraction(term["rate"]) * 10**6)
            yield (variable["name"], rate, term["power"]), term["coefficient"]


def peer_terms(path: Path) -> Iterator[tuple[Key, str]]:
    for line in path.read_text().splitlines():
        if re.match(r"[A-Za-z]'? -?\d+ *\[", line):
            name, rate, coefficients = line.split(maxsplit=2)
            for power, c in enumerate(coefficients.replace(" ", "").strip("[]").split(",")):
                if c not in ("0", ""):
                    yield (name, int(rate), power), c.replace("(", "").replace(")", "")


def same_fractions(ours: Path, theirs: Path) -> bool:
    return dict(varit_terms(ours)) == dict(peer_terms(theirs))


def same_decimals(ours: Path, theirs: Path) -> bool:
    """Every term to 20 digits. In floats the peer has some more, which are rounding noise."""
    peer = dict(peer_terms(theirs))
    return all(key in peer and abs(Decimal(peer[key]) / Decimal(c) - 1) < Decimal("1e-20")
               for key, c in varit_terms(ours))


def value_in_symbols(expression: str) -> Fraction:
    """At a point where no rates coincide."""
    names = "alpha beta gamma eta mu x_0 y_0 z_0".split()
    point = {name: Fraction(k * k + 3, 7 ** k + 10) for k, name in enumerate(names)}
    python = re.sub(r"(?<![\w^])(\d+)", r"F(\1)", expression.replace("**", "^")).replace("^", "**")
    return Fraction(eval(python, {"F": Fraction, **point}))


def same_in_symbols(ours: Path, theirs: Path) -> bool:
    sys.setrecursionlimit(20000)  # a long sum is a deep expression
    mine = [[v["name"], term["rate"], term["power"], term["coefficient"]]
            for v in json.loads(ours.read_text())["variables"] for term in v["terms"]]
    other = [line.split("; ") for line in theirs.read_text().splitlines() if line[:2] in ("x;", "y;", "z;")]
    values = [{(name, value_in_symbols(rate), int(power), value_in_symbols(c)) for name, rate, power, c in terms}
              for terms in (mine, other)]
    return values[0] == {term for term in values[1] if term[-1] != 0}


def same_values(ours: Path, theirs: Path) -> bool:
    """To 1e-8, since the sum in doubles loses the other digits."""
    mine, other = (np.loadtxt(path, delimiter=",", skiprows=1) for path in (ours, theirs))
    return mine.shape == other.shape and bool(np.max(np.abs(mine - other)) < 1e-8)


def same_to_digits(digits: int) -> Callable[[Path, Path], bool]:
    """Each value beside its own size, however small that is."""
    def agrees(ours: Path, theirs: Path) -> bool:
        mine, other = (np.loadtxt(path, delimiter=",", skiprows=1) for path in (ours, theirs))
        return mine.shape == other.shape and bool(np.all(np.abs(mine - other) <= 10.0 ** -digits * np.abs(mine)))
    return agrees
