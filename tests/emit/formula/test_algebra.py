"""Loads formulas in SymPy. Maple's and Mathematica's are read by the parser below, not by those programs."""
import itertools
import json
import re
import runpy
import sys
import unittest
from fractions import Fraction

import mpmath
import sympy

from common import MODELS, Case

mpmath.mp.dps = 120
CASES = [("-n 3", "dengue", "8"), ("-n 2 --exact", "dengue", "8"), ("-n 3", MODELS / "reserved.ode", "4"),
         ("-n 2 --stage 3", "meningitis", "7.5"), ("-n 2 --exact", "shifted.ode", "2"),
         ("-n 2", "shifted.ode", "2"), ("-m taylor -n 9", "budworm", "0.5"),
         ("-n 2", MODELS / "waves.ode", "3"), ("-n 2", MODELS / "doses.ode", "3"),
         ("-n 2 --stage 1.5", MODELS / "waves.ode", "2"), ("-n 2 --exact", "damped.ode", "2"),
         ("-m pade -n 4", "dengue", "8"), ("-m pade -n 3 --exact", "damped.ode", "1"),
         ("-m pade -n 2 --stage 3", "dengue", "7"), ("-m laplace-pade -n 5", "dengue", "8")]
MATHEMATICA = {"number": r"\d+(?:\.\d*)?(?:`\d+(?:\*\^-?\d+)?)?", "calls": ("Exp[", "Cos[", "Sin[", "]")}
MAPLE = {"number": r"\d+(?:\.\d+(?:e-?\d+)?)?", "calls": ("exp(", "cos(", "sin(", ")")}


def value_of(expression, syntax, t):
    """Accepts only numbers, t, + - * / ^, round brackets, exp, cos and sin, as the system spells them."""
    *openings, closing = syntax["calls"]
    tokens = re.findall(rf"{syntax['number']}|{'|'.join(map(re.escape, openings))}|\S", expression)
    words = {**dict(zip(openings, MAPLE["calls"])), closing: ")", "^": "**", "t": "t",
             **{sign: sign for sign in "+-*/()"}}
    python = [f"mpf('{re.sub(r'`[0-9]+', '', token).replace('*^', 'e')}')" if token[0].isdigit()
              else words[token] for token in tokens]
    return eval(" ".join(python), {"mpf": mpmath.mpf, "exp": mpmath.exp, "cos": mpmath.cos, "sin": mpmath.sin, "t": t})


def piece_at(pieces, syntax, t):
    return next(value_of(body, syntax, t) for low, high, body in pieces
                if value_of(low, syntax, t) <= t <= value_of(high, syntax, t))


def read_mathematica(source, t):
    body = re.fullmatch(r"\(\* [^*]* \*\)\nClear\[t\];\nsolution = <\|\n(.*)\n\|>;\n", source, re.S)[1]
    for entry in re.split(r',\n(?=  ")', body):
        expression = re.fullmatch(r'  "\w+\'*" -> (.*)', entry, re.S)[1]
        if inside := re.fullmatch(r"Piecewise\[\{(.*)\}, Indeterminate\]", expression, re.S):
            pieces = re.findall(r"\{([^,]*), (\S+) <= t <= ([^}]+)\}", inside[1])
            yield piece_at([(low, high, sum_) for sum_, low, high in pieces], MATHEMATICA, t)
        else:
            yield value_of(expression, MATHEMATICA, t)


def read_maple(source, t):
    body = re.fullmatch(r"# .*\n(?:Digits := .*:\n)?t := 't':\nsolution := table\(\):\n((?s:.*)):\n", source)[1]
    for entry in body.split(":\n"):
        expression = re.fullmatch(r'solution\["\w+\'*"\] := (.*)', entry, re.S)[1]
        if inside := re.fullmatch(r"piecewise\((.*), undefined\)", expression, re.S):
            yield piece_at(re.findall(r"(\S+) <= t and t <= (\S+),([^,]*)", inside[1]), MAPLE, t)
        else:
            yield value_of(expression, MAPLE, t)


