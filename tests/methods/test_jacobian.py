"""The iteration whose operator is the Jacobian, from its values and from its printed formulas."""
import json
import random
import unittest

import mpmath
import sympy
from mpmath import cos, exp, mpf, pi, sin, sqrt

from common import Case
from formulas import values_of

mpmath.mp.dps = 80


def by_definition(sides, start, n, ends):
    """Iterate n of x and y at the last of `ends`, restarted at each, by SymPy's Jacobian and mpmath's solver."""
    t, *states = sympy.symbols("t x y")
    f = sympy.Matrix([sympy.sympify(side, rational=True) for side in sides])
    slopes, jacobian = (sympy.lambdify([t, *states], e, "mpmath") for e in (f, f.jacobian(states)))
    with mpmath.workdps(20):
        u = mpmath.matrix(start)
        for begin, end in zip(map(mpf, ends), map(mpf, ends[1:])):
            def cascade(s, v, begin=begin, length=end - begin, first=u, a=jacobian(begin, *u)):
                iterates = [first] + [mpmath.matrix(v[2 * k:2 * k + 2]) for k in range(n)]
                return [length * slope for old, new in zip(iterates, iterates[1:])
                        for slope in slopes(begin + length * s, *old) + a * (new - old)]
            u = mpmath.matrix(mpmath.odefun(cascade, 0, list(u) * n)(1)[-2:])
    return list(u)


