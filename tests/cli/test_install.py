"""Installs the build outside the checkout, and builds a program against it."""
import os
import re
import shutil
import unittest
from pathlib import Path

from common import ROOT, VARIT, Case

BUILD = Path(VARIT).parent
PROJECT = """cmake_minimum_required(VERSION 3.18)
project(outside C)
find_package(varit 0.1 REQUIRED)
add_executable(by_cmake example.c)
target_link_libraries(by_cmake varit::varit)
"""


class Install(Case):
    def check_prefix(self, prefix):
        self.assertIn("7.828e-11", self.execute(prefix / "bin" / "varit", "compare", "dengue").stdout)
        self.assertIn(str(prefix), self.execute("ldd", prefix / "bin" / "varit").stdout)
        expected = self.execute(BUILD / "tests" / "example").stdout
        shutil.copy(ROOT / "docs" / "example.c", self.folder)
        self.file("CMakeLists.txt", PROJECT)
        self.execute("cmake", "-S", ".", "-B", "outside", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.execute("cmake", "--build", "outside")
        self.assertEqual(self.execute("outside/by_cmake").stdout, expected)

        folder = next(prefix.rglob("varit.pc")).parent
        found = {**os.environ, "PKG_CONFIG_PATH": str(folder), "LD_LIBRARY_PATH": str(folder.parent)}
        flags = self.execute("pkg-config", "--cflags", "--libs", "varit", env=found).stdout.split()
        self.execute("cc", "-std=c11", "-Wall", "-Werror", "example.c", *flags, "-o", "by_pkg_config")
        self.assertEqual(self.execute("./by_pkg_config", env=found).stdout, expected)
        self.assertTrue((prefix / "share/man/man1/varit.1").is_file())

    def test_cmake_install(self):
        self.execute("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.check_prefix(self.folder / "prefix")

    def test_debian_package(self):
        self.execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("varit_*.deb"))
        depends = self.execute("dpkg-deb", "--field", package, "Depends").stdout
        packaged_flint = re.search(r"=> (/usr)?/lib/\S*libflint", self.execute("ldd", VARIT).stdout)
        for library in ["libc6", "libmpfr"] + (["libflint"] if packaged_flint else []):
            self.assertIn(library, depends)
        self.execute("dpkg-deb", "--extract", package, "tree")
        self.check_prefix(self.folder / "tree" / "usr")

    def test_the_library_exports_its_headers_functions_and_nothing_else(self):
        headers = "".join(path.read_text() for path in (ROOT / "include" / "varit").iterdir())
        exported = self.execute("nm", "-D", "--defined-only", "-j", BUILD / "libvarit.so").stdout.split()
        self.assertEqual(set(exported), set(re.findall(r"^VARIT_API .*?(varit_\w+)\(", headers, re.M)))

    def test_completion(self):
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _varit; echo "${COMPREPLY[*]}"'
        for words, expected in [("co", "compare"), ("eval men", "meningitis"), ("eval dengue --ce", "--certify"),
                                ("formula dengue --format ma", "maple mathematica matlab")]:
            done = self.execute("bash", "-c", script, "bash", ROOT / "tools/package/completion.bash", VARIT,
                                *words.split())
            self.assertEqual(done.stdout.strip(), expected)


if __name__ == "__main__":
    unittest.main()
