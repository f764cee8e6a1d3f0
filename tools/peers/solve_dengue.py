"""Solves dengue to t = 100 from Python: `varit` or `scipy`, and then `times` or `sweep`.

It prints a thousand of the values as CSV, and on standard error the seconds that the work took.
"""
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

import varit

Array = NDArray[np.float64]
Solver = Callable[[float, Array], Array]

DENGUE = varit.load("dengue")
START = [7675406 / 7675893, 487 / 7675893, 7 / 125]
END = np.array([100.0])
SHOWN = 1000


def by_varit(alpha: float, times: Array) -> Array:
    return DENGUE.with_values(alpha=alpha).solve(method="reference")(times)


def by_scipy(alpha: float, times: Array) -> Array:
    def slopes(_: float, state: Array) -> list[float]:
        x, y, z = state.tolist()
        infection = alpha * x * z
        return [0.000046 * (1 - x) - infection, infection - 0.328879 * y, 0.375 * (1 - z) * y - 0.0323 * z]

    is_dense = times is not END  # interpolants would cost the sweep three more slopes a step
    result = solve_ivp(slopes, (0, END[0]), START, method="DOP853", rtol=1e-13, atol=1e-16, dense_output=is_dense)
    return np.asarray(result.sol(times) if is_dense else result.y[:, -1:])


def million_times(solve: Solver) -> Array:
    return solve(0.232198, np.linspace(0, END[0], 1_000_000))


def sweep(solve: Solver) -> Array:
    return np.hstack([solve(alpha, END) for alpha in np.linspace(0.1, 0.4, 1000).tolist()])


def main() -> None:
    solve = {"varit": by_varit, "scipy": by_scipy}[sys.argv[1]]
    work = {"times": million_times, "sweep": sweep}[sys.argv[2]]
    start = time.perf_counter()
    values = work(solve)
    print(time.perf_counter() - start, file=sys.stderr)
    np.savetxt(sys.stdout.buffer, values.T[::values.shape[1] // SHOWN], delimiter=",", header="x,y,z", comments="")


if __name__ == "__main__":
    main()
