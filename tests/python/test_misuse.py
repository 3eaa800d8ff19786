"""Nothing that Python code does may crash the interpreter, or make it grow."""

import gc
import os
import resource
import signal
import subprocess
import sys
import threading
import time
import unittest
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import xeval

FOR_EVER = "#loop true ? [ ]."


class Misuse(unittest.TestCase):
    def test_an_object_outlives_its_engine(self) -> None:
        engine = xeval.Engine()
        engine.eval("inc(x) = x + 1")
        inc, script = engine["inc"], engine.compile("1")
        with self.assertRaisesRegex(xeval.Error, "another engine"):
            xeval.Engine()["inc"] = inc
        engine.close()
        uses: list[Callable[[], object]] = [lambda: inc(1), script.run, lambda: engine.eval("1")]
        for use in uses:
            self.assertRaisesRegex(xeval.Error, "closed", use)

    def test_an_object_keeps_its_engine_alive(self) -> None:
        engine = xeval.Engine()
        engine.eval("inc(x) = x + 1")
        inc = engine["inc"]
        del engine
        gc.collect()
        self.assertEqual(inc(1), 2)

    def test_a_function_cannot_close_its_engine(self) -> None:
        engine = xeval.Engine()
        engine.define("shut", engine.close)
        self.assertRaisesRegex(xeval.Error, "while it runs", engine.eval, "shut()")

    def test_a_cycle_through_an_engine_is_freed(self) -> None:
        engine = xeval.Engine()
        engine.define("f", engine.names)
        watch = weakref.ref(engine)
        del engine
        gc.collect()
        self.assertIsNone(watch())

    def test_wrong_types_and_bare_objects(self) -> None:
        bare: Any = xeval.Rule.__new__(xeval.Rule)
        engine: Any = xeval.Engine()
        uses: list[Any] = [bare, bare._paths, engine.eval, engine.compile, engine.add, engine.define, xeval.Rule,
                           xeval.Formula, xeval.Dialect, xeval.Formula("x", ["x"]), xeval.Rule("x").apply]
        for use in uses:
            for arguments in [(object(),), (b"x", 2), (1.5, [], {})]:
                with self.assertRaises((TypeError, xeval.Error)):
                    use(*arguments)

    def test_a_function_empties_the_dict_that_a_rule_reads(self) -> None:
        inputs = {"user": {"tags": [str(n) for n in range(1000)]}}
        rule = xeval.Rule("user.tags.all(t, wipe() == null)", functions={"wipe": inputs.clear})
        self.assertIs(rule(inputs), True)

    def test_a_finaliser_uses_the_engine_that_drops_it(self) -> None:
        engine, answers = xeval.Engine(), []

        class Function:
            def __call__(self) -> None:
                pass

            def __del__(self) -> None:
                answers.append(engine.eval("len(repeat('a', 5000))"))

        for _ in range(3000):
            engine["f"] = Function()
            engine.eval("len(repeat('a', 5000))")
        self.assertEqual(set(answers), {5000})
        del Function.__del__

    def busy_engine(self) -> xeval.Engine:
        """Another thread is inside it until the test ends."""
        engine, entered, done = xeval.Engine(), threading.Event(), threading.Event()

        def wait() -> None:
            entered.set()
            done.wait()

        engine.define("wait", wait)
        thread = threading.Thread(target=engine.eval, args=["wait()"])
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(done.set)
        self.assertTrue(entered.wait(30))
        return engine

    def test_a_second_thread_is_refused(self) -> None:
        self.assertRaisesRegex(xeval.Error, "another thread", self.busy_engine().eval, "1")

    def test_a_fork(self) -> None:
        busy, idle, formula = self.busy_engine(), xeval.Engine(), xeval.Formula("2 * x", ["x"])
        child = os.fork()
        if child == 0:
            code = 1
            try:
                self.assertRaises(xeval.Error, busy.eval, "1")
                self.assertEqual((idle.eval("6 * 7"), formula(4), xeval.Formula("x + 1", ["x"])(1)), (42, 8, 2))
                code = 0
            finally:
                os._exit(code)
        self.assertEqual(os.waitpid(child, 0)[1], 0)
        self.assertEqual(formula(4), 8)

    def test_python_ends_while_daemon_threads_run_scripts(self) -> None:
        program = """if True:
            import threading, time, xeval
            def work():
                while True:
                    xeval.eval("f(1)", f=abs)
            for _ in range(4):
                threading.Thread(target=work, daemon=True).start()
            time.sleep(0.1)
        """
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
        self.assertEqual((done.returncode, done.stderr), (0, b""))

    def test_ctrl_c_stops_a_script(self) -> None:
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        engine = xeval.Engine(limits=xeval.Limits(seconds=20))
        timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])
        before = os.times().elapsed
        with self.assertRaises(KeyboardInterrupt):
            timer.start()
            engine.eval(FOR_EVER, "elena")
        self.assertLess(os.times().elapsed - before, 10)
        self.assertEqual(engine.eval("1"), 1)

    def test_ctrl_c_stops_a_batch_of_slow_rows(self) -> None:
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        formula = xeval.Formula("f(n) = n < 2 ? n : f(n - 1) + f(n - 2); f(x)", ["x"])
        before = time.process_time()
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            formula([30] * 4000)
        self.assertLess(time.process_time() - before, 3)

    def test_deep_values_on_a_small_stack(self) -> None:
        deep: list[object] = []
        for _ in range(900):
            deep = [deep]
        self.addCleanup(threading.stack_size, threading.stack_size(128 << 10))
        with ThreadPoolExecutor() as pool:
            for run in (pool.submit(xeval.eval, "1", x=deep),
                        pool.submit(xeval.eval, "a = []; repeat(900) { a = [a] }; a", "gura")):
                self.assertRaisesRegex(xeval.Error, "stack", run.result)

    def test_a_million_calls_leave_memory_flat(self) -> None:
        engine = xeval.Engine()
        engine.define("inverse", lambda x: [1 / x, "text"])
        script, rule, formula = engine.compile("inverse(x)"), xeval.Rule("[6 / u.x]"), xeval.Formula("2 * x", ["x"])
        uses: list[Callable[[int], object]] = [lambda x: script.run(x=x), lambda x: rule(u={"x": x})]

        def resident_after(rounds: int) -> int:
            failures = 0
            for n in range(rounds):
                formula(n)
                for use in uses:
                    try:
                        use(n % 20)
                    except xeval.Error:
                        failures += 1
            self.assertEqual(failures, rounds // 10)
            gc.collect()
            with open("/proc/self/statm") as sizes:
                return int(sizes.read().split()[1]) * resource.getpagesize()

        warm = resident_after(100_000)
        self.assertLess(resident_after(340_000) - warm, 1 << 20)
