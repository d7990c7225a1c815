"""Robots that send what they observe, and get a move and a light."""

import itertools
import random
import signal
import threading

import pytest

from fleet import compiled, positions_of, step_of
from harness import refusal, run
from ringsynth import Client, Move, Observation, Problem, RingSynthError, Start
from ringsynth.v1 import model_pb2, strategy_pb2

START = Start((0, 0, 3), "aab")
EXPLORE = Problem(3, 6, starts=(START,), task="explore", visibility=1, colours=2)
OPTIONS = "--start 0,0,3:aab --task explore --visibility 1 --colours 2".split()


def observe(problem, positions, lights, robot, facing):
    """By a sensor that counts all."""
    reach = problem.visibility
    offsets = range(-reach, reach + 1) if reach else range(problem.nodes)
    return Observation({
        offset: "".join(light for node, light in zip(positions, lights)
                        if node == (positions[robot] + facing * offset) % problem.nodes)
        for offset in offsets}, lights[robot])


def as_text(seen):
    own = seen.light + seen.nodes[0].replace(seen.light, "", 1)
    return f"{seen.nodes[-1] or '.'} [{own}] {seen.nodes[1] or '.'}"


@pytest.mark.parametrize("keeps_its_files", [True, False])
def test_robots_explore_across_a_restart(start_server, tmp_path, keeps_its_files):
    flags = [f"--listen=unix:{tmp_path}/api"] + [f"--cache-dir={tmp_path}/cache"] * keeps_its_files
    server = start_server(*flags)
    chance = random.Random(1)
    positions, lights = positions_of(START.gaps), list(START.lights)
    visited, answered_by, moves = set(positions), set(), 0
    with Client(server.address) as first, Client(server.address) as second:
        summary = first.synthesize(EXPLORE)

        def in_python(client):
            def decide(seen):
                action = client.decide(EXPLORE, seen)
                return action.move.value, action.light, action.reached, action.strategy_id
            return decide

        def in_cpp(seen):
            answer = server.json("move", *OPTIONS, "--strategy-id", summary.strategy_id,
                                 "--observation", as_text(seen))
            return answer["move"], answer["light"], answer["reached"], answer["strategy_id"]

        robots = [in_python(first), in_cpp, in_python(second)]
        restart = threading.Timer(0.2, start_server, flags)
        history = []
        # Lights may go on changing at the end, so it ends when a state comes again.
        while (positions, lights) not in history:
            history.append((positions, lights))
            if len(history) == 2:
                assert len(visited) < EXPLORE.nodes
                server.stop(signal.SIGKILL)
                restart.start()
            steps, shown = [], []
            for i, robot in enumerate(robots):
                facing = chance.choice([1, -1])
                move, light, reached, strategy = robot(
                    observe(EXPLORE, positions, lights, i, facing))
                assert reached
                answered_by.add(strategy)
                steps.append(step_of(move, facing, chance))
                shown.append(light)
            positions = [(node + step) % EXPLORE.nodes for node, step in zip(positions, steps)]
            lights = shown
            visited.update(positions)
            moves += sum(map(abs, steps))
        restart.join()
    assert len(visited) == EXPLORE.nodes and not any(steps)
    assert answered_by == {summary.strategy_id} and moves <= summary.worst_cost


def test_an_observation_off_course_is_answered_as_such(server):
    # Under FSYNC, two robots that patrol side by side never lose sight of each other.
    patrol = Problem(2, 9, starts=(Start((0, 7), "ab"),), task="perpetual", visibility=1, colours=2)
    with Client(server.address) as client:
        alone, led = client.decide_all(patrol, [Observation({0: "b"}, "b"), ". [a] b"])
    assert (alone.move, alone.light, alone.reached) == (Move.STAY, "b", False)
    assert led.reached and led.move is not Move.STAY
    assert "off course" in server.cli(
        "move", "--start=0,7:ab", "--task=perpetual", "--visibility=1", "--colours=2",
        "--observation", ". [b] .").stdout


@pytest.mark.parametrize("problem, seen, cause", [
    (EXPLORE, Observation({0: "a", 2: "b"}), "a robot sees from -1 to 1"),
    (EXPLORE, Observation({0: "a"}, "b"), "a robot counts itself"),
    (EXPLORE, Observation({0: "ac"}), "the model has 2 colours"),
    (EXPLORE, Observation({0: "a"}, "ab"), "not one letter"),
    (EXPLORE, Observation({0: "aa", 1: "bb"}), "cannot be seen with k = 3"),
    (EXPLORE, Observation({0: 1, 1: -1}), "from 0 to k = 3"),
    (EXPLORE, ". [a]", "visibility 1 needs 3"),
    (Problem(3, 7, multiplicity="none"), Observation({0: 1, 2: 2}), "cannot see 2 robots"),
    (Problem(2, 3, visibility=2), Observation({0: 1, 1: 1}), "in sight twice"),
    (Problem(3, 10), Observation({0: 1, 2: 1}), "cannot be seen with k = 3"),
])
def test_what_the_sensor_cannot_give_is_bad_input(server, problem, seen, cause):
    with Client(server.address) as client, pytest.raises(RingSynthError, match=cause) as error:
        client.decide(problem, seen)
    assert error.value.code == "INVALID_ARGUMENT"


def test_the_papers_model_takes_an_observation_too(server):
    with Client(server.address) as client:
        for seen in (Observation({0: 1, 2: 1, -5: 1}), "([1], 1, [1], 2, [1], 4)"):
            action = client.decide(Problem(3, 10), seen)
            assert (action.move, action.light, action.reached) == (Move.FORWARD, "a", None)


def test_another_strategy_is_refused_on_a_stream(server):
    problem = model_pb2.Problem(robots=2, nodes=9, task="TASK_PERPETUAL", visibility=1, colours=2,
                                any_start=True)

    def ask(pin):
        return server.stub.StreamNextMove(iter([strategy_pb2.NextMoveRequest(
            problem=problem, strategy_id=pin, view={"observation": {"text": ". [a] b"}})]))

    [answer] = ask("")
    assert answer.reached and list(ask(answer.strategy_id)) == [answer]
    assert refusal(ask, answer.strategy_id[:-16] + 16 * "0")[0] == "FAILED_PRECONDITION"


@pytest.mark.parametrize("problem, options", [
    (EXPLORE, OPTIONS),
    (Problem(2, 5, "async", colours=2), "-k 2 -n 5 --scheduler async --colours 2".split()),
    (Problem(3, 7, chirality=True), "-k 3 -n 7 --chirality".split()),
])
def test_the_c_header_answers_as_the_server_does(server, tmp_path, problem, options):
    server.cli("export", *options, "-o", tmp_path / "strategy.h")
    compiled("observing_robot.c", tmp_path)
    colours = "ab"[:problem.colours]
    every = [observe(problem, (0, *others), lights, 0, 1)
             for others in itertools.product(range(problem.nodes), repeat=problem.robots - 1)
             for lights in itertools.product(colours, repeat=problem.robots)]
    lines = [[colours.index(seen.light)] + [node.count(light) for node in seen.nodes.values()
                                            for light in colours] for seen in every]
    nobody = [0] * len(lines[0])
    offline = run(tmp_path / "robot", input="\n".join(
        " ".join(map(str, line)) for line in [*lines, nobody])).stdout.splitlines()
    with Client(server.address) as client:
        actions = client.decide_all(problem, every)
    assert offline == [f"{action.move.value} {action.light} {action.reached:d}"
                       for action in actions] + ["bad-view a 0"]
    assert len(set(offline)) > 3
