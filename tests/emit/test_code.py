"""Runs exported code in the C compiler, NumPy and Octave."""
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

    def test_stages_and_iterates_too_large_for_a_formula(self):
        self.check("--stage 0.7", "dengue", "-2:1/8:30", "Chebyshev")
        self.check("--stage auto --tol 1e-5 -m taylor -n 4", "budworm", "0:1/16:5", "Chebyshev")
        self.check("-n 30", "meningitis", "0:1/8:30", "Chebyshev")

    def test_reserved_names_and_awkward_file_names_stay_out_of_the_code(self):
        model = self.file("a \"b\" 'c' `d` $e coding: x ??) \\\n%{ *.ode", (MODELS / "reserved.ode").read_text())
        self.check("-n 3", model, "0:1/4:4", "")


if __name__ == "__main__":
    unittest.main()
