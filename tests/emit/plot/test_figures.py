"""Has gnuplot draw each kind of figure, and checks the data of its script against closed forms."""
import math
import os
import re
import unittest
from xml.etree import ElementTree

from common import MODELS, Case

AWKWARD = "a b 'c' \"d\" `touch e` $f #%&~^_{\\ é名"
DECAY = "par k=1; y'=-k*y; y(0)=1; @ total=1"
SPRING = "x''=-x; x(0)=1; x'(0)=0; @ total=3"
SQUARE = "y'=y^2; y(0)=1"


class Drawing(Case):
    def curves(self, words):
        script = self.varit(f"plot {words} --format gp").stdout
        blocks = re.findall(r"<< END\n#.*\n((?s:.*?))\nEND", script)
        return script, [[[float(c) for c in line.split()] for line in block.splitlines()] for block in blocks]

    def of(self, model, words):
        self.file("m.ode", model)
        return self.curves(f"m.ode {words}")

    def assert_follows(self, curve, *columns, digits=8):
        self.assertGreater(len(curve), 2)
        for position, *row in curve:
            self.assertEqual(len(row), len(columns))
            for value, column in zip(row, columns):
                expected = column(position)
                if math.isnan(value):
                    self.assertEqual(expected, 0)
                else:
                    self.assertAlmostEqual(value, expected, delta=abs(expected) * 10.0**(1 - digits) + 1e-14)

    def words(self, call):
        """The texts of the picture as gnuplot sets them, and those of them that are on their side."""
        root = ElementTree.fromstring(self.varit(f"plot {call} --format svg").stdout)
        groups = [g for g in root.iter() if any(child.tag.endswith("}text") for child in g)]
        texts = [("".join("".join(g.itertext()).split()), "rotate" in g.get("transform", "")) for g in groups]
        return [text for text, _ in texts], [text for text, turned in texts if turned]


class Plots(Drawing):
    def test_each_kind_of_picture_in_each_format(self):
        model = self.file(f"{AWKWARD}.ode", (MODELS / "reserved.ode").read_text())
        for kind in ("", "--error", "--convergence"):
            for extension, start in [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]:
                done = self.varit(f"plot -m irvim,rk4 {kind}", model, "-o", f"{AWKWARD}.{extension}")
                self.assertEqual(done.stderr, "")
                self.assertTrue((self.folder / f"{AWKWARD}.{extension}").read_bytes().startswith(start))
            words = "".join(ElementTree.parse(self.folder / f"{AWKWARD}.svg").getroot().itertext())
            for label in ("IRVIM", "RK4", *"SEDN"):
                self.assertIn(label, words)
            self.assertIn("IRVIM", self.varit(f"plot {kind}", model).stdout)
        self.assertEqual(len(os.listdir(self.folder)), 4)

    def test_derivatives_have_their_primes(self):
        self.file("m.ode", "d3y_a/dx3 = -y_a'\ny_a(0)=1, y_a'(0)=1, y_a''(0)=0\n")
        self.assertIn("y_a''", self.varit("plot m.ode --t 0:3").stdout)
        self.assertEqual(self.varit("plot m.ode --t 0:3 -o m.svg").stderr, "")

    def test_rvim_leaves_the_unit_interval_in_view_and_irvim_stays_inside(self):
        script, (solution, rvim, irvim) = self.curves("dengue --t 0:16")
        self.assertEqual(rvim[-1], [16, 0.193807, 1.3393612, -0.39971838])
        self.assertTrue(all(0 <= c <= 1 for row in irvim for c in row[1:]))
        self.assertLess(float(re.findall(r"set yrange \[(.*):", script)[2]), -0.1)
        self.file("f.gp", script)
        self.assertEqual(self.execute("gnuplot", "-e", "set terminal svg", "f.gp").stderr, "")

    def test_a_diverging_iterate_does_not_flatten_the_solution(self):
        script, (solution, *_) = self.curves("dengue --t 0:100 -n 3,9")
        for state, ends in enumerate(re.findall(r"set yrange \[(.*):(.*)\]", script), 1):
            heights = [row[state] for row in solution]
            self.assertGreater((max(heights) - min(heights)) / (float(ends[1]) - float(ends[0])), 0.3)

    def test_errors_and_convergence_are_the_figures_of_a_closed_form(self):
        self.file("m.ode", "y'=y; y(0)=1; @ total=1")
        self.assertEqual(self.curves("m.ode -m sam -n 2 --error")[1][0][-1], [1, 0.2183])
        self.assertEqual(self.curves("m.ode -m sam -n 1:3 --convergence")[1][0],
                         [[1, 0.7183], [2, 0.2183], [3, 0.05162]])

    def test_a_curve_with_a_pole_is_drawn_as_far_as_it_goes(self):
        self.assertIn("0.753", self.varit("plot budworm -o f.svg").stderr)

    def test_without_gnuplot_only_drawing_fails(self):
        bare = {**os.environ, "PATH": str(self.folder)}
        self.assertIn("gnuplot-nox", self.varit("plot dengue -o f.png", env=bare, status=1).stderr)
        self.varit("plot dengue -o f.gp", env=bare)
        self.assertEqual(os.listdir(self.folder), ["f.gp"])


