#!/usr/bin/python3
"""Counts the symmetric views that a server refuses on rings too large to solve.

Usage: PYTHONPATH=build/python tests/bench/refused_views.py ADDRESS
"""

import random
import sys

from ringsynth import Client, Problem, RingSynthError

RINGS = [(3, 1_000_001), (4, 10_000), (4, 10_001), (4, 1_000_001), (5, 10_001), (6, 1_000),
         (6, 1_001), (8, 10_001), (20, 1_001), (100, 100_001)]
SAMPLE = 50


def symmetric_view(robots, nodes, draw):
    """Mirrored pairs on distinct nodes, about an axis through node 0. An odd robot is on it."""
    half = draw.sample(range(1, (nodes + 1) // 2), robots // 2)
    places = sorted([0] * (robots % 2) + half + [nodes - node for node in half])
    return [far - near - 1 for near, far in zip(places, places[1:] + [places[0] + nodes])]


def refusals(client, problem):
    draw = random.Random(1)
    refused = 0
    for _ in range(SAMPLE):
        try:
            client.next_move(problem, symmetric_view(problem.robots, problem.nodes, draw))
        except RingSynthError as error:
            if error.code != "RESOURCE_EXHAUSTED":
                raise
            refused += 1
    return refused


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"| k | n | Refused of {SAMPLE}, FSYNC | SSYNC |\n|--:|--:|--:|--:|")
    with Client(sys.argv[1], timeout=600) as server:
        for robots, nodes in RINGS:
            fsync, ssync = (refusals(server, Problem(robots, nodes, scheduler))
                            for scheduler in ("fsync", "ssync"))
            print(f"| {robots} | {nodes:,} | {fsync} | {ssync} |", flush=True)
