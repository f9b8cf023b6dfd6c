#!/usr/bin/python3
"""A last stage for records of any shape: the MIP solver CBC, with any options given here. See docs/swapping.md."""

import pathlib
import subprocess
import sys
import tempfile

import msgpack


def solve(record: dict) -> dict:
    """Run N is the variable xN of the record's program, and "search" is 0 if the incumbent is the best."""
    stream = msgpack.packb(record) + msgpack.packb({"kn": 1, "kind": "end"})
    with tempfile.TemporaryDirectory() as folder:
        model, solution = pathlib.Path(folder, "model.lp"), pathlib.Path(folder, "solution")
        model.write_bytes(subprocess.check_output(["kn-inspect", "--lp"], input=stream))
        subprocess.check_output(["cbc", model, *sys.argv[1:], "solve", "printingOptions", "all", "solution", solution])
        verdict, *lines = solution.read_text().splitlines()
    value = {name: round(float(number)) for *_, name, number, _ in map(str.split, lines)}
    proven = verdict.startswith(("Optimal -", "Infeasible", "Integer infeasible"))  # not "Optimal (within gap tolerance)"
    if "infeasible" in verdict.lower() or "no integer solution" in verdict or not value["search"]:
        return {"status": "infeasible" if proven else "unknown"}
    runs = sum(name.startswith("x") for name in value)
    return {"status": "optimal" if proven else "feasible", "taken": [value[f"x{run}"] for run in range(runs)]}


for record in msgpack.Unpacker(open(0, "rb", buffering=0), max_buffer_size=0):
    if record["kind"] == "partitioned":
        record.update(solve(record), kind="solved", reason="CBC")
    sys.stdout.buffer.write(msgpack.packb(record))
    sys.stdout.buffer.flush()