class Kinds(Drawing):
    def test_gnuplot_draws_each_without_a_complaint(self):
        self.file("m.ode", "par k=1; x''=-k*x^3; z'=x; x(0)=1; x'(0)=0; z(0)=0; @ total=2")
        kinds = ("--overlay", "--phase x,x'", "--residual", "--sweep k=1,2", "-m ham,rk4 -n 1,2 --hbar=-2:0.5:0")
        mixed = ("--overlay --error", "--overlay --sweep x'=-1,1 -m adm", "--phase z,x --sweep x=1:1:3",
                 "--overlay --convergence -n 1:3", "--sweep k=1,2 --convergence -n 1:3", "--overlay --residual",
                 "--sweep k=1,2 --error", "-m ham --hbar=-2:0.5:0 --residual --sweep k=1,2 --overlay",
                 "--t 0,1 -m sam,rvim,adm")
        for kind in kinds + mixed:
            for form in ("png", "pdf", "svg", "text") if kind in kinds else ("svg", "text"):
                with self.subTest(kind=kind, form=form):
                    self.assertEqual(self.varit(f"plot m.ode {kind} --format {form} -o f").stderr, "")

    def test_an_overlay_has_every_state_in_one_panel(self):
        script, (solution,) = self.of(SPRING, "-m reference --overlay")
        self.assert_follows(solution, math.cos, lambda t: -math.sin(t))
        self.assertEqual(script.count("\nplot "), 1)
        self.assertEqual(re.findall(r"using (\S+) with lines", script), ["1:2", "1:3"])
        low, high = map(float, re.search(r"set yrange \[(.*):(.*)\]", script).groups())
        self.assertTrue(-1.2 < low < -1 and 1 < high < 1.2)

    def test_a_phase_plane_has_the_first_name_across(self):
        script, (solution, taylor) = self.of(SPRING, "-m taylor -n 2 --phase x',x")
        self.assert_follows(solution, lambda t: -math.sin(t), math.cos)
        self.assert_follows(taylor, lambda t: -t, lambda t: 1 - t * t / 2)
        self.assertEqual(set(re.findall(r"using (\S+)", script)), {"2:3"})
        self.assertRegex(script, r"set xlabel '\{/:Italic x\}'\.\"'\"")

    def test_the_arrow_of_a_phase_plane_follows_time(self):
        for times in ("0:3", "3:-0.05:0"):
            script, _ = self.of(SPRING, f"-m reference --phase x,x' --t {times}")
            x0, v0, x1, v1 = map(float, re.search(r"arrow from (\S+),(\S+) to (\S+),(\S+)", script).groups())
            self.assertLess(x0 * v1 - v0 * x1, 0, "clockwise")

    def test_a_sweep_draws_the_solution_for_each_value_and_keeps_what_is_set(self):
        _, curves = self.of(DECAY, "--sweep k=0.5,1,2 --set y=3")
        self.assertEqual(len(curves), 3)
        for k, curve in zip((0.5, 1, 2), curves):
            self.assert_follows(curve, lambda t: 3 * math.exp(-k * t))
        self.assertIn("k=0.5", self.words("m.ode --sweep k=0.5,1,2")[0])

    def test_a_sweep_with_a_method_draws_it_beside_each_solution(self):
        _, curves = self.of(DECAY, "--sweep y=1:1:2 -m sam -n 1")
        self.assertEqual(len(curves), 4)
        for start, solution, iterate in zip((1, 2), curves[::2], curves[1::2]):
            self.assert_follows(solution, lambda t: start * math.exp(-t))
            self.assert_follows(iterate, lambda t: start * (1 - t))
        self.assertLessEqual({"y(0)=2", "reference", "SAM,n=1"}, set(self.words("m.ode --sweep y=1,2 -m sam -n 1")[0]))
        self.assertLessEqual({"β=0.1", "IRVIM,n=3"}, set(self.words("dengue --sweep beta=0.1,0.2 --error")[0]))

    def test_a_sweep_of_the_step_reaches_the_method(self):
        _, curves = self.of(DECAY, "--sweep dt=0.5,0.25 -m euler --t 0,1")
        self.assertEqual([curve[-1][1] for curve in curves[1::2]], [0.5**2, 0.75**4])

    def test_the_hbar_curve_is_the_value_at_one_time(self):
        """For y' = -y: u_1 = h t, and u_2 = h (1 + h) t + (h t)^2 / 2."""
        for flag, t in (("", 1), ("--t 0.5", 0.5)):
            _, (solution, first, second) = self.of(DECAY, f"-m ham -n 1,2 --hbar=-2:0 {flag}")
            self.assertEqual((len(first), first[0][0], first[-1][0]), (101, -2, 0))
            self.assert_follows(solution, lambda h: math.exp(-t))
            self.assert_follows(first, lambda h: 1 + h * t)
            self.assert_follows(second, lambda h: 1 + h * (2 + h) * t + (h * t)**2 / 2)
        self.assertLessEqual({"ħ", "y(0.5)"}, set(self.words("m.ode -m ham --hbar=-2:0 --t 0.5")[0]))
        _, (error,) = self.of(DECAY, "-m ham -n 1 --hbar=-2:0.25:0 --error")
        self.assert_follows(error, lambda h: abs(1 + h - math.exp(-1)), digits=4)

    def test_a_residual_is_drawn_for_each_equation(self):
        _, (curve,) = self.of(SQUARE, "-m rvim -n 2 --residual --t 0:0.5")
        self.assert_follows(curve, lambda t: (1 + t + t**2 + t**3 / 3)**2 - (1 + t)**2, digits=4)
        _, (curve,) = self.of(SPRING, "-m sam -n 1 --residual")
        self.assert_follows(curve, lambda t: t * t / 2, digits=4)

    def test_what_cannot_be_drawn_is_refused_by_name(self):
        for words, *names in (
                ("plot --phase x,y --overlay", "--phase", "--overlay"), ("plot --phase x,y --error", "--error"),
                ("plot --error --residual", "--error", "--residual"), ("plot --residual --convergence", "--residual"),
                ("plot --phase x", "two"), ("plot --phase x,x", "different"), ("plot --phase x,y,z", "two"),
                ("plot --phase x,y'", "--phase", "y'"), ("plot --residual -m rk4", "--residual", "rk4"),
                ("plot --residual -m reference", "no residual"), ("plot --sweep bta=1,2", "--sweep", "'beta'"),
                ("plot --sweep beta", "--sweep"), ("plot --sweep beta=1:2", "0.1:0.1:0.3"),
                ("plot --sweep beta=1,2 --sweep mu=1,2", "one name"), ("plot --sweep total=1,2", "span"),
                ("plot --sweep beta=1,2 --set beta=3", "--set", "--sweep"), ("plot --sweep beta=1:1:13", "12"),
                ("plot --sweep beta=1:1:7 --overlay", "--overlay"), ("plot --sweep beta=1:1:9 -n 1:3", "24"),
                ("plot --sweep dt=1,2 --step 1", "--step", "--sweep"), ("plot --sweep dt=0,1", "--sweep", "positive"),
                ("plot --hbar=-2:0", "--hbar", "ham"), ("plot -m ham --hbar=-2:0 --t 0:4", "--t", "one number"),
                ("plot -m ham --hbar=-2:0 --t 0", "--t"), ("plot -m ham --hbar=-1:-1", "--hbar"),
                ("plot -m ham --hbar=-2:0 --convergence", "--hbar", "--convergence"),
                ("plot -m ham --hbar=-2:0 --stage auto --tol 1", "--hbar", "--stage"),
                *((f"{command} -m ham --hbar=-2:0", "--hbar", "plot")
                  for command in ("eval", "formula", "compare", "horizon --tol 1")),
                ("eval --set beta=0.1,0.2", "decimal comma", "--sweep beta=0.1,0.2")):
            message = self.varit(words, "dengue", status=2).stderr
            for name in names:
                self.assertIn(name, message, words)


