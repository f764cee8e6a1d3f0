"""Times processes that write to a file, varit and a peer in turn, and prints the ratios."""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from agreement import same_decimals, same_fractions, same_in_symbols, same_to_digits, same_values

HERE = Path(__file__).parent
VARIT = sys.argv[1]
SECONDS_PER_ROW = 4
MOST_RUNS = 25


@dataclass
class Row:
    ours: str
    peer_name: str
    peer: list[str]
    agrees: Callable[[Path, Path], bool] | None = None
    patience: float | None = None  # the peer is stopped after this many times varit's time
    script: list[str] | None = None  # in place of the command; it and its peer leave imports out of their own times

    def command(self, more: str = "") -> list[str]:
        return self.script or varit(self.ours + more)


def gp(call: str, digits: int = 38, printed: int = 38) -> list[str]:
    script = f'default(format, "g.{printed}"); read("{HERE}/iterate.gp"); {call}'
    return ["sh", "-c", 'echo "$1" | gp -q -f -s 4G -D realprecision="$2"', "sh", script, str(digits)]


def maxima(script: str, n: int) -> list[str]:
    return ["maxima", "--very-quiet", f'--batch-string=load("{HERE}/{script}")$ irvim({n})$']


def python(script: str, *arguments: str) -> list[str]:
    return [sys.executable, "-B", str(HERE / script), *arguments]


def compiled(folder: Path, source: str, *libraries: str) -> str:
    """Builds a peer that is written in C, and returns the program's path."""
    program = str(folder / Path(source).stem)
    subprocess.run(["cc", "-O3", str(HERE / source), "-o", program, *(f"-l{name}" for name in libraries), "-lm"],
                   check=True)
    return program


def varit(arguments: str) -> list[str]:
    return [VARIT, *arguments.split()]


def model_file(folder: Path, name: str, *lines: str) -> Path:
    path = folder / f"{name}.ode"
    path.write_text("\n".join(lines) + "\n")
    return path


def chain(folder: Path, states: int) -> Path:
    """A line of compartments, each feeding the next at a saturating rate."""
    lines = ["x0' = -x0/2 - x0^2/10", "x0(0) = 1"]
    for i in range(1, states):
        lines += [f"x{i}' = x{i - 1}/2 + x{i - 1}^2/10 - x{i}/2 - x{i}^2/10", f"x{i}(0) = {i % 7 + 1}/10"]
    return model_file(folder, f"chain{states}", *lines, "@ total=2, dt=0.1")


def rod(folder: Path, states: int) -> Path:
    """The heat equation between two cold ends, from a uniform start."""
    lines = [f"u{i}' = {(states + 1)**2}*(u{i - 1} - 2*u{i} + u{i + 1}); u{i}(0) = 1" for i in range(1, states + 1)]
    return model_file(folder, f"rod{states}", *lines, f"par u0=0, u{states + 1}=0")


def against_itself(ours: str, name: str, other: str) -> Row:
    return Row(ours, name, varit(other))


def in_python(name: str, work: str) -> Row:
    return Row(name, "SciPy, DOP853", python("solve_dengue.py", "scipy", work), same_to_digits(8),
               script=python("solve_dengue.py", "varit", work))


