"""The released calls still give the released machine-readable output and exit status.

Each line of recorded.jsonl has a call, its standard input if it has any, and what the release gave.
To add a call, append {"call": ...} and run this file with --record, with VARIT set to the release.
"""
import hashlib
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from common import VARIT

HERE = Path(__file__).resolve().parent
RECORDED = HERE / "recorded.jsonl"
LONGEST_KEPT = 200  # a longer output is kept as a digest
BOUND_TOLERANCE = 0.0101  # a proven bound depends on the steps, in the last of its three digits
# Later releases may add members, and "reference_error" is an estimate that depends on the steps.
MEMBERS = {"model", "method", "n", "step", "stage", "tol", "until", "metric", "points", "reference", "columns",
           "rows", "t0", "exact", "variables", "name", "terms", "coefficient", "power", "rate", "stages", "from", "to"}
# Git and editors would change such files, so they are made from the UTF-8 ones.
ENCODED = {"bom": ("pasted", "utf-8-sig", "\n"), "crlf": ("pasted", "utf-8", "\r\n"), "cr": ("syntax", "utf-8", "\r"),
           "utf16": ("pasted", "utf-16", "\r\n"), "utf16le": ("pasted", "utf-16-le", "\n"),
           "utf16be": ("pasted", "utf-16-be", "\n"), "cp1252": ("western", "cp1252", "\r\n")}


def write_models(folder):
    for path in (HERE / "models").iterdir():
        (folder / path.name).write_bytes(path.read_bytes())
    for name, (original, encoding, line_end) in ENCODED.items():
        content = (folder / f"{original}.ode").read_text(encoding="utf-8")
        (folder / f"{name}.ode").write_bytes(content.replace("\n", line_end).encode(encoding))


def promised(call, output):
    """The part of an output that scripts may rely on."""
    def marked(number):
        return "#" + number

    chosen = re.search(r"--format[ =](\w+)", call)
    form = chosen[1] if chosen else None
    if form == "json":
        value = json.loads(output, parse_float=marked, parse_int=marked,
                           object_hook=lambda members: {k: v for k, v in members.items() if k in MEMBERS})
        output = re.sub(r'"#([^"]*)"', r"\1", json.dumps(value, sort_keys=True, separators=(",", ":")))
    elif form == "gp":
        output = "".join(re.findall(r"^\$\w+ << END\n.*?^END\n", output, re.M | re.S))
    elif form in ("sympy", "maple", "mathematica"):
        output = re.sub(r"^(#.*|\(\*.*\*\))\n", "", output, flags=re.M)
    elif form in ("python", "matlab", "c"):
        output = "".join(re.findall(r"^(?:def|function|void) .*solution\(.*\n", output, re.M))
    elif form != "csv":
        output = "some text" if output else ""
    return re.sub(r"\b0e-\d+", "0e-", output)


def play(entry, folder):
    words = entry["call"].split()
    done = subprocess.run([VARIT, *words], cwd=folder, input=entry.get("input", ""), encoding="utf-8",
                          capture_output=True, timeout=900, check=False)
    if done.returncode != 0:
        return {"status": done.returncode}
    output = (folder / words[words.index("-o") + 1]).read_text(encoding="utf-8") if "-o" in words else done.stdout
    output = promised(entry["call"], output)
    if len(output) > LONGEST_KEPT and "--certify" not in words:
        output = "sha256:" + hashlib.sha256(output.encode()).hexdigest()[:16]
    return {"status": 0, "output": output}


def play_all():
    entries = [json.loads(line) for line in RECORDED.read_text(encoding="utf-8").splitlines()]
    with tempfile.TemporaryDirectory() as folder:
        write_models(Path(folder))
        return [(entry, play(entry, Path(folder))) for entry in entries]


def cells(table):
    """Pairs of a heading and a cell, from CSV or JSON."""
    if table.startswith("{"):
        value = json.loads(table, parse_float=str, parse_int=str)
        headings, rows = value["columns"], value["rows"]
    else:
        headings, *rows = [line.split(",") for line in table.splitlines()]
    return [pair for row in rows for pair in zip(headings, row)]


class Replay(unittest.TestCase):
    def check_certified(self, table, released):
        self.assertEqual([heading for heading, _ in cells(table)], [heading for heading, _ in cells(released)])
        for (heading, cell), (_, expected) in zip(cells(table), cells(released)):
            if heading.endswith("_bound") and expected not in ("inf", None):
                self.assertLessEqual(abs(float(cell) - float(expected)), BOUND_TOLERANCE * float(expected))
            else:
                self.assertEqual(cell, expected)

    def test_released_calls(self):
        played = play_all()
        self.assertTrue(played)
        for entry, result in played:
            with self.subTest(call=entry["call"], input=entry.get("input")):
                self.assertEqual(result["status"], entry["status"])
                if "--certify" in entry["call"] and entry["status"] == 0:
                    self.check_certified(result["output"], entry["output"])
                else:
                    self.assertEqual(result.get("output"), entry.get("output"))

    def test_a_program_built_with_the_released_headers(self):
        program = Path(VARIT).parent / "tests" / "released_program"
        self.assertIn("libvarit.so.0 ", subprocess.check_output(["ldd", program], text=True))
        self.assertEqual(subprocess.check_output([program], text=True), (HERE / "program.txt").read_text())


if __name__ == "__main__":
    if sys.argv[1:] == ["--record"]:
        RECORDED.write_text("".join(json.dumps({**entry, **result}, ensure_ascii=False) + "\n"
                                    for entry, result in play_all()), encoding="utf-8")
    else:
        unittest.main()
