"""Formulas with waves, irrational rates, higher order and switches, read back from their JSON."""
import json
import unittest
from fractions import Fraction

import mpmath
from mpmath import cos, exp, mpf, pi, sqrt

from common import MODELS, Case
from formulas import values_of

mpmath.mp.dps = 120
SEASONAL = "b=0.3*(1+0.2*cos(2*pi*t/365)); S'=-b*S*I; I'=b*S*I-0.1*I; S(0)=0.99; I(0)=0.01"


def terms_of(variable):
    return [tuple(term.values()) for term in variable["terms"]]


class Formulas(Case):
    def formula(self, words, model):
        return json.loads(self.varit(f"formula - --format json {words}", input=model).stdout)

    def assert_follows(self, data, truth, times, tolerance=1e-15):
        """Holds the first state to a closed form, within a share of its size."""
        times = [mpf(t) for t in times]
        size = max(abs(truth(t)) for t in times)
        for t in times:
            self.assertLess(abs(values_of(data, t)[0] - truth(t)), tolerance * size, t)


class Waves(Formulas):
    def test_duffing_from_the_linear_guess(self):
        model = "x''+x+0.1*x^3=0; x(0)=1; x'(0)=0"
        x, speed = self.formula("-n 1 --guess linear --exact", model)["variables"]
        self.assertEqual(terms_of(x), [("319/320", 0, "0", "cos", "1"), ("-3/80", 1, "0", "sin", "1"),
                                       ("1/320", 0, "0", "cos", "3")])
        self.assertEqual(speed["name"], "x'")
        title, _, *lines = self.varit("formula - -n 1 --guess linear --exact", input=model).stdout.splitlines()
        self.assertIn("guess", title)
        self.assertEqual(lines, ["x(t) = 319/320*cos(t)", "     - 3/80*t*sin(t)", "     + 1/320*cos(3*t)"])

    def test_a_picard_iterate_with_a_cosine(self):
        data = self.formula("-m sam -n 2 --exact", "y'=cos(t)-3*y; y(0)=2")
        self.assertEqual(terms_of(data["variables"][0]), [("-1", 0, "0"), ("-6", 1, "0"), ("9", 2, "0"),
                                                          ("3", 0, "0", "cos", "1"), ("1", 0, "0", "sin", "1")])

    def test_resonance_at_an_irrational_frequency_has_one_term(self):
        for words in ("-n 1", "-n 2 --digits 50"):
            data = self.formula(words, "x''+2*x=cos(sqrt(2)*t); x(0)=0; x'(0)=0")
            (coefficient, *rest, frequency), = terms_of(data["variables"][0])
            self.assertEqual(rest, [1, "0", "sin"])
            self.assertEqual(coefficient, mpmath.nstr(1 / sqrt(8), len(coefficient) - 2, strip_zeros=False))
            self.assertEqual(frequency, mpmath.nstr(sqrt(2), len(frequency) - 1, strip_zeros=False))

    def test_the_seasonal_epidemic(self):
        values = values_of(self.formula("-n 3", SEASONAL), mpf(5))
        self.assertEqual([mpmath.nstr(v, 12, strip_zeros=False) for v in values],
                         ["0.957750471170", "0.0324677205120"])

    def test_a_rate_has_the_digits_that_a_long_span_needs(self):
        self.assert_follows(self.formula("-n 1", "x''+2*x=0; x(0)=1; x'(0)=0; @ total=1e9, dt=1e8"),
                            lambda t: cos(sqrt(2) * t), [0, 10 ** 9 - 1, 10 ** 9])
        self.assert_follows(self.formula("-n 1", "x'=log(3)*x; x(0)=1; @ total=1e6, dt=1e5"),
                            lambda t: 3 ** t, [10 ** 6])

    def test_a_wave_that_is_zero_at_every_even_sample_has_its_size(self):
        data = self.formula("-n 1", "y'=2^20*pi*cos(2^20*pi*t)+1e-40; y(0)=0; @ total=1")
        self.assertEqual([len(term["coefficient"].split("e")[0]) for term in data["variables"][0]["terms"]], [17, 17])

    def test_waves_that_cancel_get_more_digits_and_a_slow_sine_does_not(self):
        w = 1 + sqrt(2) / 10 ** 20
        self.assert_follows(self.formula("-n 1", "x''+x=cos((1+sqrt(2)/1e20)*t); x(0)=0; x'(0)=0"),
                            lambda t: (cos(w * t) - cos(t)) / (1 - w * w), [1, 7, 20])
        (coefficient, *_), = terms_of(self.formula("-n 1", "y'=cos(pi*t/1e30); y(0)=0")["variables"][0])
        self.assertLess(len(coefficient), 24)
        self.assertLess(abs(mpf(coefficient) * pi / 10 ** 30 - 1), 1e-15)

    def test_only_a_reader_sees_the_name_of_the_time(self):
        model = "dy/dx = cos(x - 1); y(1) = 0"
        self.assertIn("y(x) = sin(x - 1)\n", self.varit("formula - -n 1", input=model).stdout)
        self.assertIn(r"y_{1}(x) &= \sin(x - 1)", self.varit("formula - -n 1 --format latex", input=model).stdout)
        self.assertIn("sin(t - 1)", self.varit("formula - -n 1 --exact --format maple", input=model).stdout)


