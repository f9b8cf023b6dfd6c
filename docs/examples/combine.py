#!/usr/bin/python3
"""A last stage for plain records: Nemhauser and Ullmann's lists. See docs/swapping.md."""

import array
import sys

import msgpack


def column(value: list[int] | bytes) -> list[int]:
    return value if isinstance(value, list) else array.array({1: "b", 2: "h", 4: "i", 8: "q"}[value[0]], value[1:]).tolist()


def solve(record: dict) -> list[int]:
    states: list[tuple[int, int, list[int]]] = [(0, 0, [])]  # weight, profit and the copies of each run so far
    for p, w, count in zip(*(column(record[key]) for key in ("profit", "weight", "count"))):
        grown = [(weight + k * w, profit + k * p, taken, k) for weight, profit, taken in states
                 for k in range(min(count, (record["capacity"] - weight) // w) + 1)]
        states = []
        for weight, profit, taken, k in sorted(grown, key=lambda state: (state[0], -state[1])):
            if not states or profit > states[-1][1]:  # a heavier state must have more profit
                states.append((weight, profit, taken + [k]))
    return states[-1][2]


for record in msgpack.Unpacker(open(0, "rb", buffering=0), max_buffer_size=0):
    if record["kind"] == "partitioned":
        record.update(kind="solved", status="optimal", taken=solve(record), reason="combine.py")
    sys.stdout.buffer.write(msgpack.packb(record))
    sys.stdout.buffer.flush()
