"""Past a limit comes a refusal, within a cap of 1 GB and a few seconds of processor time."""
import functools
import os
import re
import resource
import subprocess
import unittest

from common import VARIT, Case


def capped(megabytes=1000, file_bytes=None, kind=resource.RLIMIT_AS):
    def apply():
        resource.setrlimit(kind, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
        if file_bytes:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))
    return apply


def chain(states):
    return "x0'=-x0\nx0(0)=1\n" + "".join(f"x{i}'=x{i - 1}-x{i}\nx{i}(0)=0\n" for i in range(1, states))


MODELS = {
    "file size": "# " + "x" * 5_000_000,
    "nesting": "x'=" + "(" * 100_000 + "x" + ")" * 100_000,
    "signs": "x'=" + "-" * 100_000 + "x",
    "states": chain(10_001),
    "name": "x" * 101 + "'=1",
    "exponent": "x'=x^1000000",
    "decimal exponent": "x'=1e999999999",
    "long number": "x'=" + "9" * 2001,
    "tower": "x'=((9^999)^999)^999",
    "irrational tower": "x'=exp(exp(exp(9)))",
    "squarings": "a0=3\n" + "".join(f"a{i + 1}=a{i}*a{i}\n" for i in range(99)) + "x'=a99",
    "expansion": "f0(u)=u*u+1\n" + "".join(f"f{i + 1}(u)=f{i}(f{i}(u))\n" for i in range(60)) + "x'=f60(x)",
    "calls": "f0(u)=u\n" + "".join(f"f{i + 1}(u)=f{i}(u)+1\n" for i in range(999)) + "x'=f999(x)",
}
CALLS = [
    ("eval dengue -n 1000000", 2), ("eval dengue --digits 1000000", 2), ("eval dengue --t 1e999999999", 2),
    ("eval dengue --t 1e99", 2), ("compare dengue --points 1e9", 2), ("eval dengue --threads 1000", 2),
    ("eval dengue --t 0:1e-12:8", 1), ("eval dengue --stage 1e-9", 1), ("formula dengue --stage 1e-6", 1),
    ("formula dengue -n 8", 1), ("formula dengue -n 10000", 1), ("formula dengue -n 7 --exact", 1),
    ("formula dengue -m rvim -n 40", 1), ("eval dengue -m rk4 --step 1e-12 --t 8", 1),
    ("compare dengue --until 1:1e6", 1), ("eval dengue -n 10000 --digits 500 --t 1", 1),
    ("formula dengue -m taylor -n 10000 --exact", 1), ("eval van-der-pol -m reference --t 1e30", 1),
]


