"""IRVIM's iterates of dengue in symbols, in SymPy's field of fractions, which keeps lowest terms.

A sum maps a rate and a power of t to a coefficient. Prints "state; rate; power; coefficient".
"""
import sys
from collections import defaultdict

from sympy import ZZ
from sympy.polys.fields import FracElement, field

FIELD, ALPHA, BETA, GAMMA, ETA, MU, *START = field("alpha,beta,gamma,eta,mu,x_0,y_0,z_0", ZZ)
Sum = dict[tuple[FracElement, int], FracElement]
ONE: Sum = {(FIELD.zero, 0): FIELD.one}


def combination(*parts: tuple[FracElement, Sum]) -> Sum:
    out: Sum = defaultdict(lambda: FIELD.zero)
    for weight, terms in parts:
        for key, c in terms.items():
            out[key] += weight * c
    return out


def product(a: Sum, b: Sum) -> Sum:
    out: Sum = defaultdict(lambda: FIELD.zero)
    for (r, j), c in a.items():
        for (s, k), d in b.items():
            out[r + s, j + k] += c * d
    return out


def solve(rate: FracElement, forcing: Sum, start: FracElement) -> Sum:
    """The solution of u' + rate*u = forcing."""
    out: Sum = defaultdict(lambda: FIELD.zero)
    for (r, k), c in forcing.items():
        if r + rate == 0:
            out[r, k + 1] += c / (k + 1)
            continue
        for power in range(k, -1, -1):
            c /= r + rate
            out[r, power] += c
            c *= -power
    out[-rate, 0] = start - sum((c for (_, k), c in out.items() if k == 0), FIELD.zero)
    return out


def main() -> None:
    x, y, z = (combination((start, ONE)) for start in START)
    for _ in range(int(sys.argv[1])):
        xz, yz = product(x, z), product(y, z)
        x, y, z = (solve(MU, combination((MU, ONE), (-ALPHA, xz)), START[0]),
                   solve(BETA, combination((ALPHA, xz)), START[1]),
                   solve(ETA, combination((GAMMA, y), (-GAMMA, yz)), START[2]))
    for name, iterate in zip("xyz", (x, y, z)):
        for (rate, power), c in iterate.items():
            print(name, rate, power, c, sep="; ")


if __name__ == "__main__":
    main()
