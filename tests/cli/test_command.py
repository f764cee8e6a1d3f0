import csv
import json
import os
import pty
import re
import select
import signal
import stat
import subprocess
import unittest

from common import ROOT, VARIT, Case

COMMANDS = "formula eval table compare horizon plot show models reproduce".split()


class Calls(Case):
    def test_a_wrong_call_exits_with_2_and_says_how_to_mend_it(self):
        for words, mend in [
                ("evaluate dengue", "start with formula"), ("eval", "needs a model"),
                ("eval dengue --digit 3", "did you mean --digits"), ("eval dengue --zzz", "--help"),
                ("eval dengue -tol 3", "two dashes"), ("eval dengue --exact", "does not take --exact"),
                ("eval dengue -n", "needs a value"), ("eval dengue -n x", "whole number"),
                ("eval dengue -m rk5", "choose from sam"), ("eval dengue --format c", "choose from text"),
                ("eval dengue --t 0 1", "commas"), ("eval dengue --tol 1e-3", "--stage auto"),
                ("eval dengue --set alpha=0,232198", "decimal point"), ("eval nothing.ode", "varit models"),
                ("eval dengue --step -1", "positive"), ("eval .", "directory"),
                ("compare dengue --until 0", "empty"), ("plot dengue -o f.jpg", ".svg"),
                ("reproduce nobody2000", "lede2019"), ("eval dengue -m rk4 --rate x=1", "irvim")]:
            with self.subTest(words):
                done = self.varit(words, status=2)
                self.assertEqual(done.stdout, "")
                self.assertIn(mend, done.stderr)

    def test_an_error_in_a_model_starts_with_its_place(self):
        self.file("m.ode", "par a=1\nx' = 2a\n")
        self.assertRegex(self.varit("show m.ode", status=2).stderr, r"\Am\.ode:2:7: ")

    def test_flags_have_several_spellings_and_a_model_may_come_on_standard_input(self):
        for words in ("eval - -n2 --t=-1 -m sam", "eval --method=picard --n 2 -t -1 -- -"):
            self.assertEqual(self.varit(words, input="y'=y\ny(0)=1").stdout.split()[-1], "0.500000000000")

    def test_every_example_in_the_help_runs(self):
        for command in ["", *COMMANDS]:
            examples = re.findall(r"^  varit (.*)", self.varit(f"{command} --help").stdout, re.M)
            self.assertTrue(examples)
            for example in examples:
                self.varit(example)
        self.assertRegex(self.varit("--version").stdout, r"\Avarit \d+\.\d+\.\d+\n\Z")

    def test_every_flag_is_in_the_manuals(self):
        flags = {flag for command in COMMANDS
                 for flag in re.findall(r"--[a-z-]+", self.varit(f"{command} --help").stdout)}
        for name in ("command.md", "varit.1"):
            manual = (ROOT / "docs" / name).read_text().replace("\\-", "-")
            self.assertEqual(flags - set(re.findall(r"--[a-z-]+", manual)), set(), name)

    def test_every_list_of_methods_is_whole(self):
        def words(text):
            return set(re.findall(r"[\w-]+", text.replace("\\-", "-")))

        methods = words(self.varit("eval dengue -m none", status=2).stderr.partition("choose from")[2])
        self.assertIn("irvim", methods)
        for text, pattern in [(self.varit("eval --help").stdout, r"--method METHOD(.*?)\n  -"),
                              ((ROOT / "tools/package/completion.bash").read_text(), r"--method,\*\)(.*?);;"),
                              ((ROOT / "docs/varit.1").read_text(), r"\\-\\-method (.*?)\.TP"),
                              ((ROOT / "docs/methods.md").read_text(), r"(.*?)\n## ")]:
            self.assertEqual(methods - words(re.search(pattern, text, re.S)[1]), set(), pattern)
        details = words(self.varit("formula --help").stdout.partition("Options")[0])
        for method in methods - details:
            self.varit(f"formula dengue -n 1 -m {method}", status=2)

    def test_results_do_not_depend_on_the_locale(self):
        self.execute("localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE")
        german = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": "de_DE"}
        self.assertEqual(self.execute("locale", "decimal_point", env=german).stdout, ",\n")
        self.file("m.ode", "par β=0.5\nx′ = −β·x²\nx(0)=1.5\n")
        for words in ("eval m.ode", "formula m.ode --format c", "plot m.ode --format svg"):
            self.assertEqual(self.varit(words, env=german).stdout, self.varit(words).stdout)


