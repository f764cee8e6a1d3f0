"""Padé and Laplace-Padé approximants, from their values and from their printed formulas."""
import json
import random
import re
import unittest

import mpmath
import sympy
from mpmath import cos, exp, mpf, pi, sin, sqrt

from common import Case
from formulas import values_of

mpmath.mp.dps = 80
T = sympy.Symbol("t")
GROWTH = "y'=y; y(0)=1; @ total=1"


def random_system(draw):
    """Its text, and the derivatives of each state at 0, by the chain rule."""
    states = sympy.symbols("x y")[:draw.randint(1, 2)]
    sides = [sum(sympy.Rational(draw.randint(-4, 4), 3) * draw.choice(states) * draw.choice([*states, 1, T])
                 for _ in range(3)) + draw.randint(0, 1) for _ in states]
    start = {T: 0, **{u: sympy.Rational(draw.randint(1, 5), 4) for u in states}}
    derivatives = []
    for u in states:
        found = [u]
        while len(found) < 7:
            found.append(sympy.expand(found[-1].diff(T) + sum(found[-1].diff(v) * f for v, f in zip(states, sides))))
        derivatives.append([e.subs(start) for e in found])
    model = "".join(f"{u}'={f}; {u}(0)={start[u]}\n" for u, f in zip(states, sides)).replace("**", "^")
    return model + "@ total=0.125", derivatives


