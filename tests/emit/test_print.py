"""Runs pdflatex on what varit writes for it."""
import json
import unittest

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


if __name__ == "__main__":
    unittest.main()