class Limits(Case):
    def test_models_past_a_limit(self):
        for name, model in MODELS.items():
            with self.subTest(name):
                self.assertIn("limit", self.varit("eval -", input=model, status=2, preexec_fn=capped()).stderr)

    def test_calls_past_a_limit(self):
        for words, status in CALLS:
            with self.subTest(words):
                done = self.varit(words, status=status, preexec_fn=capped())
                self.assertIn("limit", done.stderr)
                self.assertEqual(done.stdout, "")

    def test_formulas_that_explode(self):
        for model in ("x'=x^1000+1; x(0)=1/3", "x'=(x+y+t+exp(t))^999; y'=x-y; init x=1,y=1"):
            for flags in ("", "--exact"):
                done = self.varit(f"formula - {flags}", input=model, status=1, preexec_fn=capped())
                self.assertIn("limit", done.stderr)

    def test_a_formula_is_refused_by_its_forecast(self):
        """Each takes many times its limit, so a refusal that came late would name about the limit."""
        for words in ("dengue -m rvim -n 19 --max-work 5", "dengue -n 7 --digits 3000", "dengue -m hpm -n 60",
                      "van-der-pol -m rvim -n 11 --max-work 3", "dengue -m hpm -n 30 --exact --max-work 10",
                      "dengue -m taylor -n 1000 --exact", "dengue -m pade -n 30 --exact --max-work 1",
                      "dengue -m pade -n 200 --max-work 5", "meningitis -m laplace-pade -n 130 --max-work 2",
                      "van-der-pol -m hpm -n 40 --max-work 10"):
            with self.subTest(words):
                said = self.varit(f"formula {words}", status=1, preexec_fn=capped(8000)).stderr
                work, limit = re.search(r"about (\S+) seconds of work, over the limit of (\S+)", said).groups()
                self.assertGreater(float(work), 1.5 * float(limit))

    def test_formulas_of_about_half_a_second_pass_a_limit_of_one(self):
        for words in ("dengue -m rvim -n 13", "dengue -m rvim -n 9 --exact", "dengue -m adm -n 70",
                      "van-der-pol -m pade -n 44 --exact"):
            self.varit(f"formula {words} --max-work 1")

    def test_a_pade_table_that_ends_early_is_not_forecast_as_a_full_one(self):
        said = self.varit("formula - -m pade -n 250 --max-work 1", input="x'=-x^2; x(0)=1").stderr
        self.assertIn("in lowest terms it is [0/1]", said)

    def test_a_runaway_is_judged_at_the_precision_that_its_digits_need(self):
        """Doubles would last to the end, but keep too few digits to be of use."""
        done = self.varit("eval dengue -m rvim -n 20 --t 100", status=1, preexec_fn=capped())
        self.assertRegex(done.stderr, r"at t ≈ (18|19|20)\..* over the limit of 120 ")

    def test_a_long_wait_is_announced_once(self):
        def said(words):
            """In the first seconds of the work."""
            cap = functools.partial(resource.setrlimit, resource.RLIMIT_CPU, (3, 3))
            return subprocess.run([VARIT, *words.split()], capture_output=True, text=True, preexec_fn=cap).stderr

        for words in ("formula dengue -m rvim -n 19", "eval van-der-pol -m reference --t 1e8 --max-work 1e6"):
            self.assertRegex(said(words), r"^varit: [^\n]* seconds of work, so this will take a while\n$")
        self.assertEqual(said("formula dengue -m rvim -n 19 -q"), "")
        self.assertEqual(said("formula dengue -m rvim -n 10"), "")

    def test_a_long_chain_is_within_the_limits(self):
        self.file("chain.ode", chain(1000))
        for words in ("formula", "compare", "eval -m rk4", "eval --stage 0.5", "show"):
            self.varit(words, "chain.ode", preexec_fn=capped())
        self.assertEqual(self.rows("chain.ode -m reference --t 1 --digits 8")[0][11], "1.0137771e-07")  # 1/(e 10!)

    def test_long_grids_and_marches_run_in_little_memory(self):
        with open(os.devnull, "wb") as nowhere:
            for words in ("--t 0:0.000002:8", "-m euler --step 1e-6 --t 8", "--stage 0.00002 --t 8"):
                self.varit(f"eval dengue {words}", stdout=nowhere, preexec_fn=capped(100))

    def test_a_cap_on_the_data_segment_is_respected(self):
        cap = capped(88, kind=resource.RLIMIT_DATA)
        self.assertIn("0.367879441171", self.varit("eval - --t 1", input="x'=-x; x(0)=1", preexec_fn=cap).stdout)
        self.assertEqual(self.varit("formula dengue -n 6 --threads 256", preexec_fn=cap).stdout,
                         self.varit("formula dengue -n 6").stdout)
        self.assertIn("memory cap of this process", self.varit("formula dengue -n 7", status=1, preexec_fn=cap).stderr)

    def test_a_file_that_cannot_grow_is_not_left_behind(self):
        self.varit("formula dengue -n 5 -o f", status=1, preexec_fn=capped(file_bytes=9999))
        self.varit("plot dengue -o f.png", status=1, preexec_fn=capped(file_bytes=29999))
        self.assertEqual(os.listdir(self.folder), [])


if __name__ == "__main__":
    unittest.main()
