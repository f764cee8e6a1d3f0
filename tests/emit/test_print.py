"""Runs pdflatex and gnuplot on what varit writes for them."""
import json
import os
import re
import unittest
from xml.etree import ElementTree

from common import MODELS, Case

AWKWARD = "a b 'c' \"d\" `touch e` $f #%&~^_{\\ é名"


class Latex(Case):
    def typeset(self, *calls):
        body = "\n".join(self.varit(f"{words} --format latex", model).stdout for words, model in calls)
        self.file("paper.tex", "\\documentclass{article}\\usepackage{amsmath,booktabs}\n"
                               f"\\begin{{document}}\n{body}\\end{{document}}\n")
        log = self.execute("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex").stdout
        self.assertNotIn("Overfull", log)
        return body

    def test_everything_for_dengue_fits_the_page(self):
        body = self.typeset(*((words, "dengue") for words in (
            "formula", "formula --exact", "formula -m rvim", "formula -n 5", "formula -n 2 --stage 3", "show",
            "show -m jvim", "show -m adm", "show -m hpm", "show -m ham", "show -m pade", "show -m laplace-pade",
            "formula -m hpm --components",
            "formula -m pade -n 1", "formula -m pade -n 6", "formula -m pade --exact", "formula -m laplace-pade",
            "eval --certify", "compare", "compare -n 1:3", "horizon --tol 1e-3")))
        for part in (r"7.828 \times 10^{-11}", r"\toprule", r"\mu\,(1", r"e^{0.0323\,(s - t)}", r"x_{n+1}(t)"):
            self.assertIn(part, body)

    def test_tables_of_three_methods_fit_the_page(self):
        body = self.typeset(*((f"table -m rvim,irvim,laplace-pade {words}", model) for model in ("dengue", "duffing")
                              for words in ("", "--residual", "--residual --digits 16", "--digits 40",
                                            "-n 1,2 --t 0")))
        for part in (r"\multicolumn{3}{c}{IRVIM}", "$t$ & reference & $x'$ & error", "$0.865017$"):
            self.assertIn(part, body)

    def test_waves_and_pieces_fit_the_page(self):
        body = self.typeset(*((f"formula -n 2 {words}", MODELS / f"{name}.ode") for name in ("waves", "doses")
                              for words in ("", "--digits 80", "--stage 1.5")))
        for part in (r"\cos(1.41421356237309", r"\sin(\omega_{1}\,t)", r"$\lambda_{1} = 0.138",
                     r"For $1 \le t \le 2.5$"):
            self.assertIn(part, body)
        self.assertNotIn("'", body)

    def test_equations_of_higher_order_fit_the_page(self):
        self.file("m.ode", "2*d2y_a/dx2 + 0.3*y_a' + y_a + y_a^3 = cos(x)\n(1+x^2)*w'''' = w*y_a\n"
                           "d8v/dx8 + 3*v' + v = 0\n")
        self.typeset(*((words, "m.ode") for words in ("show", "show -m rvim-gs", "eval --t 0,1")))

    def test_names_are_typeset_and_the_users_text_stays_text(self):
        model = self.file(f"{AWKWARD}.ode", (MODELS / "reserved.ode").read_text() + "aux Φ₁=S/int\naux a_b_=t")
        body = self.typeset(*((words, model) for words in ("formula", "show", "eval", "compare", "horizon --tol 1")),
                            ("show", "budworm"), ("show", "dengue-counts"), ("show", MODELS / "switches.ode"))
        for part in (r"\lambda", r"\mu_{h}", r"\Phi_{1}", r"\mathit{end}", r"\$f \#\%\&"):
            self.assertIn(part, body)
        self.assertEqual(json.loads(self.varit("eval --format json", model).stdout)["model"], AWKWARD)
        self.assertIn(r"\`touch e\` \$f", self.varit("eval --format markdown", model).stdout)


class Plots(Case):
    def curves(self, words):
        script = self.varit(f"plot {words} --format gp").stdout
        blocks = re.findall(r"<< END\n#.*\n((?s:.*?))\nEND", script)
        return script, [[[float(c) for c in line.split()] for line in block.splitlines()] for block in blocks]

    def test_each_kind_of_picture_in_each_format(self):
        model = self.file(f"{AWKWARD}.ode", (MODELS / "reserved.ode").read_text())
        for kind in ("", "--error", "--convergence"):
            for extension, start in [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]:
                done = self.varit(f"plot -m irvim,rk4 {kind}", model, "-o", f"{AWKWARD}.{extension}")
                self.assertEqual(done.stderr, "")
                self.assertTrue((self.folder / f"{AWKWARD}.{extension}").read_bytes().startswith(start))
            words = "".join(ElementTree.parse(self.folder / f"{AWKWARD}.svg").getroot().itertext())
            for label in ("IRVIM", "RK4", *"SEDN"):
                self.assertIn(label, words)
            self.assertIn("IRVIM", self.varit(f"plot {kind}", model).stdout)
        self.assertEqual(len(os.listdir(self.folder)), 4)

    def test_derivatives_have_their_primes(self):
        self.file("m.ode", "d3y_a/dx3 = -y_a'\ny_a(0)=1, y_a'(0)=1, y_a''(0)=0\n")
        self.assertIn("y_a''", self.varit("plot m.ode --t 0:3").stdout)
        self.assertEqual(self.varit("plot m.ode --t 0:3 -o m.svg").stderr, "")

    def test_rvim_leaves_the_unit_interval_in_view_and_irvim_stays_inside(self):
        script, (solution, rvim, irvim) = self.curves("dengue --t 0:16")
        self.assertEqual(rvim[-1], [16, 0.193807, 1.3393612, -0.39971838])
        self.assertTrue(all(0 <= c <= 1 for row in irvim for c in row[1:]))
        self.assertLess(float(re.findall(r"set yrange \[(.*):", script)[2]), -0.1)
        self.file("f.gp", script)
        self.assertEqual(self.execute("gnuplot", "-e", "set terminal svg", "f.gp").stderr, "")

    def test_a_diverging_iterate_does_not_flatten_the_solution(self):
        script, (solution, *_) = self.curves("dengue --t 0:100 -n 3,9")
        for state, ends in enumerate(re.findall(r"set yrange \[(.*):(.*)\]", script), 1):
            heights = [row[state] for row in solution]
            self.assertGreater((max(heights) - min(heights)) / (float(ends[1]) - float(ends[0])), 0.3)

    def test_errors_and_convergence_are_the_figures_of_a_closed_form(self):
        self.file("m.ode", "y'=y; y(0)=1; @ total=1")
        self.assertEqual(self.curves("m.ode -m sam -n 2 --error")[1][0][-1], [1, 0.2183])
        self.assertEqual(self.curves("m.ode -m sam -n 1:3 --convergence")[1][0],
                         [[1, 0.7183], [2, 0.2183], [3, 0.05162]])

    def test_a_curve_with_a_pole_is_drawn_as_far_as_it_goes(self):
        self.assertIn("0.753", self.varit("plot budworm -o f.svg").stderr)

    def test_without_gnuplot_only_drawing_fails(self):
        bare = {**os.environ, "PATH": str(self.folder)}
        self.assertIn("gnuplot-nox", self.varit("plot dengue -o f.png", env=bare, status=1).stderr)
        self.varit("plot dengue -o f.gp", env=bare)
        self.assertEqual(os.listdir(self.folder), ["f.gp"])


if __name__ == "__main__":
    unittest.main()
