"""Runs the transcripts in the README and the docs. A line of ... stands for any lines."""
import os
import re
import unittest
from pathlib import Path

from common import ROOT, VARIT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Docs(Case):
    def test_transcripts_show_what_the_command_prints(self):
        path = {**os.environ, "PATH": f"{Path(VARIT).parent}:{os.environ['PATH']}"}
        count = 0
        for page in PAGES:
            text = page.read_text()
            for name, model in re.findall(r"`(\w+\.ode)`:\n\n```\n(.*?)```", text, re.S):
                self.file(name, model)
            for block in re.findall(r"```console\n(.*?)```", text, re.S):
                for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    printed = self.execute("sh", "-c", f"{command} 2>&1 || true", env=path).stdout
                    pattern = re.escape(shown).replace("\\.\\.\\.\\\n", "(?:.*\n)*")
                    self.assertRegex(printed, rf"\A{pattern}\Z", f"{page.name}: {command}")
                    count += 1
        self.assertGreater(count, 10)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"[a-z]\]\(([\w./]+\.\w+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_the_example_program_is_the_one_shown_and_prints_what_is_shown(self):
        page = (ROOT / "docs" / "library.md").read_text()
        self.assertIn((ROOT / "docs" / "example.c").read_text(), page)
        printed = self.execute(Path(VARIT).parent / "tests" / "example").stdout
        self.assertIn(printed, page)
        self.assertAlmostEqual(float(printed.split()[-1]), 1 / (1 + 9 / 2.718281828459045), 5)

    def test_the_man_page_formats_without_warnings(self):
        self.assertEqual(self.execute("man", "--warnings", "-l", ROOT / "docs" / "varit.1").stderr, "")


if __name__ == "__main__":
    unittest.main()
