"""Tests the package against the kn-solve on PATH. The Go tests in scripts/tests run this file."""

import array
import importlib
import itertools
import math
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from typing import Any
from unittest import mock

import knapipe
from knapipe import _process

PROFITS, WEIGHTS = [60, 100, 120], [10, 20, 30]


def hard(**options: Any) -> knapipe.Answer:
    """No solver proves this instance of 20 capacities soon."""
    draw = random.Random(1)
    weights = [[draw.randint(1, 1000) for _ in range(300)] for _ in range(20)]
    profits = [sum(uses) // 20 + draw.randint(1, 500) for uses in zip(*weights)]
    return knapipe.solve(profits, weights, [sum(column) // 4 for column in weights], **options)


def echoes(numbers: range) -> bool:
    """Each instance has an optimum of its own, so a reply to another call shows."""
    return all(knapipe.solve([n], [1], 1).profit == n for n in numbers)


def co_process() -> "subprocess.Popen[bytes]":
    assert _process._solver
    return _process._solver.process


def dot(column: list[int], counts: Any) -> int:
    return sum(a * b for a, b in zip(column, counts))


class Problems(unittest.TestCase):
    def test_answer(self) -> None:
        self.assertEqual(knapipe.solve(PROFITS, WEIGHTS, 50), knapipe.Answer("optimal", 220, [0, 1, 1], 220, [], False))
        self.assertEqual(knapipe.solve(PROFITS, WEIGHTS, 55, goal="exact"), knapipe.Answer("infeasible", None, [], None, [], False))
        self.assertEqual(knapipe.solve([], [], 5).profit, 0)
        self.assertEqual(knapipe.solve(PROFITS, WEIGHTS, 50, unbounded=True).counts, [5, 0, 0])
        self.assertEqual(knapipe.solve(PROFITS, WEIGHTS, 50, counts=[math.inf, 0, 1], required=[0, 0, 1]).counts, [2, 0, 1])
        self.assertEqual(knapipe.solve(PROFITS, WEIGHTS, 50, above=220).notes, ["no selection has a profit above 220"])

    def test_every_option_against_brute_force(self) -> None:
        draw, statuses = random.Random(1), set()
        for _ in range(400):
            profits, weights, volumes, uses = ([draw.randint(low, 9) for _ in range(5)] for low in (-3, 1, 1, -4))
            counts, groups = [draw.randint(1, 2) for _ in range(5)], [0, 1, 0, 1, None]
            required, goal, capacity = [draw.randint(0, 9) // 9 for _ in range(5)], draw.choice(["at-most", "exact", "at-least"]), 15
            dimensions = [weights, volumes][: 1 if goal == "exact" else draw.randint(1, 2)]
            options: dict[str, Any] = {"goal": goal, "counts": counts, "required": required, "minimize": draw.random() < 0.3}
            rules: list[tuple[list[int], float, float]] = [
                (each, -math.inf if goal == "at-most" else capacity, math.inf if goal == "at-least" else capacity) for each in dimensions
            ]
            extras: list[Any] = [
                draw.choice([({"items": 3}, [([1] * 5, 3, 3)]), ({"items": (2, None)}, [([1] * 5, 2, math.inf)])]),
                draw.choice([
                    ({"groups": groups, "per_group": (None, 1)}, [([1, 0, 1, 0, 0], 0, 1), ([0, 1, 0, 1, 0], 0, 1)]),
                    ({"groups": groups, "quota": {1: 2}}, [([0, 1, 0, 1, 0], 2, 2)]),
                ]),
                ({"limits": [(uses, -2, 9), (volumes, 4, None)]}, [(uses, -2, 9), (volumes, 4, math.inf)]),
            ]
            for more, its_rules in draw.sample(extras, draw.randint(0, 3)):
                options, rules = options | more, rules + its_rules
            every = itertools.product(*(range(least, most + 1) for least, most in zip(required, counts)))
            allowed = [list(x) for x in every if all(least <= dot(column, x) <= most for column, least, most in rules)]
            best = (min if options["minimize"] or goal == "at-least" else max)((dot(profits, x) for x in allowed), default=None)
            answer = knapipe.solve(profits, dimensions, [capacity] * len(dimensions), **options)
            with self.subTest(profits=profits, weights=dimensions, options=options):
                self.assertEqual((answer.status, answer.profit), ("optimal" if allowed else "infeasible", best))
                if allowed:
                    self.assertIn(answer.counts, allowed)
                    self.assertEqual((dot(profits, answer.counts), answer.notes), (best, []))
            statuses.add(answer.status)
        self.assertEqual(statuses, {"optimal", "infeasible"})

    def test_numbers(self) -> None:
        self.assertEqual(knapipe.solve([0.1, 0.2], [0.1, 0.2], 0.3).profit, 0.3)
        self.assertEqual(knapipe.solve([2**61 + 1, 2], (1, 1), 2).profit, 2**61 + 3)
        exact = knapipe.solve([Decimal("1234567890123.45678"), Decimal("1E+3")], [Decimal("1.200"), 350], Decimal("351.200"))
        self.assertEqual(exact.profit, Decimal("1234567891123.45678"))
        self.assertEqual(knapipe.solve([1, 2], [1, 1], 2, limits=[([Decimal("0.5"), 1], None, Decimal("1.250"))]).counts, [0, 1])
        rounded = knapipe.solve([1 / 3, 2 / 3], [1, 1], 1, decimals=2)
        self.assertEqual((rounded.profit, rounded.rounded), (0.67, True))
        self.assertIn("rounded to", knapipe.solve([1e-20, 1000 / 3], [1, 1], 1).notes[0])
        self.assertEqual(knapipe.solve(array.array("q", PROFITS), range(10, 40, 10), 50).profit, 220)

    def test_numpy_and_pandas(self) -> None:
        try:
            numpy, pandas = map(importlib.import_module, ["numpy", "pandas"])
        except ImportError as error:
            self.skipTest(str(error))
        weights = numpy.array([WEIGHTS, [1, 3, 3]], dtype=numpy.int32)
        self.assertEqual(knapipe.solve(numpy.array(PROFITS) / 8, weights, numpy.array([50, 4])).profit, 22.5)
        self.assertEqual(knapipe.solve(PROFITS, list(weights[0]), numpy.int64(50), items=numpy.int8(1)).counts, [0, 0, 1])
        table = pandas.DataFrame({"p": PROFITS, "w": WEIGHTS, "g": ["a", "b", "b"]}, index=[9, 1, 0])
        self.assertEqual(knapipe.solve(table.p, table.w, 50, groups=table.g.astype("category"), per_group=1).counts, [1, 0, 1])

    def test_lines_longer_than_a_pipe(self) -> None:
        self.assertEqual(knapipe.solve(range(1, 100_001), [1] * 100_000, 99_999).counts, [0] + [1] * 99_999)

    def test_refusals(self) -> None:
        self.assertTrue(echoes(range(1, 2)))
        before = co_process()
        with self.assertRaisesRegex(knapipe.Refused, '^the profit "NaN" is not a number'):
            knapipe.solve([math.nan], [1], 1)
        with self.assertRaisesRegex(ValueError, "^item 1 is unbounded and gives endless profit"):
            knapipe.solve([1], [0], 1, unbounded=True)
        with self.assertRaisesRegex(knapipe.Refused, "has 3 elements"):
            knapipe.solve(PROFITS, [1], 1)
        with self.assertRaisesRegex(TypeError, "not a set"):
            knapipe.solve({1, 2}, [1, 2], 1)
        with self.assertRaisesRegex(ValueError, "time_limit"):
            knapipe.solve([1], [1], 1, time_limit=0)
        self.assertTrue(echoes(range(1, 3)))
        self.assertIs(co_process(), before)

    def test_time_limit(self) -> None:
        for above in None, 1:
            answer = hard(time_limit=0.2, above=above)
            assert answer.bound is not None
            self.assertIn(answer.status, ["feasible", "unknown"])
            self.assertLess(answer.profit or 0, answer.bound)


class Process(unittest.TestCase):
    def test_threads(self) -> None:
        with ThreadPoolExecutor(8) as pool:
            self.assertTrue(all(pool.map(echoes, [range(k, k + 200) for k in range(1, 8000, 1000)])))

    def test_fork_while_another_thread_has_the_turn(self) -> None:
        warnings.filterwarnings("ignore", ".*multi-threaded")
        with ThreadPoolExecutor(1) as pool:
            parent, children = pool.submit(echoes, range(1, 3000)), []
            for k in range(1, 5):
                if (child := os.fork()) == 0:
                    try:
                        os._exit(not echoes(range(10_000 * k, 10_000 * k + 200)))
                    finally:
                        os._exit(2)
                children.append(child)
            self.assertEqual([os.waitpid(child, 0)[1] for child in children], [0] * 4)
            self.assertTrue(parent.result())

    def test_an_interrupt_ends_the_search(self) -> None:
        self.assertTrue(echoes(range(1, 2)))
        searching = co_process()
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))

        def interrupt() -> None:
            while not (_process._solver and _process._solver.owes_reply):
                time.sleep(0.01)
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

        threading.Thread(target=interrupt).start()
        self.assertRaises(KeyboardInterrupt, hard)
        self.assertIsNotNone(searching.returncode)
        self.assertTrue(echoes(range(1, 3)))

    def test_an_interrupt_at_any_line_misleads_no_later_call(self) -> None:
        lines_left = 0

        def interrupt(frame: Any, event: str, _: Any) -> Any:
            nonlocal lines_left
            # Python delivers no signal between the end of a with block and the release of its lock, but it traces there.
            if frame.f_code.co_name == "ask" and event == "line" and (lines_left := lines_left - 1) == 0:
                raise KeyboardInterrupt
            return interrupt

        for line in range(1, 12):
            lines_left = line
            sys.settrace(interrupt)
            try:
                self.assertRaises(KeyboardInterrupt, knapipe.solve, PROFITS, WEIGHTS, 50)
            finally:
                sys.settrace(None)
            self.assertTrue(echoes(range(1, 3)))

    def test_the_co_process_outlasts_ctrl_c_and_is_replaced_if_killed(self) -> None:
        self.assertTrue(echoes(range(1, 2)))
        first = co_process()
        first.send_signal(signal.SIGINT)
        self.assertRaises(subprocess.TimeoutExpired, first.wait, 0.5)
        first.kill()
        self.assertTrue(echoes(range(1, 3)))
        self.assertIsNot(co_process(), first)

    def test_kn_solve_is_missing_or_old_or_fails(self) -> None:
        knapipe.close()
        for script, message in (
            (None, "not on PATH.*go install"),
            ("echo stream format 3", "too old.*go install"),
            ('[ "$1" = --version ] && echo stream format 4; exit 7', "status 7"),
        ):
            with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, PATH=folder):
                if script:
                    with open(os.open(folder + "/kn-solve", os.O_CREAT | os.O_WRONLY, 0o755), "w") as file:
                        print("#!/bin/sh", script, sep="\n", file=file)
                self.assertRaisesRegex(knapipe.Error, message, knapipe.solve, PROFITS, WEIGHTS, 50)


if __name__ == "__main__":
    unittest.main()
