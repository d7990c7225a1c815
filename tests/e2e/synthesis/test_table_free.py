"""The strategy with no table: who gets it, fleets that run it, and its C header."""

import json
import random
import sys
from contextlib import ExitStack
from itertools import combinations

import pytest

from fleet import gather, positions_of, run_freely, view_of
from harness import BUILD, ROOT, problem, refusal, run
from ringsynth import Client, Problem, RingSynthError
from ringsynth.v1 import explain_pb2, model_pb2, strategy_pb2

LARGE = "-k5 -n100 --scheduler async".split()
LARGE_ID = "k5-n100-async-moves-table-free-f1"


def weber_bound(positions, nodes):
    return min(sum(min((a - b) % nodes, (b - a) % nodes) for a in positions) for b in positions)


def scattered(robots, nodes, rng):
    return rng.sample(range(nodes), robots)


def piled(robots, nodes, rng):
    return rng.choices(scattered(min(nodes, robots // 2 + 1), nodes, rng), k=robots)


def nearly_periodic(robots, nodes, rng):
    """Evenly spread but for one step, so that Weber nodes lie all round the ring."""
    positions = [robot * nodes // robots for robot in range(robots)]
    positions[rng.randrange(robots)] += rng.choice([1, -1])
    return [node % nodes for node in positions]


def mirrored(robots, nodes, rng):
    side = rng.sample(range(1, (nodes + 1) // 2), robots // 2)
    return [0] * (robots % 2) + side + [nodes - node for node in side]


def robot_with(client, asked):
    def ask(view):
        answer = client.next_move(asked, view)
        return answer.move.value, answer.cost
    return ask


@pytest.mark.parametrize("robots, nodes, start, seeds", [
    (4, 30, scattered, 4), (7, 41, mirrored, 3), (9, 27, nearly_periodic, 3),
    (12, 37, nearly_periodic, 2), (21, 64, mirrored, 1), (100, 103, scattered, 1),
    (51, 153, nearly_periodic, 1)])
def test_a_free_running_fleet_gathers_at_the_stated_cost(server, robots, nodes, start, seeds):
    asked = Problem(robots, nodes, "async", method="table-free" if robots < 9 else None)
    with ExitStack() as stack:
        fleet = [robot_with(stack.enter_context(Client(server.address)), asked)
                 for _ in range(robots)]
        stale_moves = 0
        for seed in range(seeds):
            rng = random.Random(seed)
            positions = start(robots, nodes, rng)
            stated, moves, stale = run_freely(fleet, positions, nodes, rng)
            assert stated == moves == weber_bound(positions, nodes), seed
            stale_moves += stale
    assert stale_moves > 0


def total_to_the_axis(positions, nodes):
    """For a start that is mirrored about node 0."""
    return min(sum(min((node - end) % nodes, (end - node) % nodes) for node in positions)
               for end in ([0] if nodes % 2 else [0, nodes // 2]))


@pytest.mark.parametrize("robots, nodes, seeds", [
    (6, 53, 6), (10, 40, 3), (24, 61, 2), (100, 105, 1)])
def test_an_even_fleet_gathers_from_a_symmetric_start(server, robots, nodes, seeds):
    asked = Problem(robots, nodes, "async")
    rng = random.Random(robots)
    starts = (mirrored(robots, nodes, rng) for _ in range(1000))
    beyond_the_bound = [start for start in starts
                        if total_to_the_axis(start, nodes) > weber_bound(start, nodes)]
    with ExitStack() as stack:
        fleet = [robot_with(stack.enter_context(Client(server.address)), asked)
                 for _ in range(robots)]
        for seed in range(seeds):
            positions = beyond_the_bound[seed]
            stated, moves, _ = run_freely(fleet, positions, nodes, rng)
            assert weber_bound(positions, nodes) <= moves <= stated, seed
            assert stated == total_to_the_axis(positions, nodes), seed
        if robots < 100:  # Lockstep is an ASYNC schedule too, and the costliest.
            assert gather(fleet, positions, nodes, rng)[1] == stated


def test_a_simulated_walk_counts_its_pending_move(server):
    positions = [10, 13, 25, 28, 40, 43]
    flags = ["-n53", "--scheduler=async", "--positions", ",".join(map(str, positions))]
    cost = total_to_the_axis(positions, 53)
    assert cost > weber_bound(positions, 53)
    worst = server.json("simulate", *flags)
    assert (worst["run"]["ending"], worst["cost"], worst["run_cost"]) == ("gathered", cost, cost)
    for steps in range(1, 6):
        cut = server.json("simulate", *flags, "--max-steps", steps)
        assert cut["run_cost"] + cut["remaining_cost"] == cost
    seeded = [server.json("simulate", *flags, "--seed", seed) for seed in range(4)]
    assert {each["run"]["ending"] for each in seeded} == {"gathered"}
    assert min(each["run_cost"] for each in seeded) < cost


def test_the_fleet_example_is_as_the_guide_shows(server):
    shown = run(sys.executable, ROOT / "client/examples/controllers/fleet.py", server.address,
                env={"PYTHONPATH": BUILD / "python"}).stdout
    assert f"```text\n{shown}```" in (ROOT / "docs/how-to/controllers.md").read_text()


@pytest.mark.parametrize("robots, last", [(3, 2457), (5, 94), (8, 26), (16, 10)])
def test_the_default_depends_on_the_problem_alone(start_server, robots, last):
    with Client(start_server("--synthesis-memory=1MiB").address) as client:
        with pytest.raises(RingSynthError, match="--synthesis-memory.*--method table-free"):
            client.synthesize(Problem(robots, last, "async"))
        assert client.synthesize(Problem(robots, last + 1, "async")).table_free


def test_a_stored_search_is_still_served_beyond_the_default(start_server, tmp_path):
    flags = "-k2 -n1220160 --scheduler async".split()
    view = ["--view", "1220159"]
    roomy = start_server("--cache-dir", tmp_path / "cache", "--synthesis-memory=1GiB")
    searched = roomy.json("synth", *flags, "--method", "search")
    assert searched["problem"]["method"] == "search" and not searched["table_free"]
    roomy.stop()

    server = start_server("--cache-dir", tmp_path / "cache")
    assert "table-free" in server.json("move", *flags, *view)["strategy_id"]
    for choice in (["--strategy-id", searched["strategy_id"]], ["--method", "search"]):
        assert server.json("move", *flags, *view, *choice)["strategy_id"] == searched["strategy_id"]
    assert server.json("arenas", "--evict", *flags)["evicted"]


def test_pins_and_methods(server):
    with Client(server.address) as client:
        def id_of(pin="", **fields):
            asked = Problem(3, 9, "async", **fields)
            return client.next_move(asked, [1, 2, 3], strategy_id=pin).strategy_id

        free, searched = id_of(method="table-free"), id_of()
        assert free == "k3-n9-async-moves-table-free-f1" != searched == id_of(method="search")
        assert id_of(free) == free
        for pin, method in ((free, "search"), (searched, "table-free"), (free + "0", None)):
            with pytest.raises(RingSynthError, match="FAILED_PRECONDITION"):
                id_of(pin, method=method)
        with pytest.raises(RingSynthError, match="INVALID_ARGUMENT.*2 colours"):
            id_of(method="table-free", colours=2)


def test_every_call_serves_it_without_a_solve(start_server):
    server = start_server()
    start = ["--positions", "0,1,5,30,62"]
    bound = weber_bound([0, 1, 5, 30, 62], 100)
    summary = server.json("synth", *LARGE)
    assert (summary["strategy_id"], summary["table_free"]) == (LARGE_ID, True)
    explained = server.json("explain", *LARGE, *start)
    assert (explained["strategy_id"], explained["cost"]) == (LARGE_ID, bound)
    for adversary in ([], ["--seed", 3]):
        simulated = server.json("simulate", *LARGE, *start, *adversary)
        assert (simulated["run"]["ending"], simulated["run_cost"]) == ("gathered", bound)
    request = strategy_pb2.NextMoveRequest(problem=problem(5, 100, "async"),
                                           view=model_pb2.View(gaps=[0, 3, 24, 31, 37]))
    assert [each.cost for each in server.stub.StreamNextMove(iter([request] * 2))] == [bound] * 2
    assert server.arenas() == {}

    small = "-k5 -n4..11 --scheduler async --method table-free".split()
    assert "holds" in server.cli("verify", "--synthesized", *small).stdout
    many = server.json("simulate", "-n", 10**9, "--scheduler=async", "--max-steps=50",
                       "--positions", ",".join(str(i**3) for i in range(1000)))
    assert many["run"]["ending"] == "truncated" and len(many["run"]["steps"]) == 50


def test_a_query_token_gets_moves_and_code_but_no_table(start_server, tmp_path):
    (tmp_path / "tokens").write_text("query robot\n")
    server = start_server("--tokens", tmp_path / "tokens")
    env = {"RINGSYNTH_TOKEN": "robot"}
    server.cli("move", *LARGE, "--view", "0,3,24,31,37", env=env)
    assert LARGE_ID in server.cli("export", *LARGE, "--format=c", env=env).stdout
    assert "role solve" in server.cli("export", *LARGE, env=env, code=3).stderr


def test_an_undecided_class_is_no_answer(server):
    flags = "-k4 -n301 --scheduler async --method table-free".split()
    for command in ("move --view", "explain --config", "synth --start"):
        assert "undecided" in server.cli(*command.split(), "-1,148,-1,151", *flags, code=3).stdout
    server.cli("synth", "--start", "0,0,0,297", *flags, code=3)
    assert server.json("verify", "--synthesized", "--start", "0,0,0,297", *flags,
                       code=1)["strategy_id"].endswith("-f1")
    server.cli("synth", "-k3", "-n9", "--method=table-free", "--start", "2,2,2", code=1)


@pytest.mark.parametrize("scheduler", ["fsync", "ssync"])
def test_a_refused_view_names_the_way_out(start_server, scheduler):
    server = start_server("--max-classes=1000", "--search-limit=100")
    positions = [0, 1, 3, 7, 35, 39]  # The axis passes between the two Weber nodes.
    view = view_of(positions, 0, 1, 41)
    request = strategy_pb2.NextMoveRequest(problem=problem(6, 41, scheduler),
                                           view=model_pb2.View(gaps=view))
    code, message = refusal(server.stub.NextMove, request)
    assert code == "RESOURCE_EXHAUSTED" and "(--method table-free) gathers from here" in message
    with Client(server.address) as client:
        fleet = [robot_with(client, Problem(6, 41, scheduler, method="table-free"))] * 6
        stated, moves, _ = gather(fleet, positions, 41, random.Random(1), scheduler == "fsync")
    assert weber_bound(positions, 41) < moves <= stated
    worst = server.json("simulate", "-n41", "--scheduler", scheduler, "--method=table-free",
                        "--positions", ",".join(map(str, positions)))
    assert worst["run_cost"] == stated


@pytest.mark.parametrize("command, code, complaint", [
    ("synth -k3 -n9 --method table-free --objective rounds", 2, "counts moves"),
    ("synth -k3 -n9 --method quick", 2, "table-free"),
    ("synth -k3 -n9 --method search --minimize", 2, "does not go with"),
    ("export -k100 -n1000 --scheduler async", 3, "--format c"),
    ("export -k3 -n9 --scheduler async --method table-free --format dimacs", 2, "no search"),
])
def test_refusals(server, command, code, complaint):
    assert complaint in server.cli(*command.split(), code=code).stderr


def table_free(robots, nodes, scheduler):
    asked = problem(robots, nodes, scheduler)
    asked.method = model_pb2.METHOD_TABLE_FREE
    return asked


def assert_header_agrees(server, folder, asked, views):
    server.cli("export", "-k", asked.robots, "-n", asked.nodes, "--scheduler", asked.scheduler,
               "--method=table-free", "--format=c", "-o", folder / "strategy.h")
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror",
        "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-I", folder,
        ROOT / "tests/e2e/support/offline_robot.c", "-o", folder / "robot")
    with Client(server.address, timeout=None) as client:
        expected = [f"{answer.move.value} {'-' if answer.cost is None else answer.cost}"
                    for answer in client.next_moves(asked, views)]
    bad = [[], [0], [2**31 - 1] * asked.robots, [-2, asked.nodes], [0] * (asked.robots + 1)]
    lines = "".join(" ".join(map(str, view)) + "\n" for view in views + bad)
    assert run(folder / "robot", input=lines).stdout.splitlines() == expected + ["bad-view -"] * 5
    return expected


@pytest.mark.parametrize("robots, nodes, scheduler", [
    (1, 5, "async"), (6, 14, "async"), (6, 15, "async"), (7, 9, "ssync"),
    (6, 15, "ssync"), (6, 12, "fsync")])
def test_the_c_header_agrees_in_every_view(server, tmp_path, robots, nodes, scheduler):
    table = server.cli("export", "-k", robots, "-n", nodes, "--scheduler", scheduler,
                       "--method=table-free").stdout.splitlines()
    views = [view_of(positions_of(row["gaps"]), robot, facing, nodes)
             for row in map(json.loads, table) for robot in range(robots) for facing in (1, -1)]
    assert_header_agrees(server, tmp_path, Problem(robots, nodes, scheduler, method="table-free"),
                         views)


@pytest.mark.parametrize("robots, nodes", [(6, 33), (8, 25), (12, 21)])
def test_the_c_header_agrees_on_every_walk(server, tmp_path, robots, nodes):
    views = []
    for side in combinations(range(1, (nodes + 1) // 2), robots // 2):
        for joined in (0, 1):  # The pairs that have made a tower on node 0.
            rest = side[joined:]
            for leader in (rest[0], rest[0] - 1):
                positions = [nodes - node for node in rest] + [leader, *rest[1:]] + [0, 0] * joined
                views.append(view_of(positions, 0, 1, nodes))
    assert_header_agrees(server, tmp_path, Problem(robots, nodes, "async", method="table-free"),
                         views)


@pytest.mark.parametrize("robots, nodes, scheduler, seeds", [
    (6, 10**9 - 3, "async", 300), (12, 10**9 - 4, "async", 300), (10, 10**9 - 5, "ssync", 300),
    (998, 10**9 - 507, "async", 8)])
def test_the_c_header_agrees_on_long_walks_past_a_periodic_class(
        server, tmp_path, robots, nodes, scheduler, seeds):
    rng = random.Random(robots)
    period = nodes // (robots // 2)
    views = []
    for _ in range(seeds):
        near = rng.randrange(2, period // 2 - 2)
        side = [(i + 1) // 2 * period + (-near if i % 2 else near) for i in range(robots // 2)]
        side[rng.randrange(len(side))] += rng.choice([-1, 0, 0, 1])
        side[0] = rng.choice([side[0], rng.randrange(side[0], side[1])])
        for leader in (side[0], side[0] - 1):
            positions = [nodes - node for node in side] + [leader, *side[1:]]
            views.append(view_of(positions, 0, 1, nodes))
    answers = assert_header_agrees(
        server, tmp_path, Problem(robots, nodes, scheduler, method="table-free"), views)
    assert 0 < answers.count("stay -") < seeds


@pytest.mark.parametrize("robots, nodes, scheduler, seeds", [
    (8, 10**9 - 1, "ssync", 30), (6, 10**9 - 1, "async", 10), (101, 10**6, "async", 2),
    (1000, 10**9, "async", 1)])
def test_the_c_header_agrees_up_to_the_limits(server, tmp_path, robots, nodes, scheduler, seeds):
    rng = random.Random(robots)
    views = []
    for start in [scattered, piled, nearly_periodic, mirrored] * seeds:
        positions = start(robots, nodes, rng)
        # Few robots may move, so these are found through the server.
        told = server.stub.Explain(explain_pb2.ExplainRequest(
            problem=table_free(robots, nodes, scheduler), max_decisions=1,
            configuration=model_pb2.Configuration(positions=positions))).robots
        movers = [i for i, robot in enumerate(told) if robot.move != model_pb2.MOVE_STAY]
        views += [view_of(positions, robot, facing, nodes)
                  for robot in movers[:2] + rng.sample(range(robots), 2) for facing in (1, -1)]
    assert_header_agrees(server, tmp_path, Problem(robots, nodes, scheduler, method="table-free"),
                         views)
