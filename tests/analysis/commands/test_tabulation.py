"""The command `table`, against fractions worked by hand, and against the printed formulas in mpmath."""
import csv
import json
import unittest
from decimal import Decimal

from mpmath import cos, diff, mp, mpf, odefun

from common import Case
from formulas import values_of

mp.dps = 120
SQUARE = "y'=y^2; y(0)=1"
FIGURES = ("value", "reference", "error", "residual")


class Table(Case):
    def table(self, words, model, status=0):
        self.done = self.varit(f"table - --format csv {words}", input=model, status=status)
        return list(csv.DictReader(self.done.stdout.splitlines()))

    def column(self, name, *call, **options):
        return [row[name] for row in self.table(*call, **options)]

    def assert_digits(self, printed, truth, digits):
        parts = Decimal(printed).as_tuple()
        self.assertEqual(len(parts.digits), digits, printed)
        self.assertLessEqual(abs(mpf(printed) - truth), mpf(10) ** parts.exponent, (printed, truth))

    def test_the_second_iterate_of_a_square(self):
        for digits in (3, 12, 60):
            row, = self.table(f"-m rvim -n 2 --t 0.5 --digits {digits}", SQUARE)
            self.assertEqual(list(row.items())[:4], [("t", "0.5"), ("variable", "y"), ("method", "rvim"), ("n", "2")])
            self.assertEqual(tuple(row)[4:], FIGURES)
            for name, truth in zip(FIGURES, (mpf(43) / 24, 2, mpf(5) / 24, mpf(-553) / 576)):
                self.assert_digits(row[name], truth, digits)

    def test_every_figure_is_that_of_the_printed_formula(self):
        model = "x'' = -x'/2 - x*y; y' = -y + x^2 - t; x(1)=1/3, x'(1)=1/5, y(1)=1/2; @ total=1"
        with mp.workdps(30):
            def slopes(t, u):
                return [u[1], -u[1] / 2 - u[0] * u[2], -u[2] + u[0] ** 2 - t]
            start = [mpf(1) / 3, mpf(1) / 5, mpf(1) / 2]
            truths = {"1.7": odefun(slopes, 1, start)(mpf("1.7")),
                      "-0.2": odefun(lambda s, u: [-v for v in slopes(-s, u)], -1, start)(mpf("0.2"))}
        calls = [f"-m {name} -n 2" for name in "rvim irvim rvim-gs irvim-gs adm hpm ham".split()]
        calls += [f"-m {name} -n 3{more}" for name in ("taylor", "pade", "laplace-pade")
                  for more in ("", " --stage 0.5")]
        calls += ["-m jvim -n 1", "-m rvim -n 2 --stage 0.5", "-m ham -n 2 --hbar -0.7", "-m pade --pade 2/1",
                  "-m irvim -n 1 --rate y=3", "-m irvim -n 1 --guess linear", "-m rvim -n 0 --guess x=cos(t-1)"]
        for call in calls:
            with self.subTest(call):
                formula = json.loads(self.varit(f"formula - {call} --t=-0.5:2 --digits 60 --format json",
                                                input=model).stdout)
                rows = self.table(f"{call} --t 1.7,-0.2 --digits 16", model)
                self.assertEqual([row["variable"] for row in rows], ["x", "x'", "y"] * 2)
                for index, row in enumerate(rows):
                    t, state = mpf(row["t"]), index % 3
                    values, truth = values_of(formula, t), truths[row["t"]][state]
                    last = max(state, 1)
                    residual = diff(lambda s: values_of(formula, s)[last], t) - slopes(t, values)[last]
                    for name, figure in zip(FIGURES, (values[state], truth, abs(values[state] - truth), residual)):
                        if abs(figure) < 1e-50:  # irvim-gs solves the equation of y for the new x
                            self.assertRegex(row[name], "^0(e-[0-9]{3})?$")
                        else:
                            self.assert_digits(row[name], figure, 16)

    def test_an_iterate_with_no_formula_has_all_its_digits(self):
        # Iterate 1 is t, and so iterate 2 is sin(t).
        row, = self.table("-m rvim -n 2 --t 1 --digits 40", "y'=cos(y); y(0)=0")
        self.assert_digits(row["residual"], cos(1) - cos(mp.sin(1)), 40)
        self.assert_digits(row["error"], 2 * mp.atan(mp.tanh(0.5)) - mp.sin(1), 40)

    def test_rows_go_by_time_then_variable_then_method(self):
        rows = self.table("-m rvim,euler -n 1,2 --step 0.5", "x'=y; y'=-x; init x=1,y=0; @ t0=2, total=5")
        self.assertEqual([(row["t"], row["variable"], row["method"], row["n"]) for row in rows],
                         [(f"{2 + k / 2:g}", name, *method) for k in range(11) for name in "xy"
                          for method in (("rvim", "1"), ("rvim", "2"), ("euler", ""))])
        self.assertEqual([row["residual"] == "" for row in rows], [False, False, True] * 22)
        self.assertEqual(rows[14]["value"], "0.750000000000")

    def test_json_has_the_rows_of_csv(self):
        rows = self.table("-m rvim,rk4 --t 0,0.5", SQUARE)
        data = json.loads(self.varit("table - -m rvim,rk4 --t 0,0.5 --format json", input=SQUARE).stdout,
                          parse_float=str, parse_int=str)
        self.assertEqual([dict(zip(data["columns"], (cell or "" for cell in row))) for row in data["rows"]], rows)

    def test_zeros_that_the_structure_shows_are_exact(self):
        rows = self.table("-m irvim,reference --t 0,1", "x'=-x/3; y'=x*y; z'=z*y; init x=1/7,y=1/3,z=0")
        for row in rows:
            is_exact = row["t"] == "0" or row["variable"] != "y" or row["method"] == "reference"
            self.assertEqual((row["error"] == "0", row["residual"] == "0"), (is_exact, is_exact), row)
        self.assertEqual({row["value"] for row in rows if row["variable"] == "z"}, {"0"})
        self.assertEqual(self.done.stderr, "")

    def test_the_side_of_the_start_counts_at_a_switch_and_a_stage(self):
        self.assertEqual(self.column("residual", "-m rvim -n 1 --t 1,2 --digits 3", "y'=y*(1+heav(t-1)); y(0)=1"),
                         ["-1.00e+00", "-6.00e+00"])
        self.assertEqual(self.column("residual", "-m rvim,taylor -n 1 --stage 1 --t 1 --digits 3", SQUARE, status=1),
                         ["-3.00e+00"] * 2)

    def test_a_residual_that_does_not_exist_is_nan_with_a_note(self):
        for words, model in (("-m adm --t 0,1", "y''=-2/t*y'-y; y(0)=1, y'(0)=0"),
                             ("-m rvim -n 1 --t 1.5,0.5", "y'=-sqrt(y); y(0)=1"),
                             ("-m rvim -n 1 --t 1,0.5", "y'=if(y<pi)then(pi)else(1); y(0)=0")):
            residuals = self.column("residual", words, model)
            self.assertEqual((residuals[0], residuals[-1] == "nan"), ("nan", False))
            self.assertIn("a residual is nan", self.done.stderr)

    def test_what_ends_leaves_gaps_and_the_rest_stays(self):
        rows = self.table("-m rvim,pade -n 1 --t 2,1,0.5,-1", SQUARE, status=1)
        self.assertEqual([[name for name in FIGURES if row[name] == "nan"] for row in rows],
                         [["reference", "error"]] * 3 + [list(FIGURES)] + [[]] * 4)
        self.assertEqual([float(rows[k]["value"]) for k in (0, 1)], [3, -1])
        self.assertRegex(self.done.stderr, r"the solution: y ends at t ≈ 1.*\n  Padé approximant 1: .* pole at t = 1")
        values = self.column("value", "-m rvim -n 1,2 --t 0.5,1.5,1.9", "y'=-sqrt(y); y(0)=1", status=1)
        self.assertEqual([value == "nan" for value in values], [False, False] + [False, True] * 2)
        self.assertEqual(self.done.stderr.count("RVIM iterate 2:"), 1)

    def test_people_get_a_section_for_each_state(self):
        model = "x''=-x; x(0)=1, x'(0)=0"
        words = "table - -m rvim,euler -n 1 --step 1 --t 1 --residual"
        self.assertEqual([line.split() for line in self.varit(words, input=model).stdout.replace("--", "").splitlines()
                          if line.startswith(("t", "1"))],
                         [["t", "reference", "x", "error", "residual", "x", "error"],
                          ["1", "0.540302", "0.500000", "4.03e-02", "-5.00e-01", "1.00000", "4.60e-01"],
                          ["t", "reference", "x'", "error", "x'", "error"],
                          ["1", "-0.841471", "-1.00000", "1.59e-01", "-1.00000", "1.59e-01"]])
        self.assertIn("\n\n| t | reference | RVIM x' | RVIM error | Euler x' | Euler error |\n| ---: |",
                      self.varit(f"{words} --format markdown", input=model).stdout)
        self.assertLessEqual(max(map(len, self.varit("table dengue --residual").stdout.splitlines())), 100)

    def test_a_huge_table_is_refused(self):
        self.assertIn("so large a table", self.varit("table dengue --t 0:1e-6:8", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
