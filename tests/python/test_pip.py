"""Installs the package with the system's pip and setuptools, from a copy of the project that is then removed."""
import os
import shutil
import sys
import unittest

from common import ROOT, Case

USE = "import varit; print(varit.__file__, '%.15g' % varit.load('dengue').solve(n=5)(8.0)[0])"
OFFLINE = ["--no-build-isolation", "--no-deps", "--no-index", "--no-cache-dir"]
NOT_SOURCE = shutil.ignore_patterns(".*", "build", "build-*", "*.egg-info", "*.so")
PLAIN = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "VARIT")}


class Pip(Case):
    def setUp(self):
        super().setUp()
        self.checkout = self.folder / "checkout"
        shutil.copytree(ROOT, self.checkout, ignore=NOT_SOURCE)

    def pip(self, command, *words, status=0, **variables):
        return self.execute(sys.executable, "-m", "pip", command, *OFFLINE, *words, status=status,
                            env=PLAIN | variables)

    def assert_works_in(self, folder):
        printed = self.execute(sys.executable, "-c", USE, env=PLAIN | {"PYTHONPATH": folder}).stdout
        self.assertEqual(printed.split(), [str(self.folder / folder / "varit" / "__init__.py"), "0.864494749692187"])
        self.assertTrue((self.folder / folder / "varit" / "py.typed").exists())

    def test_from_a_git_url(self):
        for words in "init", "add .", "-c user.name=test -c user.email=test@example.org commit -m all":
            self.execute("git", "-C", self.checkout, *words.split())
        self.pip("install", "--target", "site", f"git+{self.checkout.as_uri()}")
        shutil.rmtree(self.checkout)
        self.assert_works_in("site")

    def test_from_a_wheel_of_an_sdist(self):
        self.execute(sys.executable, "-c", "import os, setuptools.build_meta as b; os.chdir('checkout'); "
                     f"b.build_sdist({str(self.folder)!r})", env=PLAIN)
        shutil.rmtree(self.checkout)
        self.pip("wheel", next(self.folder.glob("varit-*.tar.gz")))
        self.pip("install", "--target", "site", next(self.folder.glob("varit-*-abi3-*.whl")))
        self.assert_works_in("site")

    def test_without_flint_a_checkout_names_the_packages(self):
        nowhere = "-DCMAKE_FIND_ROOT_PATH=/nowhere -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"
        said = self.pip("install", "--target", "site", self.checkout, status=1, CMAKE_ARGS=nowhere).stderr
        self.assertIn("apt install libflint-dev", said)
        self.assertIn("brew install flint", said)


if __name__ == "__main__":
    unittest.main()
