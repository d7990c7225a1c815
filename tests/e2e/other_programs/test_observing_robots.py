"""Robots that send what they observe, and get a move and a light."""

import itertools
import random
import signal
import sys
import threading

import pytest
from google.protobuf.json_format import MessageToDict

from fleet import compiled, positions_of, step_of
from harness import BUILD, ROOT, refusal, run
from over_http import LISTEN, Port
from ringsynth import Client, Lab, Move, Observation, Problem, RingSynthError, Start
from ringsynth.v1 import model_pb2, strategy_pb2
from ringsynth.wire import wire_problem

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


PAIR = ROOT / "client/examples/rules/grid-pair.rules"
STEPS = {"north": (-1, 0), "east": (0, 1), "south": (1, 0), "west": (0, -1)}


@pytest.mark.parametrize("other", ["c++", "http"])
def test_robots_that_know_only_their_patch_explore_a_grid(start_server, other):
    server = start_server(*LISTEN)
    port, chance = Port.of(server), random.Random(1)
    problem = Problem(2, graph="grid:3x4", task="perpetual", exclusive=True, visibility=1,
                      chirality=True, colours=2, starts=(Start(nodes=(0, 1), lights="ab"),))
    options = ("--graph grid:3x4 --start @0,1:ab --task perpetual --exclusive --visibility 1 "
               "--chirality --colours 2").split()

    def in_python(light, patch):
        action = client.decide(problem, Observation({(0, 0): light, **patch}, light))
        assert action.reached
        return [way.text for way in action.ways], action.light

    def in_cpp(light, patch):
        north, east, south, west = (what or "." for what in patch.values())
        answer = server.json("move", *options, "--strategy-id", strategy_id, "--observation",
                             f"{north} / {west} [{light}] {east} / {south}")
        return [way["text"] for way in answer["ways"]], answer["light"]

    def over_http(light, patch):
        sightings = [{"south": south, "offset": east}
                     | ({"wall": True} if what == "x" else {"light": what, "robots": 1})
                     for (south, east), what in {(0, 0): light, **patch}.items() if what]
        _, answer = port.unary("NextMove", {
            "problem": MessageToDict(wire_problem(problem)), "strategyId": strategy_id,
            "view": {"observation": {"light": light, "sightings": sightings}}})
        return [way["text"] for way in answer.get("ways", [])], answer["light"]

    def turn(decide, node, light):
        ways = list(STEPS.values())
        facing = chance.randrange(4)
        around = dict(zip(STEPS, [(node[0] + south, node[1] + east)
                                  for south, east in ways[facing:] + ways[:facing]]))
        moves, light = decide(light, {
            STEPS[way]: dict(robots).get(there, "") if there in grid else "x"
            for way, there in around.items()})
        return around[chance.choice(moves)] if moves else node, light

    grid = set(itertools.product(range(3), range(4)))
    robots = [((0, 0), "a"), ((0, 1), "b")]
    with Client(server.address) as client:
        strategy_id = client.synthesize(problem).strategy_id
        for _ in range(2):
            unvisited, rounds = set(grid), 0
            while unvisited:
                before = [node for node, _ in robots]
                robots = [turn(decide, *robot) for decide, robot in
                          zip((in_python, in_cpp if other == "c++" else over_http), robots)]
                after = [node for node, _ in robots]
                assert after[0] != after[1] and after != before[::-1] and set(after) <= grid
                unvisited -= set(after)
                assert (rounds := rounds + 1) < 600


def test_the_example_explores_a_grid_by_uploaded_rules(server):
    strategy_id = server.json("upload", PAIR, "--graph", "grid:3x5")["strategy_id"]
    first_visits = run(sys.executable, ROOT / "client/examples/controllers/grid.py", server.address,
                       strategy_id, 3, 5, env={"PYTHONPATH": BUILD / "python"}).stdout
    with Lab(server.address) as lab:
        play = lab.play(PAIR, Start(nodes=(0, 1), lights="ab"), graph="grid:3x5").play_on()
    assert tuple(enumerate(map(int, first_visits.split()))) == play.first_visits
