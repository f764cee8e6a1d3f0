"""Evaluates a formula, given as varit's JSON, on 0:0.000008:8 with NumPy, and writes it as CSV."""
import json
import sys
from collections import defaultdict
from fractions import Fraction

import numpy as np


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        variables = json.load(file)["variables"]
    t = np.linspace(0, 8, 1000001)
    rates = {term["rate"] for variable in variables for term in variable["terms"]}
    exponentials = {rate: np.exp(float(Fraction(rate)) * t) for rate in rates}
    columns = [t]
    for variable in variables:
        by_rate: dict[str, dict[int, float]] = defaultdict(dict)
        for term in variable["terms"]:
            by_rate[term["rate"]][term["power"]] = float(term["coefficient"])
        total = np.zeros_like(t)
        for rate, powers in by_rate.items():
            descending = [powers.get(k, 0.0) for k in range(max(powers), -1, -1)]
            total += np.polyval(descending, t) * exponentials[rate]
        columns.append(total)
    np.savetxt(sys.stdout.buffer, np.column_stack(columns), fmt="%.12g", delimiter=",",
               header="t,x,y,z", comments="")


if __name__ == "__main__":
    main()
