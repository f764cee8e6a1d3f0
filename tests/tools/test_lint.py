"""The lint of a tiny project runs again exactly when its verdict could change."""
import json
import os
import shutil
import sys
import unittest

from common import ROOT, Case

TIDY = "Checks: '-*,%s'\nWarningsAsErrors: '*'\nHeaderFilterRegex: '.*'\n"
FAULT = "#define TWICE(x) x * 2\n"


@unittest.skipUnless(shutil.which("clang-tidy") and shutil.which("clang-format"), "needs the linters")
class Lint(Case):
    def setUp(self):
        super().setUp()
        for name in "src", "build", "bin":
            (self.folder / name).mkdir()
        self.file(".clang-format", "BasedOnStyle: LLVM\n")
        self.file(".clang-tidy", TIDY % "bugprone-macro-parentheses")
        self.file("src/a.c", f'#include "outer.h"\n#ifdef FAULTY\n{FAULT}#endif\n')
        self.file("src/b.c", "int __b;\n")
        self.file("src/outer.h", '#include "inner.h"\n')
        self.file("src/inner.h", "int a;\n")
        self.compile_with("")
        self.lint(passed=6)

    def compile_with(self, flags):
        self.file("build/compile_commands.json", json.dumps(
            [{"directory": str(self.folder), "file": f"src/{name}.c", "command": f"cc {more} -o x.o -c src/{name}.c"}
             for name, more in (("a", flags), ("b", ""))]))

    def lint(self, passed=0, failed=0):
        path = f"{self.folder}/bin:{os.environ['PATH']}"
        done = self.execute(sys.executable, ROOT / "tools/lint.py", "build", status=min(failed, 1),
                            env={**os.environ, "PATH": path})
        self.assertIn(f"lint: {passed} passed, {failed} failed", done.stdout)

    def test_nothing_runs_twice(self):
        (self.folder / "src/a.c").touch()
        self.lint()

    def test_a_fault_in_a_distant_header_fails_every_time(self):
        self.file("src/inner.h", FAULT)
        self.lint(passed=1, failed=1)
        self.lint(failed=1)

    def test_flags(self):
        self.compile_with("-DFAULTY")
        self.lint(failed=1)

    def test_configuration(self):
        self.file(".clang-tidy", TIDY % "bugprone-reserved-identifier")
        self.lint(passed=1, failed=1)

    def test_version(self):
        self.file("bin/clang-tidy", "#!/bin/sh\necho 99\n").chmod(0o755)
        self.lint(passed=2)

    def test_layout(self):
        self.file("src/b.c", "int   b;\n")
        self.lint(passed=1, failed=1)

    def test_a_file_outside_the_build_is_never_remembered(self):
        self.file("src/c.c", "int c;\n")
        self.lint(passed=2)
        self.lint(passed=1)


if __name__ == "__main__":
    unittest.main()
