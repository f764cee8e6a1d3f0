"""What a notebook shows: reprs, plots, and the example itself."""
import doctest
import os
import re
import unittest
from unittest import mock

import matplotlib
import nbclient
import nbformat
import numpy as np
from scipy.integrate import odeint
from scipy.optimize import curve_fit

import varit
from common import ROOT, Case

matplotlib.use("agg")
DENGUE = varit.load("dengue")


def curves(panel):
    return {line.get_label(): line.get_data() for line in panel.lines}


def fit_by_scipy():
    def in_bed(days, beta, gamma):
        return odeint(lambda u, _: [-beta * u[0] * u[1] / 763, beta * u[0] * u[1] / 763 - gamma * u[1]], [762, 1],
                      [0, *days], rtol=1e-12, atol=1e-12)[1:, 1]

    return curve_fit(in_bed, range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4], [2, 0.5])[0]


class Reprs(unittest.TestCase):
    def test_latex_has_only_what_mathjax_knows(self):
        formulas = DENGUE.formula(n=1), DENGUE.formula(n=1, stage=4), DENGUE.formula(n=1, symbol="all")
        for shown in (*map(varit.load, varit.models()), *formulas):
            latex = shown._repr_latex_()
            self.assertIn("&=", latex)
            self.assertNotIn("correction", latex)
            outside = re.sub(r"\\begin\{align\*\}.*?\\end\{align\*\}|\$.*?\$", "", latex, flags=re.S)
            self.assertNotRegex(outside, r"[\\{}%]")

    def test_what_is_long_is_cut_short(self):
        formula, table = DENGUE.formula(n=5), DENGUE.eval(t="0:0.001:1")
        self.assertIsNone(formula._repr_latex_())
        self.assertIn(f"of {sum(len(formula.terms(state)) for state in 'xyz')} terms", repr(formula))
        self.assertEqual([text.count("\n") for text in (repr(table), str(table))], [61, 1001])
        self.assertEqual(table._repr_html_().count("<tr>"), 62)
        self.assertIn("<td>0.999</td>", table._repr_html_())


class Plots(unittest.TestCase):
    def test_each_state_has_a_panel_with_the_solution_and_each_approximation(self):
        axes = DENGUE.plot(method=["irvim", "ham", "rk4"], n="5:6", hbar=-0.7)
        self.assertEqual([panel.get_ylabel() for panel in axes], ["x", "y", "z"])
        drawn = curves(axes[0])
        self.assertEqual(list(drawn), ["solution", "irvim, n = 5", "irvim, n = 6", "ham, n = 5", "ham, n = 6", "rk4"])
        for label, at_end in [("solution", 0.865017074088), ("irvim, n = 5", 0.864494749692),
                              ("ham, n = 6", 0.86592647904)]:
            np.testing.assert_allclose(np.transpose(drawn[label])[-1], [8, at_end], atol=1e-12)

    def test_errors(self):
        panel, = varit.parse("x'=x; x(0)=1").plot(method="rvim", n=1, t=(1, 2), error=True)
        times, errors = curves(panel)["rvim, n = 1"]
        np.testing.assert_allclose(errors, np.exp(times) - 1 - times, rtol=1e-14)

    def test_a_curve_goes_as_far_as_it_can_and_a_runaway_does_not_set_the_range(self):
        with self.assertWarnsRegex(varit.Note, "the solution stops early"):
            times, values = curves(varit.parse("x'=x^2; x(0)=1").plot(t="-1:2")[0])["solution"]
        self.assertTrue(np.isfinite(values[times < 0.9]).all() and np.isnan(values[times > 1]).all())
        self.assertLess(DENGUE.plot(t=(0, 60))[0].get_ylim()[1], 1.3)

    def test_bad_requests(self):
        for options, message in [({"hbar": -1}, "`hbar` is for"), ({"t": 3}, "two ends"), ({"n": "3:1"}, "range"),
                                 ({"axes": [None]}, "give 3 axes"), ({"method": "rvin"}, "rvin"),
                                 ({"phase": "x,y"}, "gnuplot script"), ({"color": "red"}, "plot does not take"),
                                 ({"method": "reference", "error": True}, "no error to draw")]:
            with self.assertRaisesRegex(varit.BadInput, message):
                DENGUE.plot(**options)


class Pages(Case):
    def test_the_transcripts_show_what_python_prints(self):
        for page in ROOT / "README.md", ROOT / "docs" / "python.md":
            failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
            self.assertEqual((failed, tried > 3), (0, True), page.name)

    def test_the_notebook_runs_and_finds_the_rates_that_scipy_alone_does(self):
        notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
        with mock.patch.dict(os.environ, {"IPYTHONDIR": str(self.folder)}):
            nbclient.NotebookClient(notebook, timeout=600).execute(cwd=self.folder)
        shown = [output.data for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
        self.assertEqual({kind for data in shown for kind in data},
                         {"text/plain", "text/latex", "text/html", "image/png"})
        rates = eval(shown[1]["text/plain"])
        np.testing.assert_allclose([rates["beta"], rates["gamma"]], fit_by_scipy(), atol=6e-4)


if __name__ == "__main__":
    unittest.main()
