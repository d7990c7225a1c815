#!/usr/bin/env python3
"""Ten robots run freely on 1,000 nodes, until they gather.

Each is a thread with a client of its own. It faces a random way at each look, and dawdles
before it moves, so that its view is often out of date by then.

Usage: fleet.py ADDRESS [SEED]
"""

import os
import random
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from ringsynth import Client, Move, Problem, RingSynthError

PROBLEM = Problem(robots=10, nodes=1000, scheduler="async")
TOKEN = os.environ.get("RINGSYNTH_TOKEN")


class Ring:
    """Stands in for the sensors and the wheels."""

    def __init__(self, positions: list[int]) -> None:
        self.positions = positions
        self.moves = 0
        self._lock = threading.Lock()

    def look(self, robot: int, facing: int) -> list[int]:
        with self._lock:
            ways = [(node - self.positions[robot]) * facing % PROBLEM.nodes
                    for node in self.positions]
        stops = [0, *sorted(way for way in ways if way), PROBLEM.nodes]
        return [there - here - 1 for here, there in zip(stops, stops[1:])]

    def step(self, robot: int, direction: int) -> None:
        with self._lock:
            self.positions[robot] = (self.positions[robot] + direction) % PROBLEM.nodes
            self.moves += 1


def control(address: str, strategy_id: str, ring: Ring, robot: int) -> None:
    with Client(address, token=TOKEN) as client:
        while True:
            facing = random.choice([1, -1])
            answer = client.next_move(PROBLEM, ring.look(robot, facing), strategy_id=strategy_id)
            if answer.cost == 0:
                return
            time.sleep(random.uniform(0, 0.05 if answer.move is Move.STAY else 0.002))
            if answer.move is not Move.STAY:
                ring.step(robot, -facing if answer.move is Move.BACKWARD else facing)


def main() -> None:
    if len(sys.argv) not in (2, 3) or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    address, seed = sys.argv[1], sys.argv[2:] or ["1"]
    ring = Ring(sorted(random.Random(seed[0]).sample(range(PROBLEM.nodes), PROBLEM.robots)))
    print("The robots start on", *ring.positions)
    with Client(address, token=TOKEN) as client:
        start = client.next_move(PROBLEM, ring.look(0, 1))
    if not start.gatherable:
        sys.exit(f"This start is {start.outlook}.")
    print(f"{start.strategy_id} promises {start.cost} moves.", flush=True)
    with ThreadPoolExecutor(PROBLEM.robots) as threads:
        list(threads.map(lambda robot: control(address, start.strategy_id, ring, robot),
                         range(PROBLEM.robots)))
    print("They gather on", *set(ring.positions), f"after {ring.moves} moves.")


if __name__ == "__main__":
    try:
        main()
    except RingSynthError as error:
        sys.exit(str(error))
