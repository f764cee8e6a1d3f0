"""-m best: the printed formula meets the tolerance, and no other is shorter."""
import json
import re
import unittest

import mpmath
from mpmath import exp, mpf, sin

from common import Case
from formulas import values_of

mpmath.mp.dps = 80
METHODS = "rvim irvim rvim-gs irvim-gs jvim adm hpm ham taylor pade laplace-pade".split()


def sizes(data):
    return [len(v["terms"]) + len(v.get("denominator", []))
            for piece in data.get("stages", [data]) for v in piece["variables"]]


class Best(Case):
    def best(self, model, words):
        done = self.varit(f"formula -m best --format json {words}", model)
        return json.loads(done.stdout), done.stderr

    def largest_error(self, data, model, words=""):
        rows = self.rows(f"-m reference --digits 30 {words}", model)
        return max(abs(value - mpf(figure)) for row in rows[::len(rows) // 400 + 1] + rows[-1:]
                   for value, figure in zip(values_of(data, mpf(row[0])), row[1:]))

    def test_dengue_takes_five_terms_a_variable(self):
        data, note = self.best("dengue", "--tol 1e-4")
        self.assertEqual((data["method"], data["n"], sizes(data)), ("laplace-pade", 5, [5, 5, 5]))
        stated, = re.findall(r"laplace-pade +5 +15 +(\S+)", note)
        self.assertTrue(1 <= mpf(stated) / self.largest_error(data, "dengue") < 1.05)
        self.assertEqual(len(re.findall(r"^  [a-z-]+ +\d+ +\d+ +\d", note, re.M)), len(METHODS))

    def test_every_bundled_model_meets_a_millionth(self):
        for line in self.varit("models").stdout.splitlines():
            model = line.split()[0]
            data, note = self.best(model, "--tol 1e-6")
            self.assertLess(self.largest_error(data, model), 1e-6, model)
            self.assertRegex(note, rf"\n  {data['method']} +{data['n']} +(\d+ +)?{sum(sizes(data))} ")

    def test_no_method_and_n_has_fewer_terms(self):
        for model, tolerance in (("x'=-x+y^2/5; y'=-2*y; init x=1,y=1; @ total=6", "1e-7"),
                                 ("y'=y*(1-y); y(0)=1/5; @ total=3", "1e-3"),
                                 ("y'=1+y^2; y(0)=0; @ total=1/4, dt=1/64", "1e-3")):
            path = self.file("m.ode", model)
            shortest = sum(sizes(self.best(path, f"--tol {tolerance}")[0]))
            passing = []
            for method in METHODS:
                for n in range(12):
                    data = json.loads(self.varit(f"formula -m {method} -n {n} --format json", path).stdout)
                    if sum(sizes(data)) > shortest:
                        break
                    if self.largest_error(data, path) < mpf(tolerance):
                        passing.append(sum(sizes(data)))
            self.assertEqual(min(passing), shortest, model)

    def test_a_tie_goes_to_the_smaller_error(self):
        """For 1/(1 + t), both 1 and exp(-t) pass with one term."""
        data, _ = self.best(self.file("m.ode", "y'=-y^2; y(0)=1; @ total=1/10, dt=1/100"), "--tol 0.5")
        self.assertEqual(data["variables"][0]["terms"],
                         [{"coefficient": "1.000000000000000", "power": 0, "rate": "-1"}])

    def test_the_tolerance_decides_at_its_very_edge(self):
        """The constant 0 is off by 1 at pi/2, which is no sample."""
        path = self.file("m.ode", "y'=cos(t); y(0)=0; @ total=2.7")
        self.assertEqual([sizes(self.best(path, f"--tol {e}")[0]) for e in ("1.000001", "0.999999")], [[0], [1]])

    def test_a_pulse_between_the_samples_is_seen(self):
        path = self.file("m.ode", "y'=-2e4*(t-0.53)*exp(-1e4*(t-0.53)^2); y(0)=1; @ total=1")
        data, _ = self.best(path, "--tol 1e-2")
        for t in map(mpf, ("0.52", "0.53", "0.535", "1")):
            self.assertLess(abs(values_of(data, t)[0] - 1 - exp(-10 ** 4 * (t - mpf("0.53")) ** 2)), 1e-2)

    def test_a_pole_rules_a_candidate_out(self):
        """The [2/2] approximant has a pole near 1.8, with a residue of about 1e-20."""
        path = self.file("m.ode", "y'=-y^2+1e-20*(t+2*t^2+t^3); y(0)=1; @ total=3")
        self.assertIn("pole", self.varit("eval -m pade -n 2", path).stderr)
        note = self.best(path, "--tol 1e-6 -n 2")[1]
        self.assertNotRegex(note, r"that of -m pade -n 2\.")

    def test_the_range_is_that_of_t(self):
        path = self.file("m.ode", "y'=-y; y(0)=1; @ total=1")
        self.assertEqual(sizes(self.best(path, "--tol 1e-3 --t 0:0.0009")[0]), [1])
        path = self.file("m.ode", "y'=cos(t)*y; y(0)=1")
        data, _ = self.best(path, "--tol 1e-5 --t=-1:0.5")
        for t in map(mpf, ("-1", "-0.6", "0.5")):
            self.assertLess(abs(values_of(data, t)[0] - exp(sin(t))), 1e-5)

    def test_a_tiny_tolerance_gets_the_digits_that_it_needs(self):
        data, _ = self.best(self.file("m.ode", "y'=-y/3+1/7; y(0)=1/11; @ total=1"), "--tol 1e-40")
        self.assertLess(abs(values_of(data, mpf(1))[0] - (mpf(3) / 7 - mpf(26) / 77 * exp(mpf(-1) / 3))), 1e-40)
        self.assertIn("1e-13", self.varit("formula m.ode -m best --tol 1e-40 --format c").stderr)

    def test_exact_keeps_to_fractions(self):
        data, _ = self.best("dengue", "--tol 1e-4 --exact")
        self.assertTrue(data["exact"])
        self.assertLess(self.largest_error(data, "dengue"), 1e-4)

    def test_other_commands_take_the_same_choice(self):
        self.assertEqual(self.rows("dengue -m best --tol 1e-4"), self.rows("dengue -m laplace-pade -n 5"))
        for command in ("compare", "table", "horizon", "show", "plot --format gp"):
            self.assertTrue("Laplace-Padé" in self.varit(f"{command} dengue -m best --tol 1e-4").stdout, command)

    def test_what_nothing_reaches_names_the_closest(self):
        done = self.varit("formula dengue -m best --tol 1e-300", status=1)
        self.assertRegex(done.stderr, r"closest single piece is that of -m [a-z-]+ -n \d+")
        self.assertEqual(done.stdout, "")
        self.assertIn("ends", self.varit("formula - -m best --tol 1", input="y'=y^2; y(0)=1", status=1).stderr)

    def test_wrong_calls(self):
        for words, part in (("-m best", "--tol"), ("-m best,rvim --tol 1", "alone"),
                            ("-m best --tol 1 --stage 1", "--stage"), ("-m best --tol 1 --hbar -1", "--hbar")):
            self.assertIn(part, self.varit(f"formula dengue {words}", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
