#!/usr/bin/env python3
"""Two robots that see only their neighbours patrol a ring. Their lights say who leads.

They act in lockstep, as FSYNC asks, and face a random way at each look.

Usage: lights.py ADDRESS [ROUNDS]
"""

import os
import random
import sys

from ringsynth import Client, Move, Observation, Problem, RingSynthError, Start

NODES = 9
PATROL = Problem(robots=2, nodes=NODES, task="perpetual", visibility=1, colours=2,
                 starts=(Start((0, NODES - 2), "ab"),))
WAYS = {Move.STAY: 0, Move.FORWARD: 1, Move.BACKWARD: -1, Move.EITHER: 1}

Robot = tuple[int, str]  # Its node and its light.


def lights_on(robots: list[Robot], node: int) -> str:
    return "".join(light for there, light in robots if there == node % NODES)


def act(client: Client, robots: list[Robot], robot: Robot) -> Robot:
    node, light = robot
    facing = random.choice([1, -1])
    seen = {offset: lights_on(robots, node + facing * offset) for offset in (-1, 0, 1)}
    action = client.decide(PATROL, Observation(seen, light))
    if not action.reached:
        sys.exit("The robots are off course.")
    return (node + facing * WAYS[action.move]) % NODES, action.light


def main() -> None:
    if len(sys.argv) not in (2, 3) or not all(word.isdecimal() for word in sys.argv[2:]):
        sys.exit(__doc__)
    robots = [(0, "a"), (1, "b")]
    with Client(sys.argv[1], token=os.environ.get("RINGSYNTH_TOKEN")) as client:
        for _ in range(int(sys.argv[2]) if sys.argv[2:] else NODES):
            print(*(lights_on(robots, node) or "." for node in range(NODES)))
            robots = [act(client, robots, robot) for robot in robots]


if __name__ == "__main__":
    try:
        main()
    except RingSynthError as error:
        sys.exit(str(error))
