"""A ring of robots that know nothing but their own view."""

import fcntl
import functools
import heapq
import shutil
import subprocess
import sys

from harness import BUILD, ROOT, environment, run

SUPPORT = ROOT / "tests/e2e/support"
CPP_CONTROLLER = [BUILD / "bin/controller"]
PYTHON_CONTROLLER = [sys.executable, ROOT / "client/examples/controllers/controller.py"]


@functools.cache
def node_client():
    folder = BUILD / "node"
    folder.mkdir(exist_ok=True)
    # Workers share the folder, and one of them fills it.
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        installed = folder / "installed.json"
        wanted = (SUPPORT / "node/package-lock.json").read_text()
        if not installed.exists() or installed.read_text() != wanted:
            shutil.copytree(SUPPORT / "node", folder, dirs_exist_ok=True)
            run("npm", "ci", "--no-audit", "--no-fund", "--ignore-scripts", "--prefer-offline",
                cwd=folder)
            installed.write_text(wanted)
    return ["env", f"NODE_PATH={folder}/node_modules", "node", SUPPORT / "node/ask.js",
            ROOT / "proto"]


def compiled(program, folder):
    """One of the C robots, with the strategy.h of that folder."""
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror",
        "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-I", folder,
        SUPPORT / program, "-o", folder / "robot")
    return folder / "robot"


def view_of(positions, robot, facing, nodes):
    ahead = sorted((node - positions[robot]) * facing % nodes for node in positions)
    stops = [0] + [offset for offset in ahead if offset] + [nodes]
    return [b - a - 1 for a, b in zip(stops, stops[1:])]


def positions_of(gaps):
    return [sum(gaps[:i]) + i for i in range(len(gaps))]


def step_of(move, facing, random):
    return {"stay": 0, "forward": facing, "backward": -facing,
            "either": random.choice([1, -1])}[move]


def run_freely(robots, positions, nodes, random):
    """As `gather`, under ASYNC. A move is now and then hundreds of turns late.

    Returns the cost that was stated at the start, the moves made, and how many were stale.
    """
    positions = list(positions)
    stated = robots[0](view_of(positions, 0, 1, nodes))[1]
    assert stated is not None
    moves = stale = 0
    # When a robot next acts, the step that it has pending, and the moves made when it looked.
    turns = sorted((random.random(), robot, 0, 0) for robot in range(len(robots)))
    patience = [1] * len(robots)
    while len(set(positions)) > 1 or any(step for _, _, step, _ in turns):
        now, robot, step, seen = heapq.heappop(turns)
        assert moves <= stated and now < 10**4 * (stated + 1), f"astray at {positions}"
        if step:
            positions[robot] = (positions[robot] + step) % nodes
            stale += seen != moves
            moves, step = moves + 1, 0
        else:
            facing = random.choice([1, -1])
            step = step_of(robots[robot](view_of(positions, robot, facing, nodes))[0], facing,
                           random)
            # One that has to stay looks ever less often, which saves calls.
            patience[robot] = 1 if step else min(4 * patience[robot], 1000)
        delay = random.random() * (300 if random.random() < 0.02 else patience[robot])
        heapq.heappush(turns, (now + delay, robot, step, moves))
    return stated, moves, stale


def gather(robots, positions, nodes, random, everyone_acts=True, before_round=None):
    """Runs until the robots gather. Each is a function from a view to (move, cost).

    Returns the cost that was stated at the start, the moves made and the rounds taken.
    """
    positions = [node % nodes for node in positions]
    stated = robots[0](view_of(positions, 0, 1, nodes))[1]
    moves = rounds = 0
    while stated is not None and len(set(positions)) > 1:
        assert rounds < 100 * (stated + 1), f"no progress from {positions}"
        if before_round:
            before_round(rounds)
        steps = [0] * len(robots)
        for i, robot in enumerate(robots):
            if everyone_acts or random.random() < 0.5:
                facing = random.choice([1, -1])
                move, _ = robot(view_of(positions, i, facing, nodes))
                steps[i] = step_of(move, facing, random)
        positions = [(node + step) % nodes for node, step in zip(positions, steps)]
        moves += sum(map(abs, steps))
        rounds += 1
    return stated, moves, rounds


class Controller:
    """One of the example controllers, as a process."""

    def __init__(self, program, address, robots, nodes, scheduler="fsync"):
        self.process = subprocess.Popen(
            [*program, address, str(robots), str(nodes), scheduler], text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            env=environment(PYTHONPATH=BUILD / "python"))

    def __call__(self, view):
        print(*view, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline().split()
        assert answer, self.process.stderr.read()
        return answer[0], None if answer[1] == "-" else int(answer[1])

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        errors = self.process.communicate(timeout=60)[1]
        assert failure or self.process.returncode == 0, errors
