#!/usr/bin/env python3
"""Times knapipe.solve on 50 items against a bare line to kn-solve, in turns, so that a busy machine slows both alike."""

import json
import random
import statistics
import subprocess
import time
from collections.abc import Callable

import knapipe

random.seed(1)
columns = [[[random.randint(1, 1000) for _ in range(50)] for _ in range(2)] for _ in range(200)]
instances = [(profits, weights, sum(weights) // 2) for profits, weights in columns]
lines = [json.dumps({"profits": p, "weights": w, "capacity": c}).encode() + b"\n" for p, w, c in instances]

with subprocess.Popen(["kn-solve", "--error-lines"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as solver:

    def ask(line: bytes) -> bytes:
        assert solver.stdin and solver.stdout
        solver.stdin.write(line)
        solver.stdin.flush()
        return solver.stdout.readline()

    def with_json(profits: list[int], weights: list[int], capacity: int) -> object:
        return json.loads(ask(json.dumps({"profits": profits, "weights": weights, "capacity": capacity}).encode() + b"\n"))

    ways: dict[str, Callable[[int], object]] = {
        "a ready line, with the reply unparsed": lambda i: ask(lines[i]),
        "a line with json.dumps and json.loads": lambda i: with_json(*instances[i]),
        "knapipe.solve": lambda i: knapipe.solve(*instances[i]),
    }
    seconds: dict[str, list[float]] = {name: [] for name in ways}
    for _ in range(50):
        for name, call in ways.items():
            for i in range(len(instances)):
                start = time.perf_counter()
                call(i)
                seconds[name].append(time.perf_counter() - start)

medians = {name: statistics.median(times) for name, times in seconds.items()}
for name, median in medians.items():
    print(f"{name:40}{median * 1e6:5.0f} µs   knapipe.solve takes {medians['knapipe.solve'] / median:.2f} times that")
