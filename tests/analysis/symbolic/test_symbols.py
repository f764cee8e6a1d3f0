"""Formulas in symbols: against closed forms, against --exact at random values, and in every format."""
import json
import random
import re
import runpy
import unittest
from fractions import Fraction

import mpmath
import sympy
from sympy import cos, exp, sin

from common import Case
from formulas import values_of

mpmath.mp.dps = 60
T = sympy.Symbol("t")
SIR = "S'=-beta*S*I; I'=beta*S*I-gamma*I"
METHODS = "sam rvim irvim rvim-gs irvim-gs adm hpm ham taylor pade".split()
RESERVED = "S'=-lambda*S*I/N+D*sqrt(in); I'=beta*S*I-gamma*I+E*exp(-t)*cos(pi*t); x''=-I_0^2*x; I(0)=C"


def value_of(expression, values, number=Fraction, functions=None):
    """Of an expression in the syntax of models."""
    python = re.sub(r"[A-Za-z_]\w*|\d+", lambda word: f"n({word[0]})" if word[0].isdigit() else f"v['{word[0]}']",
                    expression).replace("^", "**")
    return eval(f"({python})", {"n": number, "v": {**(functions or {}), **values}})


def at_values(data, values):
    """Its terms as --exact has them, by variable."""
    def terms(variable, part):
        found = set()
        for term in variable.get(part, []):
            c, frequency = (value_of(term.get(key, "0"), values) for key in ("coefficient", "frequency"))
            c = -c if frequency < 0 and term["wave"] == "sin" else c
            found.add((c, term["power"], value_of(term["rate"], values), term.get("wave"), abs(frequency)))
        return found
    return [(v["name"], terms(v, "terms"), terms(v, "denominator")) for v in data["variables"]]


def random_model(draw):
    states = ["x", "y"][:draw.randint(1, 2)]
    lines = []
    for u in states:
        others = draw.choice([f"b*{draw.choice(states)}*{draw.choice(states)}", "b*x*t", "b/a*x*" + states[-1]])
        forcing = draw.choice(["0", "a", "exp(-k*t)", "cos(k*t)", "t"])
        linear = draw.choice([f"{u}'=-a*{u}", f"{u}'=(a-k)*{u}", f"{u}'={u}/2", f"{u}''=-a^2*{u}"])
        lines.append(f"{linear}+{others}+{forcing}; {u}(0)=1" + (f"; {u}'(0)=0" if "''" in linear else ""))
    return "par a=1, b=1, k=1\n" + "\n".join(lines)


