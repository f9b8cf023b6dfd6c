#!/usr/bin/python3
"""scripts/partition.py with a bound by loss. See docs/swapping.md."""

import struct
import sys

import msgpack


def column(value: list[int] | bytes) -> list[int]:
    """A column is a list, or a width in bytes and then little-endian integers."""
    if isinstance(value, list):
        return value
    code = {1: "<b", 2: "<h", 4: "<i", 8: "<q"}[value[0]]
    return [entry for (entry,) in struct.iter_unpack(code, value[1:])]


def most_size(gap: int, runs: list[tuple[int, int, int]]) -> int:
    """The most size that the gap buys among runs (size, loss, count), cheapest first."""
    bought = 0
    for size, loss, count in runs:
        if loss * count > gap:
            return bought + gap * size // loss
        bought, gap = bought + size * count, gap - loss * count
    return bought


def parts(record: dict) -> list[dict]:
    p, w, count, size = (column(record[key]) for key in ("profit", "weight", "count", record["axis"]))
    b, wmax = record["break"], max(size, default=0)
    pb, wb = (p[b], w[b]) if b < len(p) else (0, 1)
    room = record["capacity"] - sum(w[i] * count[i] for i in range(b))
    prefix = record["fixed"]["profit"] + sum(p[i] * count[i] for i in range(b))
    gap = max(0, room * pb - (record["incumbent"]["profit"] + 1 - prefix) * wb)
    result = []
    for runs in range(b - 1, -1, -1), range(b, len(p)):  # each side, going outward
        bounds = {
            "weight": sum(size[i] * count[i] for i in runs),
            "classic": 2 * wmax**2,
            "loss": most_size(gap, [(size[i], abs(p[i] * wb - pb * w[i]), count[i]) for i in runs]),
        }
        best = min(bounds, key=bounds.__getitem__)
        result.append({"runs": sorted(runs), "delta": min(bounds[best], 2**63 - 1), "bound": best})
    return result


# Unbuffered input and a flush keep an instance from waiting for the next one.
for record in msgpack.Unpacker(open(0, "rb", buffering=0), max_buffer_size=0):
    if record["kind"] == "reduced":
        record.update(kind="partitioned", parts=parts(record))
    sys.stdout.buffer.write(msgpack.packb(record))
    sys.stdout.buffer.flush()
