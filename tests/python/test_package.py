"""The package, against closed forms, published figures and the command."""
import copy
import math
import os
import pickle
import re
import sys
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import numpy as np
import pandas
import sympy

import varit
from common import Case
from varit._options import KEYWORDS

DENGUE = varit.load("dengue")
LOGISTIC = varit.parse("par r=1, K=1; y' = r*y*(1 - y/K); y(0) = 0.1; @ total=2")


class Strict(Case):
    """A note that no test expects is a failure."""

    def setUp(self):
        super().setUp()
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__)
        warnings.simplefilter("error", varit.Note)


class Models(Strict):
    def test_a_model_tells_its_values(self):
        model = varit.parse("par k=2, w=sqrt(k); x'' = -w^2*x; init x=1/3, x'=0; @ t0=1, total=0.1")
        self.assertEqual(model.states, ("x", "x'"))
        self.assertEqual(model.parameters, {"k": 2, "w": math.sqrt(2)})
        self.assertEqual(model.initial, {"x": 1 / 3, "x'": 0})
        self.assertEqual(model.span, (1, 1.1))
        self.assertEqual((model.exact("x"), model.exact("w")), (Fraction(1, 3), Decimal("1.4142135623730950488")))

    def test_a_float_is_the_decimal_that_it_prints_as(self):
        for value, expected in [(0.3, Fraction(3, 10)), (np.float32(0.1), Fraction(1, 10)), (np.int64(2), 2),
                                (np.array(1e-20), Fraction(1, 10**20)), (Fraction(-1, 3), Fraction(-1, 3)),
                                (Decimal("1E+3"), 1000), ("2/7", Fraction(2, 7))]:
            self.assertEqual(DENGUE.with_values(alpha=value).exact("alpha"), expected)
        self.assertEqual(DENGUE.parameters["alpha"], 0.232198)

    def test_changes_add_up_and_survive_a_pickle(self):
        model = varit.parse("par a=1, b=2; x''=a*b; init x=0, x'=0").with_values(a=3, total=5)
        model = model.with_values(pandas.Series({"x'": 1}), b=4).with_values(a=5)
        for same in model, pickle.loads(pickle.dumps(model)), copy.deepcopy(model):
            self.assertEqual((same.solve()(2).tolist(), same.span), ([42, 41], (0, 5)))

    def test_files_and_bundled_names(self):
        path = self.folder / "modèle.ode"
        path.write_bytes("θ' = -θ\r\nθ(0) = 2\r\n".encode("utf-16"))
        self.assertEqual((varit.load(path).name, varit.load(str(path)).initial), ("modèle", {"θ": 2}))
        with mock.patch.dict(os.environ, HOME=str(self.folder)):
            self.assertEqual(varit.load("~/modèle.ode").states, ("θ",))
        self.assertIn("Duffing", varit.models()["duffing"])
        self.assertEqual(f"varit {varit.__version__}\n", self.varit("--version").stdout)

    def test_bad_input_raises_with_the_message(self):
        for call, message in [(lambda: varit.load("denge"), "did you mean 'dengue'"),
                              (lambda: varit.load(None), "takes a path"),
                              (lambda: varit.parse("x' = (x", "mine"), "mine:1:"),
                              (lambda: varit.parse("x'=1\0+x"), "zero byte"),
                              (lambda: varit.parse(b"x'=1"), "takes the text"),
                              (lambda: DENGUE.with_values(alfa=1), "did you mean 'alpha'"),
                              (lambda: DENGUE.with_values(alpha=math.nan), "nan"),
                              (lambda: DENGUE.with_values(alpha=None), "None"),
                              (lambda: DENGUE.exact("w"), "no parameter or state"),
                              (lambda: DENGUE.solve(metod="rvim"), "did you mean `method`"),
                              (lambda: DENGUE.solve(digits=30), "solve does not take `digits`"),
                              (lambda: DENGUE.solve(n=2.5), "whole number"),
                              (lambda: DENGUE.solve()([1, math.nan]), "not nan"),
                              (lambda: DENGUE.solve()(1j), "not real"),
                              (lambda: DENGUE.solve()(np.array(["2020-03-01"], "datetime64[D]")), "unit of dates"),
                              (lambda: DENGUE.formula(format="latex"), "a formula's text()"),
                              (lambda: DENGUE.formula(stage=4).terms("x", 0.5), "from 0 to 1"),
                              (lambda: DENGUE.solve()("soon"), "must be numbers"),
                              (lambda: DENGUE.formula().terms("w"), "no state 'w'"),
                              (lambda: DENGUE.formula(stage=4).terms("x"), "from 0 to 1"),
                              (lambda: DENGUE.formula(symbol="alpha", n=1).terms("x"), "use sympy"),
                              (lambda: DENGUE.compare()["eror"], "no column"),
                              (lambda: DENGUE.write("solve"), "no command")]:
            with self.subTest(message), self.assertRaisesRegex(varit.BadInput, re.escape(message)):
                call()

    def test_each_kind_of_failure_is_an_error(self):
        for call, kind in [(lambda: DENGUE.formula(n=8), varit.OverLimit),
                           (lambda: varit.parse("x'=x^2; x(0)=1").solve(method="reference")(2), varit.CannotCompute)]:
            with self.assertRaises(varit.Error) as caught:
                call()
            self.assertIsInstance(pickle.loads(pickle.dumps(caught.exception)), kind)

    def test_the_keywords_are_the_flags_of_the_command(self):
        for command in set(KEYWORDS) - {"solve"}:
            flags = set(re.findall(r"^  (?:-\w, | {4})?--?([\w-]+)", self.varit(f"{command} --help").stdout, re.M))
            self.assertEqual({name.replace("_", "-") for name in KEYWORDS[command]},
                             flags - {"format", "output", "help"}, command)


