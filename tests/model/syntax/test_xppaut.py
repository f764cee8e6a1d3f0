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

    def last_rows(self, source):
        self.file("m.ode", f"@ total=1,dt=0.5\n{source}\ndone\n")
        self.execute("xppaut", "m.ode", "-silent", "-outfile", "out")
        theirs = (self.folder / "out").read_text().splitlines()
        ours = self.rows("m.ode -m rk4")
        return [(len(rows), [round(float(cell), 5) for cell in last])
                for rows, last in [(ours, ours[-1]), (theirs, theirs[-1].split())]]

    def test_show_notes_exactly_the_files_that_xppaut_reads_otherwise(self):
        alike = ["% a note\nx'=1\n%init x=5", "x'=1\naux a=x\naux a=2*x\naux x=3", "par a=inf\nx'=t<a",
                 "x'=3*(not(t>5))", "x'=not(t>5)*3", "x'=5-not(t>5)", "# a \\ b\n\nx'=1", "par a=-3\nx'=a",
                 "!a=2\nb=a\nc=b\nx'=c"]
        unlike = ["x'=3*not(t>5)", "x'=-not(t>5)", "x'=not(1)<2", "x'=1\n# a \\ b\ninit x=5",
                  "x'=1\n% a \\\ninit x=5", "x'=1\n@ dt=1/4", "x'=1\n@ total = 3", "x'=1\n@ nout=2",
                  "par a=1/4\nx'=a", "x'=1\nx(0)=1/4", "c=2\n!b=c\nx'=b", "b=c\nc=2+t\nx'=b",
                  "f(u)=u*c\nb=f(1)\nc=2+t\nx'=b", "!b=c\n!c=d\n!d=e\n!e=f\n!f=g\n!g=2\nx'=b"]
        for source in alike + unlike:
            with self.subTest(source=source):
                ours, theirs = self.last_rows(source)
                self.assertEqual(ours == theirs, source in alike, (ours, theirs))
                self.assertEqual("XPPAUT" in self.varit("show m.ode").stdout, source in unlike)

    def test_a_map_file_gets_a_warning(self):
        for name in ("m.dif", "m.dis", "m.ode"):
            self.file(name, "x'=x/2\ninit x=1\n")
            self.assertEqual("as a map" in self.varit(f"eval {name} --t 1").stderr, name != "m.ode")


if __name__ == "__main__":
    unittest.main()
