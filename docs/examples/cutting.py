#!/usr/bin/env python3
"""Cutting stock by column generation. It needs the package in scripts/python: see docs/loops.md."""

import knapipe

ROLL, WIDTHS, ORDERS = 100, [45, 36, 31, 14], [97, 610, 395, 211]


def price(duals: list[float]) -> list[int]:
    """Returns the pieces of each width in the best pattern, or [] if that is worth no more than its roll."""
    return knapipe.solve(duals, WIDTHS, ROLL, unbounded=True, decimals=9, above=1.000001).counts


# The master problem, by the revised simplex method. Each row of the table is a row of the
# basis's inverse, and then the rolls that are cut by that pattern. The first patterns have one width each.
n = len(WIDTHS)
table = [[(i == j) / (ROLL // WIDTHS[i]) for j in range(n)] + [ORDERS[i] / (ROLL // WIDTHS[i])] for i in range(n)]
while pattern := price([sum(row[j] for row in table) for j in range(n)]):
    print("pattern", pattern)
    column = [sum(row[j] * pieces for j, pieces in enumerate(pattern)) for row in table]
    out = min((i for i in range(n) if column[i] > 1e-9), key=lambda i: table[i][n] / column[i])
    pivot = [x / column[out] for x in table[out]]
    table = [pivot if i == out else [x - column[i] * y for x, y in zip(table[i], pivot)] for i in range(n)]
print(f"at least {sum(row[n] for row in table):.2f} rolls")
