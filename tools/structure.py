"""Fails on a dependency that points the wrong way or closes a circle, and on a crowded folder.

Usage: structure.py BUILD, from the project's root, once BUILD is built.
A module is x.c with x.h. It depends on those that it includes, and on those whose symbols its object file uses.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from collections import Counter, deque
from collections.abc import Iterator
from pathlib import Path

SOURCES = Path("src")
LAYERS = ("support", "expoly", "model", "numeric", "methods", "analysis", "emit", "api", "cli")
MOST_FILES = 15
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)

Graph = dict[str, dict[str, str]]  # from a module to those it depends on, each with a reason


def module(path: Path) -> str:
    return path.relative_to(SOURCES).with_suffix("").as_posix()


def layer(name: str) -> str:
    return name.partition("/")[0]


def add_includes(graph: Graph) -> None:
    for path in sorted(SOURCES.rglob("*.[ch]")):
        uses = graph.setdefault(module(path), {})
        for name in INCLUDE.findall(path.read_text(encoding="utf-8")):
            places = (Path(os.path.normpath(folder / name)) for folder in (path.parent, SOURCES))
            header = next((place for place in places if place.is_file() and place.is_relative_to(SOURCES)), None)
            if header and module(header) != module(path):
                uses.setdefault(module(header), f"{path} includes {name}")


def object_files(build: Path) -> Iterator[tuple[Path, Path]]:
    """Pairs of a source and its object. A search of BUILD would also find those of deleted sources."""
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        source = Path(os.path.relpath(Path(entry["directory"], entry["file"]).resolve()))
        words = shlex.split(entry["command"])
        if source.is_relative_to(SOURCES):
            yield source, Path(entry["directory"], words[words.index("-o") + 1])


def add_calls(graph: Graph, build: Path) -> None:
    owners: dict[str, str] = {}
    needs: list[tuple[Path, str]] = []
    for source, object_file in object_files(build):
        symbols = subprocess.check_output(["nm", "--portability", "--extern-only", object_file], text=True)
        for symbol, kind, *_ in map(str.split, symbols.splitlines()):
            if kind == "U":
                needs.append((source, symbol))
            else:
                owners[symbol] = module(source)
    for source, symbol in needs:
        user = module(source)
        owner = owners.get(symbol, user)
        # The command links the shared library, which shows it only the public functions.
        if owner != user and (layer(user) != "cli" or layer(owner) == "cli"):
            graph[user].setdefault(owner, f"{source} uses {symbol} of {owner}.c")


def may_use(user: str, used: str) -> bool:
    return used == user if user == "cli" else LAYERS.index(used) <= LAYERS.index(user)


def wrong_ways(graph: Graph) -> Iterator[str]:
    for user, uses in graph.items():
        if layer(user) not in LAYERS:
            yield f"no layer: {user} is in none of {', '.join(LAYERS)}"
            continue
        for used, reason in uses.items():
            if layer(used) in LAYERS and not may_use(layer(user), layer(used)):
                yield f"wrong way: {reason}"


def shortest_circle(graph: Graph, start: str) -> list[str]:
    paths = deque([[start]])
    seen = {start}
    while paths:
        path = paths.popleft()
        for used in graph.get(path[-1], {}):
            if used == start:
                return path
            if used not in seen:
                seen.add(used)
                paths.append([*path, used])
    return []


def circles(graph: Graph) -> Iterator[str]:
    """Names every module that is on a circle at least once."""
    named: set[str] = set()
    for circle in sorted((shortest_circle(graph, start) for start in graph), key=len):
        if not named.issuperset(circle):
            named.update(circle)
            yield "circle: " + "; ".join(graph[user][used] for user, used in zip(circle, circle[1:] + circle[:1]))


def crowded_folders() -> Iterator[str]:
    for folder, count in Counter(path.parent for path in sorted(SOURCES.rglob("*.c"))).items():
        if count > MOST_FILES:
            yield f"crowded: {folder} has {count} .c files, and may have {MOST_FILES}"


def main(build: Path) -> int:
    graph: Graph = {}
    add_includes(graph)
    if not graph:
        sys.exit(f"structure.py: there are no sources in {SOURCES.resolve()}")
    add_calls(graph, build)
    faults = [*wrong_ways(graph), *circles(graph), *crowded_folders()]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))