def read_text(source, t):
    pieces = re.findall(r"^# for (\S+) <= t <= (\S+)\n([^#]*)", source, re.M)
    source = next((body for low, high, body in pieces if mpmath.mpf(low) <= t <= mpmath.mpf(high)), source)
    for expression in re.findall(r"^\w+\(t\) = (.*\n(?: .*\n)*)", source, re.M):
        yield value_of(expression, {**MAPLE, "number": r"\d+(?:\.\d+)?(?:e[-+]\d+)?"}, t)


class Algebra(Case):
    def load(self, words, model):
        self.varit(f"formula {words} --format sympy -o s.py", model)
        return runpy.run_path(self.folder / "s.py")

    def assert_values(self, actual, words, model, t, shown=None):
        expected = self.rows(f"{words.replace('--exact', '')} --t {t} --digits 30", model)[0][1:]
        scale = [max(abs(float(c)) for c in column) for column in
                 zip(*self.rows(words.replace("--exact", ""), model))][1:]
        if shown is not None:
            expected, scale = (list(itertools.compress(figures, shown)) for figures in (expected, scale))
        self.assertEqual(len(actual), len(expected))
        for value, figure, size in zip(actual, expected, scale):
            self.assertLess(abs(value - mpmath.mpf(figure)), (1e-28 if "exact" in words else 1e-15) * size)

    def test_every_system_gives_the_values_of_eval(self):
        self.file("shifted.ode", "β_1'=-β_1^2/3+exp(-t/2); β_1(0)=1; @ t0=3/2, total=1")
        self.file("damped.ode", "x''+2*x'+5*x=sin(t/2)-x^2; x(0)=1; x'(0)=0; @ total=2")
        for words, model, t in CASES:
            with self.subTest(f"{words} {model}"):
                module = self.load(words, model)
                at = {module["t"]: sympy.Rational(t)}
                self.assert_values([mpmath.mpf(e.evalf(60, subs=at) if not e.has(sympy.Piecewise) else
                                               e.subs(at).evalf(60)) for e in module["solution"].values()],
                                   words, model, t)
                for name, read in [("mathematica", read_mathematica), ("maple", read_maple), ("text", read_text)]:
                    source = self.varit(f"formula {words} --format {name}", model).stdout
                    shown = [name != "text" or "'" not in state for state in module["solution"]]
                    self.assert_values(list(read(source, mpmath.mpf(t))), words, model, t, shown)

    def test_a_decimal_formula_read_exactly_keeps_fifteen_digits(self):
        for n in (4, 5):
            data = json.loads(self.varit(f"formula dengue -n {n} --format json").stdout)
            for t in (0, 3, 8):
                values = [mpmath.fsum(mpmath.mpf(term["coefficient"]) * t ** term["power"]
                                      * mpmath.exp(mpmath.mpf(term["rate"]) * t) for term in v["terms"])
                          for v in data["variables"]]
                self.assert_values(values, f"-n {n}", "dengue", t)

    def test_rationals_stay_rationals_and_very_long_numbers_load(self):
        model = self.file("long.ode", "I'=I^2; I(0)=1/7^999; @ total=1")
        self.assertGreater(sys.get_int_max_str_digits(), 0)
        module = self.load("-m taylor -n 7 --exact", model)
        self.assertEqual(Fraction(*module["solution"]["I"].coeff(module["t"], 7).as_numer_denom()),
                         Fraction(1, 7 ** (999 * 8)))
        module = self.load("-n 1 --digits 4500", self.file("third.ode", "y'=1/300; y(0)=0"))
        self.assertLess(abs(module["solution"]["y"].coeff(module["t"]) * 300 - 1), sympy.Rational(10) ** -4498)


if __name__ == "__main__":
    unittest.main()
