"""Several formulas in turn, their labels, and the notation of their coefficients."""
import json
import re
import runpy
import unittest

import sympy

from common import Case

GROWTH = "y'=y; y(0)=1"


class Lists(Case):
    def formula(self, words, model=GROWTH, **options):
        return self.varit(f"formula - {words}", input=model, **options)

    def test_iterates_come_in_turn_under_the_name_asked_for(self):
        self.assertEqual(self.formula("-m picard -n 0,2,1 --exact").stdout,
                         "# Picard iterate 0 of stdin\n\ny(t) = 1\n\n"
                         "# Picard iterate 2 of stdin\n\ny(t) = 1\n     + t\n     + 1/2*t^2\n\n"
                         "# Picard iterate 1 of stdin\n\ny(t) = 1\n     + t\n")
        self.assertIn("Picard", self.varit("compare dengue -m picard").stdout)

    def test_programs_get_an_array_or_numbered_names(self):
        listed = json.loads(self.formula("-m picard -n 1:3 --format json").stdout)
        self.assertEqual([(f["method"], f["n"], len(f["variables"][0]["terms"])) for f in listed],
                         [("sam", 1, 2), ("sam", 2, 3), ("sam", 3, 4)])
        self.formula("-m pade -n 0:1 --exact --format sympy -o s.py")
        module = runpy.run_path(self.folder / "s.py")
        self.assertEqual([module[f"solution{n}"]["y"].subs(module["t"], 1) for n in (0, 1)], [1, sympy.Integer(3)])
        self.assertIn('solution2["y"] :=', self.formula("-n 1:2 --format maple").stdout)
        self.assertIn("solution2 = <|", self.formula("-n 1:2 --format mathematica").stdout)

    def test_what_cannot_be_listed_prints_nothing(self):
        self.assertIn("give one -n", self.formula("-n 1:2 --format c", status=2).stderr)
        self.assertIn("one method", self.formula("-m sam,adm", status=2).stderr)
        self.assertEqual(self.varit("formula dengue -n 1:9", status=1).stdout, "")

    def test_short_and_long_coefficients_share_a_notation(self):
        model = "y'=2e-4+1e-5*t/3+3e-6*t^2+4e20*t^3+1e15*t^4/3+6e14*t^5; y(0)=0; @ total=1e-9"
        for words, expected in (("", "0.0002 1.666666666666667e-06 1e-06 1e+20 66666666666666.67 100000000000000"),
                                ("--digits 3", "0.0002 1.67e-06 1e-06 1e+20 6.67e+13 1e+14")):
            printed = self.formula(f"-n 1 {words}", model).stdout
            self.assertEqual(re.findall(r"(\S+)\*t", printed), expected.split())


if __name__ == "__main__":
    unittest.main()
