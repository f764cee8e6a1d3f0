"""Approximations against the solution, with Matplotlib."""
from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import numpy
from numpy.typing import NDArray

from ._errors import BadInput, CannotCompute, OverLimit, optional, warn
from ._options import Options, spelt
from ._solution import Solution

Array = NDArray[numpy.float64]

POINTS = 1001  # about the pixels of a panel
PARTS = 40  # a curve that fails is drawn up to the part that did
CURVE_WORK = 6  # seconds, as the command allows a curve
MOST_PANELS = 24
PANELS_IN_A_ROW = 3
MARGIN = 0.25  # of the solution's range, which a curve may leave before it is cut off
WITHOUT_N = ("euler", "heun", "rk3", "rk4", "reference")
USUAL_N = 3


def read_times(t: object, span: tuple[float, float]) -> Array:
    if t is None:
        return numpy.linspace(*span, POINTS)
    text = spelt(t)
    try:
        times = [float(Fraction(entry.strip())) for entry in text.replace(":", ",").split(",")]
    except (ValueError, OverflowError, ZeroDivisionError):
        times = []
    if len(times) < 2:
        raise BadInput(f"`t`: give the two ends of the plot or all its times, not {text[:60]!r}")
    return numpy.linspace(times[0], times[-1], POINTS) if len(times) == 2 or ":" in text else numpy.sort(times)


def read_iterates(n: object) -> Iterator[int]:
    for entry in spelt(n).split(","):
        try:
            first, *rest = map(int, entry.split(":"))
            iterates = range(first, (rest or [first])[-1] + 1, rest[0] if len(rest) == 2 else 1)
        except ValueError:
            iterates = range(0)
        if not iterates:
            raise BadInput(f"`n`: give whole numbers or a range such as 1:4, not {entry!r}")
        yield from iterates


def approximants(options: Options) -> Iterator[tuple[str, Options]]:
    """The label and the options of each curve."""
    for method in map(str.strip, spelt(options.get("method", "rvim,irvim")).split(",")):
        own: dict[str, object] = {**options, "method": method}
        if method.lower() == "best":  # n lists what it may try
            yield method, own
        elif method.lower() in WITHOUT_N or (method.lower() == "pade" and "pade" in options):
            yield method, {name: value for name, value in own.items() if name != "n"}
        else:
            for n in read_iterates(options.get("n", USUAL_N)):
                yield f"{method}, n = {n}", dict(own, n=n)


def solve_each(solve: Callable[..., Solution], options: Options) -> dict[str, Solution]:
    """An option such as hbar serves the methods that take it, and is refused only if none does."""
    solutions: dict[str, Solution] = {}
    refusals: dict[str, list[BadInput]] = defaultdict(list)
    for label, own in dict(approximants(options)).items():
        while label not in solutions:
            try:
                solutions[label] = solve(**own)
            except BadInput as refusal:
                foreign = re.match(r"`(\w+)` is for ", str(refusal))
                if foreign is None or foreign[1] not in own:
                    raise
                refusals[foreign[1]].append(refusal)
                own = {name: value for name, value in own.items() if name != foreign[1]}
    for refused in refusals.values():
        if len(refused) == len(solutions):
            raise refused[0]
    return {label: solution for label, solution in solutions.items() if label != "reference"}


def follow(solution: Solution, label: str, times: Array, t0: float) -> Array:
    """The values as far as they go on each side of t0, and NaN beyond."""
    values = numpy.full((len(solution.states), times.size), numpy.nan)
    for side in numpy.flatnonzero(times >= t0), numpy.flatnonzero(times < t0)[::-1]:
        try:
            for part in numpy.array_split(side, PARTS):
                values[:, part] = solution(times[part])
        except (CannotCompute, OverLimit) as failure:
            warn(f"the curve of {label} stops early: {failure}")
    return values


def make_panels(count: int) -> Any:
    if count > MOST_PANELS:
        raise BadInput(f"a plot has at most {MOST_PANELS} states; draw some of them from solve()")
    columns = min(count, PANELS_IN_A_ROW)
    rows = -(-count // columns)
    figure = optional("matplotlib.pyplot").figure(figsize=(4 * max(columns, 1.5), 3.2 * rows), layout="constrained")
    return numpy.array([figure.add_subplot(rows, columns, place + 1) for place in range(count)])


def draw_values(panel: Any, times: Array, truth: Array, curves: dict[str, Array]) -> None:
    """The solution sets the range, so that an iterate that runs away does not flatten it."""
    panel.plot(times, truth, color="black", label="solution")
    known = truth[numpy.isfinite(truth)]
    low, high = (known.min(), known.max()) if known.size else (0, 0)
    height = high - low or numpy.inf
    for label, values in curves.items():
        # Cut far outside the panel, so that no line joins the two sides of a pole.
        panel.plot(times, numpy.where(abs(values - low) < 10 * height, values, numpy.nan), "--", label=label)
    bottom, top = panel.get_ylim()
    panel.set_ylim(max(bottom, low - MARGIN * height), min(top, high + MARGIN * height))


def draw_errors(panel: Any, times: Array, truth: Array, curves: dict[str, Array]) -> None:
    """An error within the rounding of the floats is not known, and is left out."""
    panel.set_yscale("log")
    for label, values in curves.items():
        errors = abs(values - truth)
        panel.plot(times, numpy.where(errors > 40 * numpy.spacing(abs(truth)), errors, numpy.nan), label=label)


def draw(solve: Callable[..., Solution], states: tuple[str, ...], span: tuple[float, float], options: Options,
         error: bool, axes: Any) -> Any:
    times = read_times(options.get("t"), span)
    shared = {"max_work": CURVE_WORK, **options, "quiet": True, "t": (times[0], times[-1])}
    limits = {name: value for name, value in shared.items() if name.startswith("max_")}
    solutions = solve_each(solve, shared)
    if error and not solutions:
        raise BadInput("the reference has no error to draw; name another `method`")
    panels = make_panels(len(states)) if axes is None else numpy.ravel(axes)
    if len(panels) != len(states):
        raise BadInput(f"give {len(states)} axes, one for each state")
    truth = follow(solve(method="reference", **limits), "the solution", times, span[0])
    curves = {label: follow(solution, label, times, span[0]) for label, solution in solutions.items()}
    for i, (panel, state) in enumerate(zip(panels, states)):
        with numpy.errstate(invalid="ignore"):
            (draw_errors if error else draw_values)(panel, times, truth[i],
                                                    {label: values[i] for label, values in curves.items()})
        panel.set(xlabel="t", ylabel=f"error of {state}" if error else state)
    panels[0].legend()
    return panels
