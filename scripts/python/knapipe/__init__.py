"""Solves knapsack problems exactly, with the command kn-solve as a co-process.

>>> import knapipe
>>> knapipe.solve([60, 100, 120], [10, 20, 30], 50).counts
[0, 1, 1]

This package only passes the numbers on as JSON. kn-solve reads, checks and solves them.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple, Optional, Union

from ._process import Error, close, exchange

__all__ = ["Answer", "Error", "Refused", "close", "solve"]

Number = Union[float, Decimal]
Column = Collection[Any]  # a value for each item: a list, a numpy array, a pandas Series and so on
Range = Union[int, tuple[Optional[int], Optional[int]]]  # just so many, or the least and the most, where None is open


class Refused(Error, ValueError):
    """kn-solve gives no answer for the instance. Its message counts the items from 1."""


class Answer(NamedTuple):
    """Numbers are ints if they are whole. Others are Decimals if a profit was, and else floats."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]  # feasible and unknown mean that the search was stopped
    profit: Number | None  # None without a selection
    counts: list[int]  # the copies taken of each item, by position from 0; empty without a selection
    bound: Number | None  # no selection is better; None if there is proven to be none
    notes: list[str]  # such as what was rounded, or which limit cannot be met
    rounded: bool  # the answer is for rounded numbers


def solve(
    profits: Column,
    weights: Column,
    capacity: Number | Column,
    *,
    counts: Column | None = None,
    required: Column | None = None,
    unbounded: bool = False,
    goal: Literal["at-most", "exact", "at-least"] = "at-most",
    minimize: bool = False,
    items: Range | None = None,
    groups: Column | None = None,
    per_group: Range | None = None,
    quota: Mapping[Any, Range] | None = None,
    limits: Sequence[tuple[Column, Number | None, Number | None]] = (),
    above: Number | None = None,
    decimals: int | None = None,
    time_limit: float | None = None,
) -> Answer:
    """Returns the selection with the greatest profit whose weight is within the capacity.

    weights, capacity  For several capacities, a list of them and a column of weights for each.
    counts, required   The most and the fewest copies of each item: by default 1 and 0. math.inf is no limit.
    unbounded          Allows any number of copies of every item.
    goal               "exact" fills the capacity. "at-least" reaches it, at the least profit, read as a cost.
    minimize           Finds the least profit, and keeps the goal.
    items              Limits the number of copies in all.
    groups             Each item's group or None, where case does not count. per_group limits the copies from each, and quota from some.
    limits             Each is (uses, least, most), and bounds the sum of the uses of the copies taken. None is open.
    above              Wants only a profit above this, or a cost below it. If there is none, the status is "infeasible".
    decimals           Rounds to so many decimals. Without it, a float is the decimal that it prints as.
    time_limit         Stops the search after so many seconds. A new value starts a new co-process.

    It raises Refused for a bad instance, and Error if kn-solve is missing or fails. Threads take turns.
    """
    request: dict[str, object] = {"profits": profits, "weights": weights, "capacity": capacity}
    for key, value in ("counts", counts), ("min_count", required), ("groups", groups), ("above", above), ("decimals", decimals):
        if value is not None:
            request[key] = value
    if unbounded or minimize or goal != "at-most":
        request.update(unbounded=bool(unbounded), minimize=bool(minimize) or None, goal=goal)
    if items is not None:
        request["min_items"], request["max_items"] = _ends(items).values()
    if per_group is not None:
        request["per_group"] = _ends(per_group)
    if quota is not None:
        request["quota"] = {str(group): _ends(copies) for group, copies in quota.items()}
    if limits:
        request.update({f"use{k}": uses for k, (uses, _, _) in enumerate(limits)})
        request["limits"] = {f"use{k}": {"min": least, "max": most} for k, (_, least, most) in enumerate(limits)}

    reply = _decode(exchange(_encode(request).encode() + b"\n", time_limit).decode())[0]
    if reply["status"] == "error":
        raise Refused(_without_place(reply["message"]))
    profit, bound = reply["profit"], reply["bound"]
    taken = [] if profit is None else [0] * len(profits)
    for item in reply["items"]:
        taken[item["index"] - 1] = item["count"]
    if Decimal in (type(profit), type(bound)) and Decimal not in map(type, profits):
        profit, bound = (float(n) if isinstance(n, Decimal) else n for n in (profit, bound))
    notes = [reply["reason"]] if "reason" in reply else []
    notes += map(_without_place, reply.get("notes", ()))
    return Answer(reply["status"], profit, taken, bound, notes, "rounded" in reply)


def _ends(copies: Range) -> dict[str, int | None]:
    least, most = copies if isinstance(copies, Sequence) else (copies, copies)
    return {"min": least, "max": most}


def _plain(value: object) -> object:
    """Turns a value that the json module does not know into one that it does, and loses no digit."""
    if isinstance(value, Decimal):
        return str(value)
    if hasattr(value, "tolist") and type(plain := value.tolist()) is not type(value):  # a long double stays one
        return plain
    if isinstance(value, Sequence):
        return list(value)
    raise TypeError(f"knapipe takes numbers and sequences of them, not a {type(value).__name__}")


def _without_place(message: str) -> str:
    """Drops the line and the column of the co-process's input, which the caller has never seen."""
    return re.sub(r"^(stdin(#\d+)?: )?(line \d+(, column \d+)?: )?", "", message)


_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=_plain).encode
_decode = json.JSONDecoder(parse_float=Decimal).raw_decode