class Switches(Formulas):
    def test_an_iterate_is_not_restarted_at_a_switch(self):
        """y1 = 1 + max(t - 1, 0) + t, and y2 = 1 + max(t - 1, 0) + the integral of y1."""
        data = self.formula("-m sam -n 2 --exact", "y'=y+heav(t-1); y(0)=1; @ total=3")
        self.assertEqual([(p["t0"], p["from"], p["to"], [Fraction(c) for c, *_ in terms_of(p["variables"][0])])
                          for p in data["stages"]], [("0", "0", "1", [1, 1, 0.5]), ("1", "1", "3", [2.5, 3, 1])])

    def test_a_pulse_into_a_decay_in_both_directions(self):
        def truth(t):
            return 1 - exp(-t) if abs(t) < 1 else (exp(mpmath.sign(t)) - 1) * exp(-t)
        for words, tolerance in [("", 1e-15), ("--exact", 1e-100), ("--stage 0.75", 1e-15)]:
            data = self.formula(f"-n 1 --t=-2:3 {words}", "y'=-y+(abs(t)<1); y(0)=0")
            self.assert_follows(data, truth, [-2, -1.25, -0.5, 0.5, 1, 1.25, 3], tolerance)

    def test_pieces_have_the_values_of_the_cascade(self):
        model = MODELS / "doses.ode"
        for words in ("-n 2", "-m rvim -n 3", "-n 2 --stage 0.75", "-n 2 --guess linear",
                      "-n 2 --guess linear --stage 2", "-n 2 --guess x=cos(t)", "-n 0"):
            with self.subTest(words):
                data = self.formula(f"{words} --t=-1:4 --digits 50", model.read_text())
                for t, *figures in self.rows(f"{words} --t=-1:0.625:4 --digits 32", model):
                    for value, figure in zip(values_of(data, mpf(t)), figures, strict=True):
                        self.assertLess(abs(value - mpf(figure)), 1e-29)

    def test_many_pieces_keep_their_digits(self):
        """A square wave into an oscillator: each switch at k adds ±(1 - cos(t - k))."""
        data = self.formula("-n 1", "x''+x=mod(t,2)<1; x(0)=0; x'(0)=0; @ total=400")
        self.assertEqual(len(data["stages"]), 400)
        self.assert_follows(data, lambda t: mpmath.fsum((-1) ** k * (1 - cos(t - k)) for k in range(int(t) + 1)),
                            [0.5, 2.5, 200.25, 399.5])

    def test_a_brief_piece_whose_terms_cancel_has_its_digits(self):
        self.assert_follows(self.formula("-n 1", "y'=-y+(t<1e-12)-2*(t<5e-13); y(0)=0; @ total=1e-12"),
                            lambda t: exp(-t) - 1, ["1e-13", "5e-13"])

    def test_what_has_no_pieces_is_refused_with_its_cause(self):
        for words, model, status, cause in [("", "y'=heav(y-1)+1; y(0)=0", 2, "depends on the states"),
                                            ("--format c", "y'=abs(y); y(0)=1", 2, "depends on the states"),
                                            ("", "y'=heav(t-pi); y(0)=0", 2, "with rational a and b"),
                                            ("", "y'=heav(t-1)*sin(y); y(0)=1", 2, "'sin'"),
                                            ("--exact", "y'=cos(t)*(t<1); y(0)=0", 2, "switch at 1 hold"),
                                            ("", "y'=mod(t,1e-9); y(0)=0", 1, "limit")]:
            with self.subTest(model):
                self.assertIn(cause, self.varit(f"formula - {words}", input=model, status=status).stderr)


if __name__ == "__main__":
    unittest.main()
