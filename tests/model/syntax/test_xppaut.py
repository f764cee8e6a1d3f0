"""XPPAUT itself is the referee for what a file means. It stores single precision."""
import unittest

from common import MODELS, Case


class Referee(Case):
    def test_fixed_steps_agree_with_xppaut(self):
        source = (MODELS / "switches.ode").read_text()
        for theirs, ours in [("euler", "euler"), ("modeuler", "heun"), ("rk4", "rk4")]:
            self.file("m.ode", source.replace("meth=rk4", f"meth={theirs}"))
            self.execute("xppaut", "m.ode", "-silent", "-outfile", "out")
            expected = [line.split() for line in (self.folder / "out").read_text().splitlines()]
            actual = self.rows(f"m.ode -m {ours}")
            self.assertEqual((len(actual), len(actual[0])), (len(expected), len(expected[0])))
            for row, other in zip(actual, expected):
                for mine, referee in zip(row, other):
                    self.assertAlmostEqual(float(mine), float(referee), delta=1e-6, msg=f"{ours} {row}")


if __name__ == "__main__":
    unittest.main()
