"""Runs exported code in the C compiler, NumPy and Octave."""
import math
import runpy
import unittest

import numpy as np

from common import MODELS, Case

NEAR_RESONANCE = "E'=-0.2*E\nI'=0.2*E-0.2000000000001*I\nE(0)=1\nI(0)=0\n"
DRIVER = """#include <stdio.h>
void solution(double t, double *out);
int main(void)
{
    for (double t, u[STATES]; scanf("%lf", &t) == 1; puts("")) {
        solution(t, u);
        for (int i = 0; i < STATES; i++)
            printf("%.17g ", u[i]);
    }
}
"""


def table(printed):
    return np.array([line.split() for line in printed.splitlines()], dtype=float)


class Code(Case):
    def by_c(self, times, states):
        self.file("driver.c", DRIVER)
        self.execute("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", f"-DSTATES={states}",
                     "solution.c", "driver.c", "-lm")
        return table(self.execute("./a.out", input=" ".join(map(repr, times))).stdout)

    def by_python(self, times, states):
        solution = runpy.run_path(self.folder / "solution.py")["solution"]
        values = solution(np.array(times))
        np.testing.assert_allclose(solution(times[1]), values[:, 1], rtol=1e-13)
        self.assertEqual(solution(np.full((2, 3), times[1])).shape, (states, 2, 3))
        return values.T

    def by_matlab(self, times, states):
        script = f"printf('{'%.17g ' * states}\\n', solution({times}(:)), solution({times[1]!r}))"
        values = table(self.execute("octave-cli", "--no-history", "--norc", "--eval", script).stdout)
        np.testing.assert_array_equal(values[-1], values[1])
        return values[:-1]

    def check(self, words, model, grid, form):
        expected = np.array(self.rows(f"{words} --t {grid} --digits 17", model), dtype=float)
        times, expected = [float(t) for t in expected[:, 0]], expected[:, 1:]
        times += [times[0] - 1e-9, times[-1] + 1e-9, float("nan")]
        for language, extension, run in [("c", "c", self.by_c), ("python", "py", self.by_python),
                                         ("matlab", "m", self.by_matlab)]:
            with self.subTest(language):
                self.varit(f"formula {words} --t {grid} --format {language} -o solution.{extension}", model)
                self.assertIn(f"Form: {form}", (self.folder / f"solution.{extension}").read_text())
                values = run(times, expected.shape[1])
                self.assertTrue(np.isnan(values[-3:]).all())
                errors = np.abs(values[:-3] - expected).max(axis=0)
                self.assertTrue((errors <= 1e-13 * np.abs(expected).max(axis=0)).all(), errors)
        return expected

    def test_a_sum_that_cancels_becomes_a_stable_form(self):
        self.check("-n 5", "dengue", "0:1/32:8", "Chebyshev")
        values = self.check("", self.file("near.ode", NEAR_RESONANCE), "0:1/8:20", "Chebyshev")
        self.assertAlmostEqual(values[40][1], 0.36787944117135, 13)

    def test_a_harmless_sum_stays_a_sum(self):
        model = self.file("m.ode", "x'=-x/3+t; y'=x-y; z'=0; x(0)=2; y(0)=1; z(0)=0; @ t0=-1")
        self.check("-n 2", model, "-1:1/8:3", "the sum of terms")

    def test_waves_higher_order_and_switches(self):
        self.check("-n 1", MODELS / "waves.ode", "0:1/8:4", "")
        self.check("-n 3", MODELS / "waves.ode", "0:1/8:4", "Chebyshev")
        self.check("-n 2", MODELS / "doses.ode", "-1:1/12:4", "Chebyshev")
        model = self.file("m.ode", "x''+x'+x=cos(sqrt(2)*t); y''+2*y'+y=0; x(0)=1; x'(0)=0; y(0)=1; y'(0)=0")
        self.check("-n 1", model, "0:1/8:4", "the sum of terms")

    def test_resummations(self):
        self.check("-m pade -n 4", "dengue", "0:1/8:8", "the quotient")
        self.check("-m pade -n 3 --stage 2", "dengue", "0:1/8:8", "Chebyshev")
        self.check("-m laplace-pade -n 5", "dengue", "0:1/8:8", "")

    def test_a_wave_far_from_its_start_is_not_summed_in_doubles(self):
        self.check("-n 1", self.file("m.ode", "y'=cos(sqrt(2)*t); y(0)=0"), "10000:1/8:10004", "Chebyshev")

    def test_stages_and_iterates_too_large_for_a_formula(self):
        self.check("--stage 0.7", "dengue", "-2:1/8:30", "Chebyshev")
        self.check("--stage auto --tol 1e-5 -m taylor -n 4", "budworm", "0:1/16:5", "Chebyshev")
        self.check("-n 30", "meningitis", "0:1/8:30", "Chebyshev")

    def test_reserved_names_and_awkward_file_names_stay_out_of_the_code(self):
        model = self.file("a \"b\" 'c' `d` $e coding: x ??) \\\n%{ *.ode", (MODELS / "reserved.ode").read_text())
        self.check("-n 3", model, "0:1/4:4", "")

    def check_against(self, truth, words, model, times, form):
        """Holds the last state to a closed form."""
        expected = np.array([truth(t) for t in times])
        for language, extension, run in [("c", "c", self.by_c), ("python", "py", self.by_python),
                                         ("matlab", "m", self.by_matlab)]:
            with self.subTest(model=model, words=words, language=language):
                self.varit(f"formula - {words} --format {language} -o solution.{extension}", input=model)
                code = (self.folder / f"solution.{extension}").read_text()
                self.assertIn(f"Form: {form}", code)
                self.assertNotIn("too near zero", code)
                errors = np.abs(run(times, model.count("'"))[:, -1] - expected)
                self.assertLessEqual(errors.max(), 1e-13 * np.abs(expected).max())

    def test_sizes_far_from_the_initial_values_or_near_the_ends_of_doubles(self):
        self.check_against(lambda t: math.exp(-t), "-n 1 --t 500:520", "x'=-x; x(0)=1", [500, 501.3, 520], "Cheb")
        self.check_against(lambda t: math.exp(t / 2) * 1e-300 * math.exp(t / 2), "-n 1 --t 700:710",
                           "x'=x; x(0)=1e-300", [700, 705.1, 710], "Cheb")
        self.check_against(lambda t: math.exp(-t) * 1e-200, "-n 1 --t 200:201", "x'=-x; x(0)=1e-200",
                           [200, 200.3, 201], "")
        for size in (1e-290, 1e-306):
            self.check_against(lambda t: size * math.exp(-t), "", f"x'=-x+x^2; x(0)={size}", [0, 0.7, 9], "Cheb")
        self.check_against(lambda t: 1e304 * math.exp(-t), "", "x'=-x; x(0)=1e304", [0, 0.7, 9], "Cheb")

    def test_a_tiny_difference_of_large_terms(self):
        self.check_against(lambda t: 1e-70 * (1 - (1 + t) * math.exp(-t)), "-n 2",
                           "x'=-x; y'=-(1+1e-70)*y; z'=x-y; init x=1,y=1,z=0", [0, 0.7, 20], "Cheb")
        done = self.varit("formula - -n 2 --digits 20", input="x'=-x; y'=-(1+1e-70)*y; z'=x-y; init x=1,y=1,z=0")
        self.assertRegex(done.stderr, r"for z .* needs --digits 8[67]")  # 70 cancel, and 16 must be left

    def test_rates_and_times_that_are_quotients_of_huge_numbers(self):
        rate = math.expm1(365 * math.log1p(0.05 / 365))
        self.check_against(lambda t: math.exp(rate * t), "", "par r=0.05; a=(1+r/365)^365-1; x'=a*x; x(0)=1; @ total=1",
                           [0, 0.5, 1], "the sum")
        self.check_against(lambda t: math.exp(1 / 3 - t), "", f"x'=-x; init x=1; @ t0={10 ** 400 + 1}/3e400, total=2",
                           [0.5, 1, 2], "the sum")
        self.check_against(lambda t: 1, "", "x'=-1e-400*x; x(0)=1", [0, 1, 20], "the sum")

    def test_stages_need_no_closed_form(self):
        self.check_against(lambda t: math.log(1 + t), "-n 16 --stage 0.125", "x'=exp(-x); x(0)=0; @ total=2",
                           [0, 0.3, 2], "Cheb")
        self.check("--stage 0.25", "budworm", "0:1/16:2", "Chebyshev")

    def test_a_pulse_between_the_nodes_is_followed(self):
        self.check_against(lambda t: 1 + (1e9 * t) ** 2 * math.exp(-1e9 * t), "-n 1 --stage 1",
                           "x'=(2e18*t-1e27*t^2)*exp(-1e9*t); x(0)=1; @ total=1", [0, 2e-9, 7e-9, 1], "Cheb")

    def test_a_transient_that_dies_at_once_has_its_size(self):
        for rate, flags, form in [(1e6, "", "the sum"), (1e12, "", "the sum"), (1e6, "--stage 20", "Cheb")]:
            self.check_against(lambda t: (math.exp(-rate * t) - math.exp(-2 * rate * t)) / rate, f"-n 1 {flags}",
                               f"y'=exp(-{rate}*t)-2*{rate}*y; y(0)=0; @ total={2000 / rate if flags else 20}",
                               [0, 0.7 / rate, 5 / rate, 1000 / rate], form)
        self.check_against(lambda t: math.exp(-1e9 * t) * -math.expm1(-t), "-n 1",
                           "y'=exp(-1e9*t)-(1e9+1)*y; y(0)=0", [0, 1e-9, 5e-9, 1], "Cheb")

    def test_what_doubles_cannot_hold_is_refused_or_stated(self):
        for model, words, reason in [("x'=-x; x(0)=1", "--t 800:820", "x is too small for doubles"),
                                     ("x'=x; x(0)=1", "--t 800:820", "x is too large for doubles"),
                                     ("x'=-1e400*x; x(0)=1", "", "cannot follow")]:
            self.assertIn(reason, self.varit(f"formula - -n 1 --format c {words}", input=model, status=1).stderr)
        done = self.varit("formula - -n 1 --format c --t 800:820", input="x'=-x; y'=1; init x=1,y=0")
        self.assertIn("such as x, is within about 1e-320", done.stdout)
        self.assertIn("x is too near zero", done.stderr)


if __name__ == "__main__":
    unittest.main()