def rows(folder: Path) -> list[Row]:
    formula = folder / "formula.json"
    run(varit("formula dengue --format json"), formula)
    dense = "eval dengue --t 0:0.000008:8 --format csv"
    many = "eval dengue -n 100 --t 0:0.1:16 --format csv"
    short, long = chain(folder, 100), chain(folder, 1000)
    oscillator = model_file(folder, "van-der-pol", "x' = y", "y' = (1 - x^2)*y - x", "init x=2, y=0")
    long_run = f"eval {oscillator} -m reference --t 1e5 --format csv"
    gsl = [compiled(folder, "van_der_pol_gsl.c", "gsl", "gslcblas"), "1e5"]
    reaction = model_file(folder, "robertson", "a' = -0.04*a + 1e4*b*c", "b' = 0.04*a - 1e4*b*c - 3e7*b^2",
                          "c' = 3e7*b^2", "init a=1, b=0, c=0")
    cvode = [compiled(folder, "robertson_cvode.c", "sundials_cvode", "sundials_nvecserial"), "1e11"]
    heat_short, heat_long = (f"eval {rod(folder, states)} -m reference --t 1" for states in (100, 1000))
    return [
        Row("formula dengue -n 5 --exact", "PARI/GP", gp("irvim(5, 1)"), same_fractions),
        Row("formula dengue -n 6", "PARI/GP, 96 digits", gp("irvim(6, 1.)", 96, 67), same_decimals),
        Row("formula dengue -n 7", "PARI/GP, 154 digits", gp("irvim(7, 1.)", 154, 116), same_decimals),
        Row("formula dengue -m rvim -n 10 --exact", "PARI/GP", gp("rvim(10)"), same_fractions),
        Row("formula dengue -m hpm -n 24", "PARI/GP, 57 digits", gp("hpm(24, 1.)", 57, 41), same_decimals),
        Row("formula meningitis -n 8 --exact", "PARI/GP", gp("meningitis(8, 1)"), same_fractions),
        Row("formula meningitis -n 9", "PARI/GP, 96 digits", gp("meningitis(9, 1.)", 96, 50), same_decimals),
        Row("formula van-der-pol -m rvim -n 7 --exact", "PARI/GP", gp("vanderpol(7)"), same_fractions),
        Row("formula dengue -n 4 --exact", "SymPy", python("iterate_sympy.py", "4"), same_fractions),
        Row("formula dengue -n 5 --exact", "Maxima", maxima("iterate.mac", 5), same_fractions),
        Row("formula dengue --symbol all -n 2", "SymPy", python("symbolic_sympy.py", "2"), same_in_symbols),
        Row("formula dengue --symbol all -n 3", "SymPy", python("symbolic_sympy.py", "3"), same_in_symbols,
            patience=200),
        Row("formula dengue --symbol all -n 3", "Maxima", maxima("symbolic.mac", 3), same_in_symbols),
        Row(many, "SciPy, DOP853", python("cascade_scipy.py", "100"), same_values),
        Row(dense, "NumPy, savetxt", python("evaluate_numpy.py", str(formula)), same_values),
        in_python("u(t), a million times", "times"),
        in_python("solve(), a thousand models", "sweep"),
        Row(long_run, "GSL, rk8pd", gsl, same_to_digits(7)),
        Row(f"{long_run} --digits 8", "GSL, rk8pd", gsl, same_to_digits(7)),
        Row(f"eval {reaction} -m reference --t 1e11 --format csv", "CVODE", cvode, same_to_digits(8)),
        against_itself(heat_long, "100 states", heat_short),
        against_itself("compare dengue", "`--version`", "--version"),
        against_itself("compare dengue -m rvim,irvim,irvim-gs,jvim,adm,hpm,ham,pade,laplace-pade",
                       "`--version`", "--version"),
        against_itself(many, "`--version`", "--version"),
        against_itself("eval dengue -m hpm -n 100 --t 0:0.1:8", "`--version`", "--version"),
        against_itself(many.replace("100", "1000"), "n = 100", many),
        against_itself(dense.replace("0.000008", "0.0000008"), "a tenth of the points", dense),
        against_itself("eval dengue --stage 0.001 --t 100", "a tenth of the stages",
                       "eval dengue --stage 0.01 --t 100"),
        *(against_itself(f"eval {model} --stage auto --tol 1e-8", "`--version`", "--version")
          for model in ("dengue", "dengue-counts", "dengue-sirs", "meningitis", "budworm",
                        "dengue --t 0:365")),
        against_itself("eval dengue --t 0:1:100 --stage 1 --certify", "`--version`", "--version"),
        against_itself("formula dengue -m best --tol 1e-4", "`--version`", "--version"),
        against_itself("formula meningitis -m best --tol 1e-6", "`--version`", "--version"),
        against_itself("reproduce", "`--version`", "--version"),
        *(against_itself(f"{command} {long}", "100 states", f"{command} {short}")
          for command in ("formula", "eval", "compare")),
    ]


def run(command: list[str], output: Path, limit: float | None = None, times_itself: bool = False) -> float:
    output.unlink(missing_ok=True)
    with output.open("wb") as file:
        start = time.perf_counter()
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=file, stderr=subprocess.PIPE, check=True,
                              timeout=limit)
        return float(done.stderr) if times_itself else time.perf_counter() - start


def peak_megabytes(command: list[str], output: Path) -> float:
    report = output.with_suffix(".memory")
    run(["/usr/bin/time", "--format=%M", f"--output={report}", *command], output)
    return int(report.read_text()) / 1000


def line(row: Row, folder: Path, figures: tuple[float, float, float], result: str) -> str:
    mine, memory, other = figures
    name = row.ours.replace(f"{folder}/", "")
    return f"| `{name}` | {mine:.3f} | {memory:.0f} | {row.peer_name} | {other:.3f} | {result} |"


def measure(row: Row, folder: Path) -> str:
    ours, theirs = folder / "ours", folder / "theirs"
    times: list[tuple[float, float]] = []
    while len(times) < MOST_RUNS and sum(a + b for a, b in times) < SECONDS_PER_ROW:
        first = run(row.command(), ours, times_itself=bool(row.script))
        limit = row.patience and row.patience * first
        try:
            times.append((first, run(row.peer, theirs, limit, bool(row.script))))
        except subprocess.TimeoutExpired as stopped:
            return line(row, folder, (first, peak_megabytes(row.command(), ours), stopped.timeout),
                        f"over {row.patience}× faster; it was stopped")
    mine, other = (statistics.median(column) for column in zip(*times))
    as_data = " --format json" if row.ours.startswith("formula") and row.agrees else ""
    memory = peak_megabytes(row.command(as_data), ours)
    if row.agrees is None:
        result = f"{mine / other:.1f}× its time; it takes {peak_megabytes(row.peer, theirs):.0f} MB"
    elif row.agrees(ours, theirs):
        result = f"{other / mine:.1f}× faster" if mine <= other else f"{mine / other:.1f}× its time"
    else:
        sys.exit(f"{row.peer_name} does not agree with varit {row.ours}")
    return line(row, folder, (mine, memory, other), result)


def main() -> None:
    os.environ["PYTHONPATH"] = str(Path(VARIT).resolve().parent / "python")
    print("| varit | s | MB | against | s | ratio |\n|---|--:|--:|---|--:|---|")
    with tempfile.TemporaryDirectory() as name:
        for row in rows(Path(name)):
            if all(word in f"{row.ours} {row.peer_name}" for word in sys.argv[2:]):
                print(measure(row, Path(name)), flush=True)


if __name__ == "__main__":
    main()