class Resummations(Case):
    def run_on(self, model, words, **options):
        return self.varit(words, self.file("m.ode", model), **options)

    def formula(self, model, words):
        return json.loads(self.run_on(model, f"formula --format json {words}").stdout)

    def quotient(self, model, words):
        variable = self.formula(model, f"-m pade --exact {words}")["variables"][0]
        return [sum(sympy.Rational(term["coefficient"]) * T ** term["power"] for term in variable[part])
                for part in ("terms", "denominator")]

    def assert_both_routes(self, model, words, t, truths=None):
        printed = values_of(self.formula(model, f"{words} --digits 60"), mpf(t))
        row, = self.rows(f"{words} --digits 40 --t={t}", "m.ode")
        for values in (printed, map(mpf, row[1:])):
            for value, truth in zip(values, truths or printed):
                self.assertLessEqual(abs(value - truth), 1e-30 * abs(truth), (model, words))

    def test_the_figures_of_dengue(self):
        for words, figures in (("pade -n 4", "0.859753922456 0.0547954246099 0.119605001159"),
                               ("laplace-pade -n 3", "0.863915563932 0.0546608041709 0.122335245894"),
                               ("laplace-pade -n 5", "0.865042037596 0.0545793108951 0.119458371811")):
            self.assertEqual(self.rows(f"dengue -m {words} --t 8")[0][1:], figures.split())
            data = json.loads(self.varit(f"formula dengue -m {words} --format json").stdout)
            self.assertEqual([mpmath.nstr(v, 12) for v in values_of(data, mpf(8))], figures.split())

    def test_the_table_of_the_exponential(self):
        self.assertEqual(self.quotient(GROWTH, "-n 2"), [1 + T / 2 + T ** 2 / 12, 1 - T / 2 + T ** 2 / 12])
        self.assertEqual(self.quotient(GROWTH, "--pade 1/2"), [1 + T / 3, 1 - 2 * T / 3 + T ** 2 / 6])
        self.assertEqual(self.quotient(GROWTH, "--pade 0/0"), [1, 1])

    def test_a_degenerate_table_gives_lowest_terms_and_its_degree(self):
        cosine = "y''=-y; y(0)=1; y'(0)=0; @ total=1"
        self.assertEqual(self.quotient(cosine, "-n 3"), [1 - 5 * T ** 2 / 12, 1 + T ** 2 / 12])
        self.assertIn("[2/2], and matches the series through degree 5", self.run_on(cosine, "eval -m pade").stderr)
        self.assertNotIn("degenerate", self.run_on(cosine, "eval -m pade -n 2").stderr)
        irrational = "y'=-pi*y^2; y(0)=1"
        self.assertIn("[0/1], and matches the series through degree 6", self.run_on(irrational, "eval -m pade").stderr)
        self.assert_both_routes(irrational, "-m pade", 2, [1 / (1 + 2 * pi)])

    def test_the_transform_recovers_sums_of_exponentials(self):
        t = mpf(3) / 2
        for model, truth in (("x'=y-x; y'=x-y; init x=1,y=0", (1 + exp(-2 * t)) / 2),
                             ("x'=y-x; y'=-x-y; init x=1,y=0", exp(-t) * cos(t)),
                             ("x'=y-pi*x; y'=-pi*y; init x=0,y=1", t * exp(-pi * t)),
                             ("x'=t^2; x(0)=0", t ** 3 / 3),
                             ("x''=-2*x; x(0)=0; x'(0)=1", sin(sqrt(2) * t) / sqrt(2)),
                             ("x''=-x+cos(t); x(0)=0; x'(0)=0", t * sin(t) / 2)):
            self.assert_both_routes(model, "-m laplace-pade -n 5", "1.5", [truth])
        terms = self.formula("x'=1-x/2; x(0)=1/3", "-m laplace-pade --exact")["variables"][0]["terms"]
        self.assertEqual([tuple(term.values()) for term in terms], [("2", 0, "0"), ("-5/3", 0, "-1/2")])
        self.assertIn("irrational", self.varit("formula dengue -m laplace-pade --exact", status=2).stderr)

    def test_both_match_the_series(self):
        draw = random.Random(3)
        for _ in range(8):
            model, derivatives = random_system(draw)
            for method, degree in (("pade", 6), ("laplace-pade", 5)):
                done = self.run_on(model, f"formula -m {method} -n 3 --format json --digits 70")
                for i, truths in enumerate(derivatives):
                    note = re.search(rf"of {'xy'[i]} is degenerate.*through degree (\d+)", done.stderr)
                    last = min(int(note[1]), degree) if note else degree
                    found = mpmath.diffs(lambda t: values_of(json.loads(done.stdout), t)[i], 0, last)
                    for value, truth in zip(found, truths):
                        self.assertLess(abs(value - mpf(truth.p) / truth.q), 1e-40, (model, method))

    def test_formulas_equal_values(self):
        draw = random.Random(4)
        for words in ("-m pade", "-m laplace-pade") * 3:
            model, _ = random_system(draw)
            self.assert_both_routes(model, words, "0.125")
            self.assert_both_routes(model, f"{words} -n 2 --stage 0.05", "0.125")

    def test_a_stage_starts_where_the_last_one_ends(self):
        self.assert_both_routes(GROWTH, "-m pade -n 1 --stage 1/4", 1, [(mpf(9) / 7) ** 4])
        self.assertEqual(self.rows("-m pade -n 1 --stage 1/4 --t=-0.5 --digits 9", "m.ode")[0][1], "0.604938272")

    def test_a_derivative_is_that_of_the_quotient(self):
        self.assert_both_routes("y''=y; y(0)=1; y'(0)=1; @ total=1", "-m pade -n 1", 1, [3, 4])

    def test_every_command_tells_of_a_pole(self):
        model = "y'=y; y(0)=1; @ total=3"
        for words in ("formula", "formula --format c", "eval --t 0,3", "compare --until 3", "horizon --tol 1e9",
                      "plot --t 0:0.3:3 --format gp"):
            done = self.run_on(model, f"{words} -m pade -n 1")
            self.assertIn("a pole at t = 2.00000000000", done.stderr, words)
        self.assertRegex(done.stdout, r"\n1.8 19(.0*)?\n2.1 NaN\n")
        self.assertNotIn("pole", self.run_on(model, "eval -m pade -n 1 --t 1.9").stderr)
        self.assertIn("no value there", self.run_on(model, "eval -m pade -n 1 --t 2", status=1).stderr)

    def test_a_horizon_stops_before_a_pole_too_narrow_to_see(self):
        model = "y'=1+2*t/10^20+3*t^2/10^20; y(0)=0; @ total=3"
        done = self.run_on(model, "horizon -m pade --pade 2/1 --tol 1e-6 --format csv")
        self.assertEqual(done.stdout.splitlines()[1].split(",")[-1], "1.000")

    def test_a_dip_in_the_denominator_gets_its_digits(self):
        model = "y'=-2*(t-pi/10)*y^2; y(0)=1/(pi^2/100+1e-30); @ total=1"
        value, = values_of(self.formula(model, "-m pade -n 2"), pi / 10)
        self.assertLess(abs(value / mpf(10) ** 30 - 1), 1e-15)

    def test_automatic_stages_meet_the_tolerance(self):
        solution = [mpf(figure) for figure in self.rows("dengue -m reference --t 40")[0]]
        for method in ("pade", "laplace-pade"):
            staged = map(mpf, self.rows(f"dengue -m {method} --stage auto --tol 1e-7 --t 40")[0])
            self.assertLess(max(abs(a - b) for a, b in zip(staged, solution)), 1e-7)

    def test_chosen_degrees_are_named_beside_another_methods_n(self):
        title = self.run_on(GROWTH, "compare -m pade,rvim --pade 1/2").stdout.splitlines()[0]
        self.assertTrue(title.endswith("with degrees 1/2, n = 3"), title)
        self.assertIn("Padé [1/2]", self.run_on(GROWTH, "plot -m pade --pade 1/2 --format gp").stdout)
        self.run_on(GROWTH, "plot -m pade --pade 1/2 --convergence", status=2)

    def test_the_name_keeps_its_letters_in_every_format(self):
        for words, name in (("formula --format c", "Pade"), ("compare --format latex", "Pad\\'e"),
                            ("show", "Padé, from the Taylor series")):
            self.assertIn(name, self.run_on(GROWTH, f"{words} -m pade").stdout)

    def test_degrees_are_refused_where_they_mean_nothing(self):
        for words, part in (("--pade 1/2", "--pade is for the method pade"), ("-m pade --pade 2", "as 2/3"),
                            ("-m pade --pade 1/2 -n 3", "drop one")):
            self.assertIn(part, self.varit(f"eval dengue {words}", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
