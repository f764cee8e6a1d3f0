"""Builds the C library with CMake, and puts it inside the Python package. CMAKE_ARGS is passed on."""
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def version() -> str:
    return str(re.findall(r"project\(varit VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0])


def cmake(*arguments: str) -> None:
    if shutil.which("cmake") is None:
        sys.exit("varit needs CMake: sudo apt install cmake, or brew install cmake")
    # A conda environment may have FLINT.
    prefixes = os.pathsep.join(filter(None, [os.environ.get("CMAKE_PREFIX_PATH"), sys.prefix]))
    done = subprocess.run(["cmake", *arguments], env={**os.environ, "CMAKE_PREFIX_PATH": prefixes}, check=False)
    if done.returncode != 0:
        sys.exit("varit's library could not be built; CMake says why above")


class BuildLibrary(build_ext):  # type: ignore[misc]  # setuptools has no types
    def build_extension(self, extension: Extension) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        # In a new folder, since an old cache would remember that FLINT was missing, or where it was.
        with tempfile.TemporaryDirectory() as folder:
            cmake("-S", str(ROOT), "-B", folder, *shlex.split(os.environ.get("CMAKE_ARGS", "")))
            cmake("--build", folder, "--target", "varit", "--parallel",
                  os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1))
            shutil.copy(Path(folder, "libvarit.dylib" if sys.platform == "darwin" else "libvarit.so"), target)


if sys.platform == "win32":
    sys.exit("On Windows, varit runs in WSL; see docs/install.md")

# The library uses nothing of Python's, so one wheel serves every version.
setup(version=version(), cmdclass={"build_ext": BuildLibrary},
      ext_modules=[Extension("varit.libvarit", sources=[], py_limited_api=True)],
      options={"bdist_wheel": {"py_limited_api": "cp39"}})