class Jacobian(Case):
    def values(self, model, words, t):
        row, = self.rows(f"-m jvim --digits 40 {words} --t={t}", self.file("m.ode", model))
        return [mpf(figure) for figure in row[1:]]

    def formula(self, model, words):
        return json.loads(self.varit(f"formula - -m jvim --format json --digits 60 {words}", input=model).stdout)

    def assert_near(self, found, truths, tolerance=1e-30, label=None):
        for value, truth in zip(found, truths):
            self.assertLessEqual(abs(value - truth), tolerance * max(map(abs, truths)), label)

    def test_the_figures_of_dengue(self):
        figures = ["0.865355695244", "0.0543630078556", "0.119213913111"]
        self.assertEqual(self.rows("dengue -m jvim -n 2 --t 8 --digits 12")[0][1:], figures)
        data = json.loads(self.varit("formula dengue -m jvim -n 2 --format json").stdout)
        self.assertEqual([mpmath.nstr(v, 12) for v in values_of(data, mpf(8))], figures)
        rows = zip(*(self.rows(f"dengue {words} --t 0:0.1:8") for words in ("-m jvim -n 3", "-m reference")))
        self.assertEqual(f"{max(abs(float(a) - float(b)) for pair in rows for a, b in zip(*pair)):.1e}", "1.5e-05")

    def test_every_kind_of_eigenvalue(self):
        t = mpf(3) / 2
        for model, truth in (
                ("x'=y-x; y'=x-y; init x=1,y=0", (1 + exp(-2 * t)) / 2),
                ("x'=y-x; y'=-x-y; init x=1,y=0", exp(-t) * cos(t)),
                ("x'=-x; y'=-y; init x=1,y=2", exp(-t)),
                ("x'=y-x; y'=-y; init x=0,y=1", t * exp(-t)),
                ("x'=y; y'=z; z'=1; init x=0,y=0,z=0", t ** 3 / 6),
                ("x'=y-pi*x; y'=-pi*y; init x=0,y=1", t * exp(-pi * t)),
                ("x'=y; y'=2*x; init x=0,y=1", mpmath.sinh(sqrt(2) * t) / sqrt(2)),
                ("x''=-x+y; y''=-y; x(0)=0; x'(0)=0; y(0)=1; y'(0)=0", t * sin(t) / 2)):
            self.assert_near(self.values(model, "-n 1", "1.5"), [truth], label=model)
            self.assert_near(values_of(self.formula(model, "-n 1"), t), [truth], label=model)

    def test_the_first_iterate_solves_a_linear_system(self):
        draw = random.Random(1)
        for _ in range(10):
            size = draw.randint(1, 4)
            a = [[draw.choice((0, 0, -2, -1, 1)) for _ in range(size + 2)] for _ in range(size)]
            start = [draw.randint(1, 3) for _ in range(size)]
            names = [f"u{i}" for i in range(size)] + ["cos(t)", "sin(t)"]
            model = "".join(f"u{i}'={'+'.join(f'({c})*{u}' for c, u in zip(row, names))}; u{i}(0)={start[i]}\n"
                            for i, row in enumerate(a))
            whole = mpmath.matrix(a + [[0] * size + [0, -1], [0] * size + [1, 0]])
            truths = list(mpmath.expm(2 * whole) * mpmath.matrix(start + [1, 0]))[:size]
            self.assert_near(self.values(model, "-n 1", 2), truths, label=model)
            self.assert_near(values_of(self.formula(model, "-n 1"), mpf(2)), truths, label=model)

    def test_formulas_equal_values(self):
        draw = random.Random(2)
        for words in ("", "--stage 1/4", "--guess linear", "--stage 1/4 --guess linear") * 3:
            names = ["x", "y", "z"][:draw.randint(1, 3)]
            model = "".join(
                f"{u}'=" + "+".join(f"({draw.randint(-4, 4)}/3)*{draw.choice(names)}*{draw.choice(names + ['1', 't'])}"
                                    for _ in range(2)) + f"; {u}(0)={draw.randint(1, 5)}/4\n" for u in names)
            printed = values_of(self.formula(model, f"-n 2 --t 0:0.5 {words}"), mpf(1) / 2)
            values = self.values(model, f"-n 2 {words}", "0.5")
            self.assert_near(printed, values, label=(model, words))
            # Few digits come from the cascade, where many may come from the closed form.
            self.assert_near(printed, self.values(model, f"-n 2 {words} --digits 10", "0.5"), 1e-9, (model, words))

    def test_each_stage_takes_its_own_jacobian(self):
        for sides, ends in ((("t*x*y-y", "x-y**2+t"), (0, 0.5, 1, 1.25)),
                            (("sin(t*y)", "exp(-x)/(2+y)"), (0, -0.5, -0.75))):
            model = f"x'={sides[0]}; y'={sides[1]}; init x=1,y=0.5".replace("**", "^")
            self.assert_near(self.values(model, "-n 2 --stage 1/2", ends[-1]),
                             by_definition(sides, [1, 0.5], 2, ends), 1e-17)

    def test_stages_with_a_switch_in_time(self):
        model = "x'=-(1+heav(t-3/4))*x*y; y'=x-y; init x=1,y=1/2"
        self.assert_near(values_of(self.formula(model, "-n 2 --stage 1/2 --t 0:1.5"), mpf(1.5)),
                         self.values(model, "-n 2 --stage 1/2", 1.5))

    def test_automatic_stages_meet_the_tolerance(self):
        for model in ("dengue", "seasonal-sir"):
            staged, solution = (map(mpf, self.rows(f"{model} {words} --t 60")[0])
                                for words in ("-m jvim -n 2 --stage auto --tol 1e-7", "-m reference"))
            self.assertLess(max(abs(a - b) for a, b in zip(staged, solution)), 1e-7)

    def test_eigenvalues_that_only_rounding_parts(self):
        model = "x'=-y/3; y'=x/3; z'=(x^2+y^2)*w-z; w'=z-w; init x=1,y=0,z=1,w=0"
        done = self.varit("formula - -m jvim -n 1 --stage 1 --t 0:2", input=model, status=1)
        self.assertIn("cannot be told apart", done.stderr)

    def test_a_large_sparse_system_has_values_and_no_formula(self):
        size = 1000
        model = "".join(f"u{i}'=u{(i - 1) % size}-2*u{i}+u{(i + 1) % size}-u{i}^2; u{i}(0)=1\n" for i in range(size))
        path = self.file("ring.ode", model)
        self.assert_near(map(mpf, self.rows("-m jvim -n 1 --t 1", path)[0][1:]), [(1 + exp(-2)) / 2] * size, 1e-11)
        self.assertIn("eigenvalues", self.varit("formula -m jvim", path, status=2).stderr)

    def test_many_digits_need_no_eigenvalues(self):
        model = "".join(f"x{k}'=y{k}; y{k}'=-pi^({k}/{k + 1})*x{k}; init x{k}=1,y{k}=0\n" for k in range(1, 40))
        self.assert_near(self.values(model, "-n 1", 1), [cos(pi ** 0.25)])

    def test_a_start_with_no_jacobian(self):
        for side, named in (("1+sqrt(y)^2", "sqrt"), ("1+abs(y)", "abs"), ("if(y>0)then(y)else(1)", ">")):
            done = self.varit("eval - -m jvim", input=f"y'={side}; y(0)=0", status=2)
            self.assertIn(f"'{named}' has no derivative", done.stderr)
        self.assert_near(self.values("y'=if(y>0)then(sqrt(y))else(-y); y(0)=-1", "-n 1", 1), [-exp(-1)])

    def test_show_prints_the_matrix(self):
        model = "x'=x*y; y'=-x/3; init x=2,y=5"
        self.assertIn("  A     x  y\n  x     5  2\n  y  -1/3  0\n  multiplier: -exp(A*(t - s))\n",
                      self.varit("show - -m jvim", input=model).stdout)
        latex = self.varit("show - -m jvim --format latex", input=model).stdout
        self.assertIn("5 & 2 \\\\\n-\\frac{1}{3} & 0", latex)
        self.assertIn("- \\int_{0}^{t} e^{\\mathbf{A}(t - s)}", latex)


if __name__ == "__main__":
    unittest.main()