class Solutions(Strict):
    def test_the_published_iterate_with_a_warning_at_the_callers_line(self):
        with self.assertWarnsRegex(varit.Note, "far from the solution") as caught:
            self.assertEqual(f"{DENGUE.solve(n=5)(8.0)[0]:.15g}", "0.864494749692187")
        self.assertEqual(caught.filename, __file__)

    def test_times_of_any_shape_and_layout(self):
        u = LOGISTIC.solve(method="reference")
        grid = np.linspace(-3, 9, 24).reshape(4, 6)
        for times in 1, [], [2, 1], range(3), grid, grid.T, grid[::-1, ::2], grid.astype(">f4"):
            exact = 1 / (1 + 9 * np.exp(-np.asarray(times, dtype=float)))
            self.assertEqual((u(times).shape, u(times).dtype), ((1, *exact.shape), np.float64))
            np.testing.assert_allclose(u(times)[0], exact, rtol=1e-15)

    def test_keywords_reach_the_library(self):
        for options, expected in [({"method": "ham", "hbar": -0.7, "n": 6}, 0.865926479040),
                                  ({"n": 0, "guess": {"x": "t/16"}}, 0.5),
                                  ({"n": 1, "rate": ["x=0", "y=0"], "set": {"x": 1, "z": 0.5, "alpha": 1}}, -3)]:
            self.assertAlmostEqual(DENGUE.solve(quiet=True, **options)(8)[0], expected, 11)
        # The [0/1] approximant of 0.1 + 0.09 t is 0.1 / (1 - 0.9 t).
        self.assertAlmostEqual(LOGISTIC.solve(method="pade", pade="0/1", max_work=5, n=None, quiet=True, t=-1)(-1)[0],
                               1 / 19, 15)

    def test_what_a_float_cannot_hold_warns_and_is_there_whole(self):
        model = varit.parse("par tiny=1e-400; x'=x; y'=-y; init x=1, y=1")
        table = model.eval(method="reference", t=1000)
        for lossy in (lambda: model.solve(method="reference")(1000), lambda: model.parameters,
                      lambda: table["x"], lambda: table["y"]):
            with self.assertWarnsRegex(varit.Note, "too large|out of the range"):
                lossy()
        self.assertEqual(model.exact("tiny"), Fraction(1, 10**400))
        for figure in table.exact("x")[0], table.to_pandas()["x"][0], 1 / table.exact("y")[0]:
            self.assertAlmostEqual(figure / Decimal(1000).exp(), 1, 10)


