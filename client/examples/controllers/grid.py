#!/usr/bin/env python3
"""Two robots that see only the four nodes around them explore a grid, by grid-pair.rules.

They act in lockstep, and face a random way at each look. The server never learns where they are.
STRATEGY_ID is what `ringsynth upload` prints for that file.

Usage: grid.py ADDRESS STRATEGY_ID ROWS COLUMNS
"""

import os
import random
import sys
from functools import partial
from typing import Callable

from ringsynth import Action, Client, Move, Observation, Problem, RingSynthError

MOVES = [Move.NORTH, Move.EAST, Move.SOUTH, Move.WEST]
STEPS = [(-1, 0), (0, 1), (1, 0), (0, -1)]

Node = tuple[int, int]
Robot = tuple[Node, str]  # With its light.


def act(decide: Callable[[Observation], Action], floor: dict[Node, str], robot: Robot) -> Robot:
    """`floor` has the lights on each node, and stands in for the sensors."""
    (row, column), light = robot
    facing = random.randrange(4)
    around = [(row + south, column + east) for south, east in STEPS[facing:] + STEPS[:facing]]
    seen = {step: floor.get(node, "x") for step, node in zip(STEPS, around)}
    action = decide(Observation({(0, 0): floor[row, column], **seen}, light))
    if action.move is Move.STAY:
        return (row, column), action.light
    return around[MOVES.index(random.choice(action.ways).move)], action.light


def main() -> None:
    if len(sys.argv) != 5 or not all(word.isdecimal() and int(word) > 1 for word in sys.argv[3:]):
        sys.exit(__doc__)
    rows, columns = int(sys.argv[3]), int(sys.argv[4])
    problem = Problem(robots=2, graph=f"grid:{rows}x{columns}", task="perpetual", exclusive=True,
                      visibility=1, chirality=True, colours=2)
    nodes = [(row, column) for row in range(rows) for column in range(columns)]
    robots = [((0, 0), "a"), ((0, 1), "b")]
    first_visits = {node: 0 for node, _ in robots}
    rounds = 0
    with Client(sys.argv[1], token=os.environ.get("RINGSYNTH_TOKEN")) as client:
        decide = partial(client.decide, problem, strategy_id=sys.argv[2])
        while len(first_visits) < len(nodes):
            rounds += 1
            if rounds > 100 * len(nodes):
                sys.exit("This algorithm does not explore the grid.")
            floor = {node: "".join(light for there, light in robots if there == node)
                     for node in nodes}
            robots = [act(decide, floor, robot) for robot in robots]
            for node, _ in robots:
                first_visits.setdefault(node, rounds)
    for row in range(rows):
        print(*(f"{first_visits[row, column]:3}" for column in range(columns)))


if __name__ == "__main__":
    try:
        main()
    except RingSynthError as error:
        sys.exit(str(error))
