#!/usr/bin/python3
"""A stage that unpacks each record and packs it again."""

import sys

import msgpack

# Unbuffered input and a flush keep an instance from waiting for the next one.
for record in msgpack.Unpacker(open(0, "rb", buffering=0)):
    sys.stdout.buffer.write(msgpack.packb(record))
    sys.stdout.buffer.flush()
