"""What the tests that run the command share."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

VARIT = os.environ["VARIT"]
ROOT = Path(__file__).resolve().parent.parent
MODELS = ROOT / "tests" / "models"


class Case(unittest.TestCase):
    """Each test runs in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def execute(self, *command, status=0, **options):
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("input", "")
        done = subprocess.run([str(word) for word in command], cwd=self.folder, encoding="utf-8",
                              stderr=subprocess.PIPE, timeout=900, check=False, **options)
        self.assertEqual(done.returncode, status, f"{command}\n{(done.stdout or '')[-2000:]}\n{done.stderr}")
        return done

    def varit(self, words, *more, **options):
        return self.execute(VARIT, *words.split(), *more, **options)

    def file(self, name, content):
        path = self.folder / name
        path.write_text(content, encoding="utf-8")
        return path

    def rows(self, words, *more):
        """The figures of eval, as text."""
        lines = self.varit(f"eval --quiet --format csv {words}", *more).stdout.splitlines()
        return [line.split(",") for line in lines[1:]]