class Looks(Drawing):
    def colours(self, words):
        script, _ = self.of(DECAY, words)
        colours = dict(re.findall(r"set style line (\d+) linecolor rgb '(#\w+)'", script))
        return {title: colours[style] for style, title in re.findall(r"linestyle (\d+) title '([^,']*)", script)}

    def test_a_method_has_a_colour_of_its_own_in_every_plot(self):
        names = self.varit("plot dengue -m none", status=2).stderr.split("choose from")[1].replace(",", " ").split()
        names = [name for name in names if name != "best"]
        every = self.colours("-n 1 -m " + ",".join(names))
        self.assertEqual(len(set(every.values())), len(names))
        for words in ("-m irvim", "-m rk4,adm,rvim --error", "-m hpm,sam --convergence", "-m taylor -n 1:3"):
            some = self.colours(words)
            self.assertTrue(some and some.items() <= every.items(), words)

    def test_curves_that_coincide_all_show(self):
        script, (_, *curves) = self.of(DECAY, "-m sam,rvim,taylor")
        self.assertTrue(curves[0] == curves[1] == curves[2])
        marked = [set(range(int(first), len(curves[0]), int(step)))
                  for step, first in re.findall(r"every (\d+)::(\d+)", script)]
        self.assertEqual(len(marked), 3)
        self.assertEqual(len(set.union(*marked)), sum(map(len, marked)))
        self.assertEqual(re.findall(r"(curve\d) using 1:2 with lines", script)[-1], "curve1")
        frame = self.varit("plot m.ode -m sam,rvim,taylor").stdout.split("reference")[0]
        for letter in "ABCD":
            self.assertGreater(frame.count(letter), 2, frame)

    def test_no_name_is_turned_on_its_side(self):
        for kind, name, turned in (("", "I", set()), ("--set S=1e7 --set N=1e7", "S/107", set()),
                                   ("--phase S,I", "I", set()), ("--error", "I", {"absoluteerror"})):
            texts, sideways = self.words(f"meningitis --t 0:1 {kind}")
            self.assertIn(name, texts)
            self.assertEqual(set(sideways), turned)

    def test_the_plot_ends_with_the_solution_unless_the_times_are_given(self):
        for start in (1, 1000):
            script, (solution, *_) = self.of(SQUARE, f"--set y={start}")
            self.assertIn(f"set xrange [0:{1 / start:g}]", script)
            self.assertGreater(len(solution), 300)
            self.assert_follows(solution[:300], lambda t: 1 / (1 / start - t))
            self.assertLess(float(re.search(r"set yrange \[.*:(.*)\]", script)[1]), 30 * start)
        for words, end in (("--error", 1), ("--residual", 1), ("--sweep y=0.5,1", 2), ("--t 0:20", 20)):
            self.assertIn(f"set xrange [0:{end}]", self.of(SQUARE, words)[0])
        for words in ("", "--error -n 1:3"):
            self.assertRegex(self.varit(f"plot m.ode {words}").stderr, r"\A.*end with the solution: y ends.*\n\Z")
        self.assertRegex(self.varit("plot m.ode --sweep y=-1,2").stderr, r"\A.* 0.5:.*\(for y = 2\)\n\Z")

    def test_a_curve_that_a_log_scale_cannot_show_is_named(self):
        self.file("m.ode", DECAY)
        for figure in ("error", "residual"):
            self.assertRegex(self.varit(f"plot m.ode --{figure} -o f.svg").stderr,
                             rf"\Avarit: IRVIM iterate 3 has no curve, as its {figure} is zero.*\n\Z")


if __name__ == "__main__":
    unittest.main()
