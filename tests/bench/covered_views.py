#!/usr/bin/python3
"""Counts the symmetric views that the table-free strategy gathers from, on large rings.

Usage: PYTHONPATH=build/python tests/bench/covered_views.py ADDRESS
"""

import random
import sys

from refused_views import symmetric_view
from ringsynth import Client, Problem

RINGS = [(robots, nodes) for robots in (4, 6, 8, 100) for nodes in (10_000, 10_001)]
SAMPLE = 1000


def covered(client, robots, nodes, scheduler):
    draw = random.Random(1)
    views = [symmetric_view(robots, nodes, draw) for _ in range(SAMPLE)]
    answers = client.next_moves(Problem(robots, nodes, scheduler, method="table-free"), views)
    return sum(answer.gatherable for answer in answers)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("| k, n |", *(f"{robots}, {nodes:,} |" for robots, nodes in RINGS))
    print("|---|" + "--:|" * len(RINGS))
    with Client(sys.argv[1], timeout=600) as server:
        for scheduler in ("async", "ssync", "fsync"):
            print(f"| {scheduler.upper()} |",
                  *(f"{covered(server, *ring, scheduler):,} |" for ring in RINGS), flush=True)