class Formulas(Strict):
    def test_exact_terms(self):
        terms = LOGISTIC.formula(n=1, exact=True).terms("y")  # y' - y = -1/100
        self.assertEqual(sorted(terms), [varit.Term(Fraction(1, 100), 0, 0, 0, 0, None),
                                         varit.Term(Fraction(9, 100), 0, 1, 0, 0, None)])

    def test_coefficients_past_pythons_limit_on_digits(self):
        formula = varit.parse("x'=x/1e1000; x(0)=1").formula(method="taylor", n=6, exact=True)
        self.assertEqual(max(formula.terms("x"), key=lambda term: term.power).coefficient, Fraction(1, 720 * 10**6000))
        self.assertEqual(formula.sympy()["x"].coeff(sympy.Symbol("t"), 6) * 720 * 10**6000, 1)

    def test_waves_pieces_and_denominators(self):
        wave, = varit.parse("x''=-2*x; init x=3, x'=0").formula(n=1).terms("x")
        self.assertEqual((wave.coefficient, wave.wave, float(wave.frequency)), (3, "cos", math.sqrt(2)))
        staged = varit.parse("x'=-x^2; x(0)=1; @ total=2").formula(method="pade", pade="0/1", stage=1)
        self.assertEqual(staged.pieces, [(0, 0, 1), (1, 1, 2)])
        self.assertEqual([float(term.coefficient) for term in staged.terms("x", -1) + staged.denominator("x", 1)],
                         [0.5, 1, 0.5])
        self.assertIsNone(DENGUE.formula().denominator("x"))

    def test_sympy_keeps_the_digits_that_cancel(self):
        x = DENGUE.formula(n=5).sympy()["x"]
        self.assertAlmostEqual(float(x.evalf(20, subs={"t": 8})), 0.864494749692187, 14)

    def test_symbols(self):
        r, K, t, y = sympy.symbols("r K t y_0")
        formula = LOGISTIC.formula(method="rvim", n=1, symbol="all")
        self.assertEqual(sympy.simplify(formula.sympy()["y"] - (y + r * y * (1 - y / K) * t)), 0)

    def test_text_is_what_the_command_prints(self):
        formula = DENGUE.formula(n=2, digits=40)
        for text, words in [(formula.latex(), "--format latex"), (f"{formula}\n", ""),
                            (DENGUE.write("formula", "maple", n=2, digits=40), "--format maple")]:
            self.assertEqual(text, self.varit(f"formula dengue -n 2 --digits 40 {words}").stdout)

    def test_best_tells_of_its_search_once(self):
        with self.assertWarnsRegex(varit.Note, "the shortest formula"):
            formula = DENGUE.formula(method="best", tol=1e-2)
        self.assertIn("x(t)", str(formula))
        np.testing.assert_allclose(formula(1), DENGUE.solve(method="reference")(1), atol=1e-2)


class Tables(Strict):
    def test_tables_are_the_csv_of_the_command(self):
        for table, words in [(DENGUE.compare(method=["rvim", "rk4"], n=range(1, 3)), "compare -m rvim,rk4 -n 1,2"),
                             (DENGUE.horizon(tol=1e-3), "horizon --tol 1e-3"),
                             (DENGUE.table(t=np.array([0.1, 2]), residual=True), "table --t 0.1,2 --residual"),
                             (DENGUE.eval(t="0:1", digits=30), "eval --t 0:1 --digits 30")]:
            self.assertEqual([",".join(row) for row in (table.columns, *table.rows)],
                             self.varit(f"{words} dengue --format csv").stdout.splitlines())

    def test_pandas(self):
        frame = DENGUE.compare(method=["irvim", "heun"], until=8).to_pandas()
        self.assertEqual(frame.iloc[0].tolist(), [8, "irvim", 3, "x", 2.19e-4])
        self.assertEqual((frame["n"].isna().sum(), frame["error"].dtype), (3, np.float64))
        named_like_columns = varit.parse("n'=0; method'=1; init n=0.5, method=0").eval(t=2).to_pandas()
        self.assertEqual(named_like_columns.iloc[0].tolist(), [2, 0.5, 2])

    def test_a_table_becomes_an_array_or_a_dict(self):
        table = varit.parse("x'=2; x(0)=1").eval(t=[1, 2, 3])
        for rows in np.asarray(table), pandas.DataFrame(table).values, pandas.DataFrame(dict(table)).values:
            self.assertEqual((rows.tolist(), rows.dtype), ([[1, 3], [2, 5], [3, 7]], np.float64))
        self.assertEqual(np.asarray(DENGUE.compare(until=8))[3].tolist(), [8, "irvim", 3, "x", 2.19e-4])

    def test_only_numpy_is_needed(self):
        script = ("import sys; sys.modules.update(dict.fromkeys(['pandas', 'sympy', 'matplotlib', 'scipy']))\n"
                  "import varit; table = varit.load('dengue').compare(); table._repr_html_(); table.to_pandas()")
        self.assertIn("pip install pandas", self.execute(sys.executable, "-c", script, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