class Shapes(Case):
    def test_csv_and_json_hold_the_same_figures(self):
        for words, header in [("eval dengue --certify --t 0:1", "t,x,y,z,x_bound,y_bound,z_bound"),
                              ("eval dengue --t 0:0.001:5", "t,x,y,z"),
                              ("compare dengue -m irvim,rk4", "until,method,n,variable,error"),
                              ("horizon dengue --tol 1e-3", "method,n,variable,horizon")]:
            lines = list(csv.reader(self.varit(f"{words} --format csv").stdout.splitlines()))
            data = json.loads(self.varit(f"{words} --format json").stdout, parse_float=str, parse_int=str)
            self.assertEqual(",".join(lines[0]), header)
            self.assertEqual([data["columns"], *([c or "" for c in row] for row in data["rows"])], lines)

    def test_text_and_markdown_tables_line_up(self):
        lines = self.varit("eval dengue -m rvim --t 0:0.002:20").stdout.splitlines()
        self.assertEqual(len({len(line) for line in lines}), 1)
        table = [line for line in self.varit("compare dengue --format markdown").stdout.splitlines()
                 if line.startswith("|")]
        self.assertEqual((len(table), {line.count("|") for line in table}), (10, {11}))

    def test_a_formula_in_json_has_the_promised_shape(self):
        done = self.varit("formula - -n 1 --exact --format json", input="y'=-y/2+1; y(0)=1/3; @ t0=1.5")
        terms = [{"coefficient": "2", "power": 0, "rate": "0"},
                 {"coefficient": "-5/3", "power": 0, "rate": "-1/2"}]
        self.assertEqual(json.loads(done.stdout), {"method": "irvim", "n": 1, "t0": "3/2", "exact": True,
                                                   "variables": [{"name": "y", "terms": terms}]})


class Papers(Case):
    def test_every_published_figure_is_recomputed(self):
        """The published figures are in src/cli/papers."""
        for paper, counts in [("mungkasi2020", [33, 48]), ("lede2019", [48, 48]), ("hurit2021", [12]),
                              ("irwan2022", [12, 12, 18, 18]), ("sanusi2021", [])]:
            printed = self.varit(f"reproduce {paper}").stdout
            self.assertEqual([int(n) for n in re.findall(r"Verdict: all (\d+) figures", printed)], counts)
            self.assertNotIn("differs", printed)
        self.file("dengue", "x'=0")
        everything = self.varit("reproduce").stdout
        for evidence in ("48.7/7675893", "10^5 for 10^-5", "change per step", "0.42960 at 31."):
            self.assertIn(evidence, everything)

    def test_a_figure_that_departs_makes_it_exit_with_1(self):
        program = self.folder / "varit"
        with open(VARIT, "rb") as original:
            program.write_bytes(original.read().replace(b"6.64e-08", b"6.67e-08"))
        program.chmod(0o755)
        done = self.execute(program, "reproduce", "hurit2021", status=1)
        self.assertIn("6.67e-08 6.64e-08 (differs)", done.stdout)
        self.assertIn("DEPARTS", done.stdout)


class Output(Case):
    def test_a_file_appears_whole_or_not_at_all(self):
        kept = self.file("out.txt", "precious")
        kept.chmod(0o640)
        (self.folder / "link").symlink_to("out.txt")
        self.varit("eval budworm -o link", status=1)
        self.assertEqual(kept.read_text(), "precious")
        self.assertEqual(self.varit("models -o link").stdout, "")
        self.assertEqual(kept.read_text(), self.varit("models").stdout)
        self.assertEqual(stat.S_IMODE(kept.stat().st_mode), 0o640)
        self.assertEqual(sorted(os.listdir(self.folder)), ["link", "out.txt"])
        self.assertIn("No such file", self.varit("models -o no/such", status=1).stderr)

    def test_the_model_is_never_overwritten(self):
        model = self.file("m.ode", "x'=1")
        self.varit("show m.ode -o ./m.ode", status=2)
        self.assertEqual(model.read_text(), "x'=1")

    def test_a_full_disk_or_a_closed_pipe_is_a_failure(self):
        for words in ("--version", "eval --help", "models", "reproduce", "formula dengue", "plot dengue",
                      "eval dengue --t 0:1e-8:8"):
            reader, writer = os.pipe()
            os.close(reader)
            with open("/dev/full", "wb") as full:
                for target in (full, writer):
                    self.assertIn("cannot write", self.varit(words, stdout=target, status=1).stderr)
            os.close(writer)

    def test_long_work_shows_progress_and_stops_at_an_interrupt(self):
        screen, terminal = pty.openpty()
        process = subprocess.Popen([VARIT, "formula", "dengue", "-n", "7", "--threads", "1", "-o", "big"],
                                   cwd=self.folder, stderr=terminal,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        shown = b""
        while b"s left" not in shown and process.poll() is None:
            shown += os.read(screen, 999) if select.select([screen], [], [], 1)[0] else b""
        process.send_signal(signal.SIGINT)
        self.assertIn(process.wait(), (130, -signal.SIGINT))
        self.assertRegex(shown.decode(), r"iterate \d, from \d+ terms: \d+%, about \d+ s left")
        self.assertEqual(os.listdir(self.folder), [])
        os.close(screen)
        os.close(terminal)


if __name__ == "__main__":
    unittest.main()
