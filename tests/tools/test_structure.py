"""The check of the layers fails on each kind of fault, in a tiny project."""
import json
import sys
import unittest

from common import ROOT, Case

SOUND = {
    "support/text.h": "int text(void);",
    "support/text.c": '#include "support/text.h"\nint text(void) { return 0; }',
    "model/graph.h": '#include "support/text.h"',
    "api/write.c": '#include "model/graph.h"\nint varit_write(void) { return text(); }',
    "cli/main.c": "int varit_write(void);\nint main(void) { return varit_write(); }",
}


class Structure(Case):
    def faults(self, files, status=1):
        commands = []
        for name, content in {**SOUND, **files}.items():
            (self.folder / "src" / name).parent.mkdir(parents=True, exist_ok=True)
            self.file(f"src/{name}", content + "\n")
            if name.endswith(".c"):
                commands.append({"directory": str(self.folder), "file": f"src/{name}",
                                 "command": f"cc -Isrc -o src/{name}.o -c src/{name}"})
        for entry in commands:
            self.execute(*entry["command"].split())
        self.file("compile_commands.json", json.dumps(commands))
        return self.execute(sys.executable, ROOT / "tools/structure.py", ".", status=status).stderr.splitlines()

    def test_an_include_of_a_later_layer(self):
        self.assertEqual(self.faults({"expoly/a.h": '#include "model/graph.h"', "expoly/b.h": "",
                                      "expoly/c.h": '#include "../model/graph.h"'}),
                         ["wrong way: src/expoly/a.h includes model/graph.h",
                          "wrong way: src/expoly/c.h includes ../model/graph.h"])

    def test_a_call_of_a_later_layer(self):
        self.assertEqual(self.faults({"emit/a.c": "int varit_write(void);\nint a(void) { return varit_write(); }"}),
                         ["wrong way: src/emit/a.c uses varit_write of api/write.c"])

    def test_the_command_reaches_past_the_public_api(self):
        self.assertEqual(self.faults({"cli/a.h": "#include <support/text.h>"}),
                         ["wrong way: src/cli/a.h includes support/text.h"])

    def test_a_circle_of_includes(self):
        self.assertEqual(self.faults({"model/a.h": "", "model/a.c": '#include "model/b.h"',
                                      "model/b.h": '#include "c.h"', "model/c.h": '#include "model/a.h"'}),
                         ["circle: src/model/a.c includes model/b.h; src/model/b.h includes c.h; "
                          "src/model/c.h includes model/a.h"])

    def test_a_circle_of_calls_behind_one_header(self):
        self.assertEqual(self.faults({"model/both.h": "int a(void), b(void);",
                                      "model/a.c": '#include "model/both.h"\nint a(void) { return b(); }',
                                      "model/b.c": '#include "model/both.h"\nint b(void) { return a(); }'}),
                         ["circle: src/model/a.c uses b of model/b.c; src/model/b.c uses a of model/a.c"])

    def test_a_crowded_folder(self):
        self.assertEqual(self.faults({f"emit/f{i}.c": f"int f{i};" for i in range(15)}, status=0), [])
        self.assertEqual(self.faults({f"emit/f{i}.c": f"int f{i};" for i in range(16)}),
                         ["crowded: src/emit has 16 .c files, and may have 15"])

    def test_an_unknown_folder(self):
        self.assertRegex("\n".join(self.faults({"extra/a.h": ""})), "^no layer: extra/a ")


if __name__ == "__main__":
    unittest.main()