class Symbols(Case):
    def formula(self, model, words, **options):
        return self.varit(f"formula - {words}", input=model, **options)

    def data(self, model, words):
        return json.loads(self.formula(model, f"{words} --format json").stdout)

    def load(self, model, words):
        self.formula(model, f"{words} --format sympy -o s.py")
        module = runpy.run_path(self.folder / "s.py")
        return module["solution"], module["symbols"]

    def assert_same(self, found, truth):
        self.assertEqual(sympy.simplify(found - truth), 0, found)

    def test_an_epidemic_with_no_values(self):
        done = self.formula(SIR, "--symbol all -n 1")
        self.assertEqual(done.stderr, "")
        self.assertEqual(done.stdout, "# IRVIM iterate 1 of stdin\n# These must not be zero: gamma.\n"
                                      "# Where one is, --set gives the formula for that case.\n\n"
                                      "S(t) = S_0\n     - beta*S_0*I_0*t\n\nI(t) = beta*S_0*I_0/gamma\n"
                                      "     + I_0*(gamma - beta*S_0)/gamma*exp(-gamma*t)\n")
        self.assertIn("I(t) = I_0\n     + beta*S_0*I_0*t\n",
                      self.formula(SIR, "--symbol all -n 1 --set gamma=0").stdout)

    def test_picard_in_the_initial_value(self):
        solution, symbols = self.load("y'=y^2", "--symbol y -m picard -n 2")
        y = symbols["y_0"]
        self.assertEqual(solution["y"], y + y ** 2 * T + y ** 3 * T ** 2 + y ** 4 * T ** 3 / 3)

    def test_random_values_give_the_exact_formula(self):
        draw = random.Random(5)
        for method in METHODS * 4:
            model = random_model(draw)
            words = f"-m {method} -n {1 if method == 'irvim-gs' else 2}"
            data = self.data(model, f"{words} --symbol {'all,hbar' if method == 'ham' else 'all'}")
            values = {name: Fraction(draw.randint(-10 ** 6, 10 ** 6), 99991) for name in data["symbols"]}
            settings = " ".join(f"--hbar {value}" if name == "hbar" else
                                f"--set {name.removeprefix('d').removesuffix('_0')}{chr(39) * (name[0] == 'd')}={value}"
                                for name, value in values.items())
            self.assertEqual(at_values(data, values), at_values(self.data(model, f"{words} --exact {settings}"), {}),
                             (model, method))

    def test_coefficients_are_in_lowest_terms_and_their_divisors_are_listed(self):
        data = json.loads(self.varit("formula dengue --symbol all -n 2 --format json").stdout)
        names = {name: sympy.Symbol(name) for name in data["symbols"]}
        self.assertEqual(list(names), "alpha beta gamma eta mu x_0 y_0 z_0".split())
        divisors = set()
        for term in (term for v in data["variables"] for term in v["terms"]):
            top, bottom = sympy.fraction(value_of(term["coefficient"], names, sympy.Integer))
            self.assertEqual(sympy.gcd(top, bottom), 1)
            divisors |= {base if not base.could_extract_minus_sign() else -base
                         for base, _ in sympy.factor_list(bottom)[1]}
        listed = {value_of(e, names, sympy.Integer) for e in data["nonzero"]}
        self.assertEqual({e if not e.could_extract_minus_sign() else -e for e in listed}, divisors)
        self.assertIn("beta - eta", data["nonzero"])

    def test_resonance_is_that_of_general_values(self):
        solution, s = self.load("x''+w^2*x=cos(w*t); x(0)=0; x'(0)=0", "--symbol w -n 1")
        self.assert_same(solution["x"], T * sin(s["w"] * T) / (2 * s["w"]))
        solution, s = self.load("y'=-(a+b)^2*y+exp(-a^2*t)*exp(-b*(2*a+b)*t); y(0)=0", "--symbol a,b -n 1")
        self.assert_same(solution["y"], T * exp(-(s["a"] + s["b"]) ** 2 * T))
        solution, s = self.load("x''+2*a*x'+a^2*x=0; x(0)=0; x'(0)=1", "--symbol a -n 1")
        self.assert_same(solution["x"], T * exp(-s["a"] * T))
        solution, s = self.load("y'=cos((a-b)*t)+sin((b-a)*t); y(0)=0", "--symbol a,b -n 1")
        self.assert_same(solution["y"].diff(T), cos((s["a"] - s["b"]) * T) + sin((s["b"] - s["a"]) * T))

    def test_functions_of_symbols_and_irrational_numbers(self):
        for model, words in (("y'=exp(-y)+a", "-m taylor -n 3"), ("y'=sin(y)/a", "-m adm -n 2"),
                             ("y'=tanh(y)*y^a+log10(a)+atan(y)", "-m pade -n 1"),
                             ("y'=-sqrt(a)*y+y^2*cos(2*pi*t/a+1)+a^t", "-n 1"),
                             ("y'=-a*y^2+sinh(a*t+1); @ t0=1/4", "-m hpm -n 1"),
                             ("y'=-a*y^3", "-n 1 --guess y=exp(-a*t)")):
            model = f"par a=0.3; {model}; y(0)=0.7"
            solution, s = self.load(model, f"{words} --symbol all")
            value = solution["y"].subs({s["a"]: sympy.Rational("0.3"), s["y_0"]: sympy.Rational("0.7"), T: 1})
            truth, = values_of(self.data(model, f"{words} --digits 50 --set total=1"), mpmath.mpf(1))
            self.assertLess(abs(mpmath.mpf(str(value.evalf(50))) - truth), 1e-40, model)

    def test_what_is_defined_from_a_symbol_is_written_out(self):
        model = "par R0=3, g=0.1, b=R0*g, N=100; S'=-b*S*I/N; I'=b*S*I/N-g*I; init S=N-1, I=1"
        solution, s = self.load(model, "--symbol R0,N -m taylor -n 1")
        self.assert_same(solution["S"], (s["N"] - 1) * (1 - s["R0"] * T / (10 * s["N"])))
        self.assertEqual(self.data(model, "--symbol all")["symbols"], ["R0", "g", "N", "S_0", "I_0"])
        total = "N=S+I; S'=-b*S*I/N; I'=b*S*I/N"
        self.assertEqual(self.data(total, "--symbol all -n 1")["nonzero"], ["S_0 + I_0"])

    def test_names_that_clash_or_differ_in_case(self):
        self.assertEqual(self.data("par y_0=2; y''=k*K*y_0*t/T", "--symbol all -n 1")["symbols"],
                         ["y_0", "k", "K", "T", "y_0_", "dy_0"])
        self.assertEqual(self.data("y'=β*y*T; y(0)=1", "--symbol beta -n 1 -m sam")["variables"][0]["terms"][1],
                         {"coefficient": "β/2", "power": 2, "rate": "0"})

    def test_components_lists_and_chosen_degrees(self):
        solution, s = self.load("y'=exp(-y)", "--symbol y -m adm -n 2 --components")
        self.assertEqual(list(solution.values()), [s["y_0"], T * exp(-s["y_0"]), -T ** 2 * exp(-2 * s["y_0"]) / 2])
        self.assertEqual([f["n"] for f in self.data(SIR, "--symbol all -n 0:1")], [0, 1])
        solution, s = self.load("y'=k*y; y(0)=1", "--symbol k -m pade --pade 1/2")
        z = s["k"] * T
        self.assert_same(solution["y"], (6 + 2 * z) / (6 - 4 * z + z ** 2))
        self.assertIn("[0/1], and matches the series through degree 6",
                      self.formula("y'=y^2", "--symbol y -m pade").stderr)

    def test_every_format_holds_the_same_formula(self):
        words = "--symbol all -n 1"
        data = self.data(RESERVED, words)
        values = {name: mpmath.mpf(k + 2) / 7 for k, name in enumerate(data["symbols"])}
        calls = {"exp": mpmath.exp, "cos": mpmath.cos, "sin": mpmath.sin, "sqrt": mpmath.sqrt, "pi": mpmath.pi}
        solution, symbols = self.load(RESERVED, words)
        truths = {name: mpmath.mpf(str(e.subs({T: 1, **{symbols[k]: sympy.Float(v, 60) for k, v in values.items()}})
                                       .evalf(50))) for name, e in solution.items()}
        for form, entry, reserved in (("text", r"^(\w+)\(t\) = ((?:.+\n)+)", ""),
                                      ("maple", r'^solution\["(\w+)"\] := ([^:]*):', "I D gamma in Pi"),
                                      ("mathematica", r'^  "(\w+)" -> ([^,|]*)', "I D E N C")):
            source = self.formula(RESERVED, f"{words} --format {form}").stdout
            self.assertLessEqual(max(map(len, source.splitlines())), 100)
            renamed = dict(re.findall(r"(\w+) stands for (\w+)\.", source))
            names = {**{k: v for k, v in values.items() if k not in renamed.values()},
                     **{new: values[old] for new, old in renamed.items()}}
            self.assertFalse(set(names) & set(reserved.split()))
            self.assertFalse(form == "mathematica" and any("_" in name for name in names))
            found = re.findall(entry, source, re.M)
            self.assertEqual([name for name, _ in found], ["S", "I", "x"])
            spelt = {k.capitalize() if form == "mathematica" or (k, form) == ("pi", "maple") else k: f
                     for k, f in calls.items()}
            for name, body in found:
                value = value_of(body.translate(str.maketrans("[]", "()")), {**names, "t": 1}, mpmath.mpf, spelt)
                self.assertLess(abs(value - truths[name]), 1e-40, form)

    def test_long_sums_load_in_sympy(self):
        self.varit("formula dengue --symbol all -n 3 --format sympy -o s.py")
        self.execute("python3", "-m", "py_compile", "s.py")

    def test_latex_fits_the_page(self):
        self.file("m.ode", RESERVED)
        self.file("wide.ode", "y'=-(" + "+".join(f"k{i}^2" for i in range(30)) + ")*y+7^200")
        body = "".join(self.varit(f"formula {words} --format latex").stdout for words in (
            "dengue --symbol all -n 2", "dengue --symbol beta -n 2", "m.ode --symbol all -n 1", "wide.ode --symbol all",
            "van-der-pol --symbol all,hbar -m ham", "duffing --symbol all -m pade -n 2"))
        self.file("paper.tex", f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}"
                               "\\end{document}\n")
        log = self.execute("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex").stdout
        self.assertNotIn("Overfull", log)
        for part in (r"{\eta\,\mu\,(\beta - \eta)}", r"\hbar", r"{x_{0}'}^{2}", r"e^{-(\eta + \mu)\,t}"):
            self.assertIn(part, body)

    def test_too_large_a_request_is_refused_with_its_estimate(self):
        for words in ("-n 4", "-n 100", "-m irvim-gs -n 3", "-m hpm -n 60", "-m taylor -n 500", "-m pade -n 5"):
            done = self.varit(f"formula dengue --symbol all {words}", status=1)
            self.assertRegex(done.stderr, r"(about|more than) \S+ monomials.*keep fewer symbols", words)

    def test_what_cannot_be_done_is_refused_with_the_reason(self):
        for model, words, part in (
                (SIR, "--symbol beta,S,I", "--symbol gamma"),
                (SIR, "--symbol all,delta", "no parameter or state 'delta'"),
                (SIR, "--symbol all -m jvim", "not rational"), (SIR, "--symbol all -m laplace-pade", "not rational"),
                (SIR, "--symbol all --stage 1", "computed numbers"), (SIR, "--symbol all --format c", "doubles"),
                (SIR, "--symbol all,hbar", "ham"), (SIR, "--symbol all -m best --tol 1", "named method"),
                (SIR, "--symbol beta,,S", "commas"), ("x''+k*x=0", "--symbol all", "not rational"),
                ("y'=heav(t-a)", "--symbol all", "switches"),
                ("y'=if(a>1)then(y)else(1)", "--symbol all -m taylor", "switches"),
                ("y'=y; y(0)=abs(a)", "--symbol a", "abs"), ("y'=x+y", "--symbol all", "independent variable"),
                ("y'=1/((a+1)^2-a^2-2*a-1)", "--symbol all", "zero"),
                ("y'=-sqrt(k)^2*y+exp(-k*t)", "--symbol all", "identity"), ("q=y; y'=q", "--symbol q", "constant")):
            self.assertIn(part, self.formula(model, words, status=2).stderr, (model, words))
        self.assertIn("--symbol", self.varit("eval dengue --symbol all", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
