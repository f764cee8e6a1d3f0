"""-o under closed streams, signals and failing disks."""
import os
import resource
import signal
import subprocess
import unittest
from pathlib import Path

from common import VARIT, Case

HAS_NAMELESS_FILES = "HAVE_O_TMPFILE:INTERNAL=1" in Path(VARIT).with_name("CMakeCache.txt").read_text()

# Logs the calls that commit a file, and makes those fail that BROKEN names.
DISK = r"""#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
static int fails(const char *call)
{
    fprintf(stderr, "[%s]", call);
    errno = EIO;
    return strstr(getenv("BROKEN"), call) != NULL;
}
int open(const char *path, int flags, ...)
{
    return (flags & O_TMPFILE) == O_TMPFILE && fails("nameless") ? -1 : openat(AT_FDCWD, path, flags, 0600);
}
int fsync(int file) { return fails("sync") ? -1 : fdatasync(file); }
int rename(const char *from, const char *to) { return fails("rename") ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to); }
"""


class Output(Case):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"
        self.out.mkdir()
        self.kept = self.file("out/f", "precious")
        self.execute("cc", "-shared", "-fPIC", "-o", "disk.so", self.file("disk.c", DISK))

    def disk(self, broken):
        return {**os.environ, "LD_PRELOAD": str(self.folder / "disk.so"), "BROKEN": broken,
                "ASAN_OPTIONS": "verify_asan_link_order=0:exitcode=99:handle_segv=0"}

    def assert_untouched(self):
        self.assertEqual((os.listdir(self.out), self.kept.read_text()), (["f"], "precious"))

    def test_the_file_is_synced_before_it_is_renamed(self):
        for broken in ("", "nameless"):
            self.kept.write_text("old")
            self.assertEqual(self.varit("models -o out/f", env=self.disk(broken)).stderr,
                             "[nameless]" * HAS_NAMELESS_FILES + "[sync][rename]")
            self.assertEqual((os.listdir(self.out), self.kept.read_text()), (["f"], self.varit("models").stdout))

    def test_a_failing_disk_leaves_the_old_file_alone(self):
        for broken in ("sync", "rename", "nameless sync", "nameless rename"):
            self.assertIn("cannot write", self.varit("models -o out/f", env=self.disk(broken), status=1).stderr)
            self.assert_untouched()

    def end_by(self, number, broken):
        def prepare():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if number != signal.SIGKILL:
                signal.signal(number, signal.SIG_DFL)
        with subprocess.Popen([VARIT, "eval", "-", "--t", "0:1e-8:8", "-o", "out/f"], cwd=self.folder,
                              env=self.disk(broken), stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                              preexec_fn=prepare) as process:
            process.stdin.write(b"x'=-x")
            process.stdin.close()
            self.assertIn(b"no initial value", process.stderr.readline())  # so the file is open
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
        self.assert_untouched()

    def test_no_signal_leaves_a_file_behind(self):
        for name in "ABRT QUIT XCPU TERM HUP USR1 SEGV VTALRM RTMIN".split():
            self.end_by(signal.Signals[f"SIG{name}"], "nameless")

    @unittest.skipUnless(HAS_NAMELESS_FILES, "this build has no nameless files")
    def test_a_kill_leaves_no_file_behind(self):
        try:
            os.close(os.open(self.out, os.O_TMPFILE | os.O_WRONLY))
        except OSError:
            self.skipTest("this disk has no nameless files")
        self.end_by(signal.SIGKILL, "")

    def test_closed_streams_stay_closed(self):
        def closing(*streams):
            return lambda: [os.close(stream) for stream in streams]
        self.file("m.ode", "x'=1")  # with no initial value, it draws a warning
        for streams in [(2,), (1,), (0,), (1, 2), (0, 1, 2)]:
            for words in ("eval m.ode", "plot m.ode --format svg"):
                self.varit(f"{words} -o out/f", preexec_fn=closing(*streams))
                self.assertEqual(self.kept.read_text(), self.varit(words).stdout)
        for words in ("models", "plot m.ode", "models -o /dev/stdout"):
            self.assertIn("cannot write", self.varit(words, preexec_fn=closing(1), status=1).stderr)
        self.assertIn("cannot read", self.varit("eval - -o out/f", preexec_fn=closing(0), status=2).stderr)


if __name__ == "__main__":
    unittest.main()
