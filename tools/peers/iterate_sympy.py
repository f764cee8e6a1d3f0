"""IRVIM's iterates of dengue in SymPy, integrating term by term.

Prints "state rate [c0, c1, ...]", with rates in millionths.
"""
import sys
from collections import defaultdict
from functools import lru_cache

from sympy import Add, Expr, Rational, Symbol, exp, expand, integrate, powsimp

t = Symbol("t")
ALPHA, BETA, GAMMA, ETA, MU = map(Rational, ("0.232198", "0.328879", "0.375", "0.0323", "0.000046"))
START = Rational(7675406, 7675893), Rational(487, 7675893), Rational(7, 125)


@lru_cache(maxsize=None)
def response(shape: Expr, rate: Rational) -> Expr:
    """The solution of u' + rate*u = shape with u(0) = 0."""
    primitive = integrate(powsimp(shape * exp(rate * t)), t)
    return expand((primitive - primitive.subs(t, 0)) * exp(-rate * t))


def solve(rate: Rational, forcing: Expr, start: Rational) -> Expr:
    terms = expand(forcing).as_coefficients_dict().items()
    return Add(start * exp(-rate * t), *(c * response(shape, rate) for shape, c in terms))


def report(name: str, iterate: Expr) -> None:
    by_rate: dict[int, dict[int, Rational]] = defaultdict(dict)
    for shape, c in iterate.as_coefficients_dict().items():
        power, exponential = shape.as_independent(exp, as_Add=False)
        rate = exponential.diff(t).subs(t, 0)
        by_rate[int(rate * 10**6)][int(power.as_coeff_exponent(t)[1])] = c
    for rate, powers in by_rate.items():
        print(name, rate, [powers.get(k, 0) for k in range(max(powers) + 1)])


def main() -> None:
    x, y, z = START
    for _ in range(int(sys.argv[1])):
        infection = expand(ALPHA * x * z)
        x, y, z = (solve(MU, MU - infection, START[0]), solve(BETA, infection, START[1]),
                   solve(ETA, GAMMA * (1 - z) * y, START[2]))
    for name, iterate in zip("xyz", (x, y, z)):
        report(name, iterate)


if __name__ == "__main__":
    main()
