"""The package as a part of a process: signals, threads and memory."""
import resource
import signal
import threading
import time
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import varit

DENGUE = varit.load("dengue")
OSCILLATOR = varit.load("van-der-pol")


class Interruptions(unittest.TestCase):
    def interrupt(self, call):
        """Each call would take hours, and the test would end at its limit."""
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with self.assertRaises(KeyboardInterrupt):
            call()

    def test_ctrl_c_stops_long_work_and_leaves_a_solution_usable(self):
        endless = {"quiet": True, "max_work": 10**9, "max_memory": 10**6}
        u = OSCILLATOR.solve(method="reference", **endless)
        before = u(1)
        for call in (lambda: u(1e12), lambda: u(1e12), lambda: OSCILLATOR.eval(method="reference", t=1e12, **endless),
                     lambda: DENGUE.write("eval", t="0:1e-8:8", digits=500, **endless),
                     lambda: DENGUE.formula(method="hpm", n=150, **endless)):
            self.interrupt(call)
        np.testing.assert_array_equal(u(1), before)

    def test_a_long_wait_is_told_while_it_lasts(self):
        with warnings.catch_warnings(), self.assertRaisesRegex(varit.Note, "will take a while"):
            warnings.simplefilter("error")
            OSCILLATOR.solve(method="reference", max_work=10**9)(1e12)


class Threads(unittest.TestCase):
    def test_python_runs_during_a_long_call(self):
        """Holding the lock would let this loop turn only at the reports, twenty times a second."""
        u = OSCILLATOR.solve(method="reference")
        worker = threading.Thread(target=u, args=(3e4,))
        worker.start()
        start, turns = time.monotonic(), 0
        while worker.is_alive():
            time.sleep(0)
            turns += 1
        self.assertGreater(turns, 200 * (time.monotonic() - start))

    def test_threads_may_share_a_model_and_a_solution(self):
        model = varit.parse("par k=1; x'=-k*x; x(0)=1")
        shared = model.solve(method="reference")

        def both(k):
            return shared(k)[0], model.with_values(k=k).solve(method="reference")(1)[0]

        with ThreadPoolExecutor(4) as pool:
            np.testing.assert_allclose(np.transpose(list(pool.map(both, range(300)))), [np.exp(-np.arange(300))] * 2,
                                       rtol=1e-15)


class Memory(unittest.TestCase):
    def test_it_stays_flat_over_a_hundred_thousand_solves(self):
        model = varit.parse("par k=1; x'=-k*x^2; x(0)=1")
        sizes = []
        for count in 2000, 100_000:
            for i in range(count):
                model = model.with_values(k=1 + i / count)
                model.solve(method="reference")(0.01)
            with open("/proc/self/statm", encoding="ascii") as pages:
                sizes.append(int(pages.read().split()[1]) * resource.getpagesize())
        self.assertLess(sizes[1] - sizes[0], 1_000_000)  # the smallest block for each solve would be 3 MB


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_CPU, (900, 900))
    unittest.main()
