#!/usr/bin/python3
"""A partition stage: one part for each side of the break. See docs/swapping.md."""

import struct
import sys

import msgpack


def column(value: list[int] | bytes) -> list[int]:
    """A column is a list, or a width in bytes and then little-endian integers."""
    if isinstance(value, list):
        return value
    code = {1: "<b", 2: "<h", 4: "<i", 8: "<q"}[value[0]]
    return [entry for (entry,) in struct.iter_unpack(code, value[1:])]


def parts(record: dict) -> list[dict]:
    size, count = column(record[record["axis"]]), column(record["count"])
    wmax = max(size, default=0)
    result = []
    for runs in range(record["break"]), range(record["break"], len(size)):
        bounds = {"weight": sum(size[i] * count[i] for i in runs), "classic": 2 * wmax**2}
        best = min(bounds, key=bounds.__getitem__)
        result.append({"runs": list(runs), "delta": min(bounds[best], 2**63 - 1), "bound": best})
    return result


# Unbuffered input and a flush keep an instance from waiting for the next one.
for record in msgpack.Unpacker(open(0, "rb", buffering=0), max_buffer_size=0):
    if record["kind"] == "reduced":
        record.update(kind="partitioned", parts=parts(record))
    sys.stdout.buffer.write(msgpack.packb(record))
    sys.stdout.buffer.flush()
