"""IRVIM's iterate n of dengue on 0:0.1:16, by SciPy's DOP853 on the cascade, as CSV."""
import sys

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

START = np.array([7675406 / 7675893, 487 / 7675893, 7 / 125])
RATES = np.array([[0.000046], [0.328879], [0.0323]])


def slopes(_: float, flat: NDArray[np.float64]) -> NDArray[np.float64]:
    iterates = flat.reshape(3, -1)
    x, y, z = np.column_stack((START, iterates[:, :-1]))
    infection = 0.232198 * x * z
    forcing = np.array([0.000046 - infection, infection, 0.375 * (1 - z) * y])
    return np.ravel(forcing - RATES * iterates)


def main() -> None:
    n = int(sys.argv[1])
    times = np.linspace(0, 16, 161)
    result = solve_ivp(slopes, (0, 16), np.repeat(START, n), method="DOP853", t_eval=times,
                       rtol=1e-13, atol=1e-16)
    np.savetxt(sys.stdout.buffer, np.column_stack((times, result.y[n - 1::n].T)), fmt="%.12g",
               delimiter=",", header="t,x,y,z", comments="")


if __name__ == "__main__":
    main()
