"""Runs the linters on what has changed since it last passed.

Usage: lint.py BUILD [PATH...], from the project's root. BUILD has compile_commands.json, and paths narrow the run.
A pass is an empty file in BUILD/lint, named by a digest of all that the verdict depends on.
"""
import hashlib
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

Command = tuple[str, ...]
Outcome = Literal["unchanged", "passed", "failed"]


@dataclass(frozen=True)
class Linter:
    program: Command
    options: Command
    configurations: tuple[str, ...]  # names that it looks for in a file's folder and those above


@dataclass(frozen=True)
class Compilation:
    folder: str
    command: Command


@dataclass(frozen=True)
class Task:
    linter: Linter
    files: tuple[Path, ...]
    compilations: tuple[Compilation, ...] = ()


def run(command: Sequence[str], folder: str = ".") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          errors="replace", check=False)


@cache
def version(program: Command) -> str:
    return run([*program, "--version"]).stdout


def find(folders: str, pattern: str) -> list[Path]:
    return sorted(path for folder in folders.split() for path in Path(folder).rglob(pattern) if path.is_file())


def read_compilations(build: Path) -> dict[Path, list[Compilation]]:
    found: dict[Path, list[Compilation]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        compilation = Compilation(entry["directory"], (*words[:output], *words[output + 2:]))
        found.setdefault(Path(entry["directory"], entry["file"]).resolve(), []).append(compilation)
    return found


def is_shell_script(path: Path) -> bool:
    first_line = path.read_bytes().partition(b"\n")[0]
    return path.suffix in (".sh", ".bash") or (first_line.startswith(b"#!") and first_line.endswith(b"sh"))


def all_tasks(build: Path) -> Iterator[Task]:
    python = (sys.executable, "-m")
    clang_format = Linter(("clang-format",), ("--dry-run", "--Werror"), (".clang-format",))
    clang_tidy = Linter(("clang-tidy",), ("-p", str(build), "--quiet", "--extra-arg=-Wno-unknown-warning-option"),
                        (".clang-tidy",))
    shellcheck = Linter(("shellcheck",), ("-x",), (".shellcheckrc",))
    flake8 = Linter((*python, "flake8"), ("--max-line-length", "120"), (".flake8", "setup.cfg", "tox.ini"))
    mypy = Linter((*python, "mypy"), ("--strict", "--cache-dir", str(build / "mypy")),
                  ("mypy.ini", ".mypy.ini", "setup.cfg", "pyproject.toml"))

    # Scripts source and import each other, so each of these linters has one task.
    yield Task(shellcheck, tuple(filter(is_shell_script, find(".ci tools", "*"))))
    setup = tuple(Path().glob("setup.py"))
    yield Task(flake8, (*find("src tools tests", "*.py"), *setup))
    yield Task(mypy, (*find("src tools", "*.py"), *setup))
    for path in find("include src tests docs", "*.[ch]"):
        yield Task(clang_format, (path,))
    compilations = read_compilations(build)
    for path in find("src tests docs", "*.c"):
        yield Task(clang_tidy, (path,), tuple(compilations.get(path.resolve(), ())))


def inputs(task: Task) -> set[Path] | None:
    """Every file that the linter reads, or None if that cannot be told."""
    if task.linter.program == ("clang-tidy",) and not task.compilations:
        return None
    paths = {*task.files}
    for compilation in task.compilations:
        rule = run([*compilation.command, "-M"], compilation.folder)
        if rule.returncode != 0:
            return None
        paths.update(Path(compilation.folder, name) for name in shlex.split(rule.stdout.replace("\\\n", " "))[1:])
    nearby = (folder / name for path in task.files for folder in path.parents for name in task.linter.configurations)
    return paths | set(filter(Path.is_file, nearby))


def fingerprint(task: Task) -> str | None:
    paths = inputs(task)
    if paths is None or not all(map(Path.is_file, paths)):
        return None
    contents = [(path, hashlib.sha256(path.read_bytes()).hexdigest()) for path in sorted(paths)]
    return hashlib.sha256(repr((task, version(task.linter.program), contents)).encode()).hexdigest()


def lint(task: Task, passes: Path) -> Outcome:
    before = fingerprint(task)
    if before and (passes / before).exists():
        return "unchanged"
    done = run([*task.linter.program, *task.linter.options, *map(str, task.files)])
    if done.returncode != 0:
        print(done.stdout + done.stderr, end="", file=sys.stderr, flush=True)
        return "failed"
    if before and fingerprint(task) == before:  # a file may have been edited meanwhile
        (passes / before).touch()
    return "passed"


def main(build: Path, wanted: Sequence[Path]) -> int:
    passes = build / "lint"
    passes.mkdir(exist_ok=True)
    tasks = [task for task in all_tasks(build)
             if any(path.is_relative_to(place) for path in task.files for place in wanted or [Path()])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(lambda task: lint(task, passes), tasks))
    print(f"lint: {outcomes.count('passed')} passed, {outcomes.count('failed')} failed, "
          f"{outcomes.count('unchanged')} unchanged")
    return 1 if "failed" in outcomes or not outcomes else 0


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), [Path(word) for word in sys.argv[2:]]))
