"""Explain and Simulate, through the CLI and the API."""

import random

import pytest

from harness import problem, read_tsv, refusal
from ringsynth.v1 import explain_pb2, model_pb2, run_pb2

BILLION = 10**9
MESSAGE_LIMIT = 4 << 20


def explain_request(game, positions, **fields):
    return explain_pb2.ExplainRequest(
        problem=game, configuration=model_pb2.Configuration(positions=positions), **fields)


def simulate_request(game, positions, **fields):
    return explain_pb2.SimulateRequest(
        problem=game, start=model_pb2.Configuration(positions=positions), **fields)


@pytest.fixture
def querier(start_server, tmp_path):
    """A cold server, and the options of a call that may start no solve."""
    token = "a-token-for-queries-only"
    (tmp_path / "tokens").write_text(f"query {token}\n")
    (tmp_path / "tokens").chmod(0o600)
    server = start_server("--tokens", tmp_path / "tokens")
    return server.stub, {"metadata": [("authorization", f"Bearer {token}")]}


def test_robots_keep_the_order_that_they_were_given_in(server):
    answer = server.json("explain", "-k", 3, "-n", 10, "--positions", "5,0,2")
    unset = {"observation": "", "light": "", "new_light": "", "reached": None, "rule": "",
             "ways": []}
    assert answer["robots"] == [
        {"node": 5, "view": [4, 1, 2], "disoriented": False, "move": "backward", **unset},
        {"node": 0, "view": [1, 2, 4], "disoriented": False, "move": "forward", **unset},
        {"node": 2, "view": [2, 4, 1], "disoriented": False, "move": "stay", **unset}]
    assert [decision["moves"] for decision in answer["optimal_decisions"]] == [
        ["backward", "forward", "stay"], ["stay", "forward", "stay"], ["backward", "stay", "stay"]]
    assert answer["weber_nodes"] == [{"first": 2, "last": 2}]
    assert (answer["cost"], answer["weber_bound"], answer["mirror_sum"]) == (5, 5, None)
    assert answer["decisions_complete"] and answer["views_complete"]


def test_a_robot_gets_the_same_move_for_the_view_that_is_explained(server):
    game = ["-k", 4, "-n", 10]
    answer = server.json("explain", *game, "--config", "1,-1,7,-1")
    assert [robot["node"] for robot in answer["robots"]] == [0, 2, 2, 0]
    for robot in answer["robots"]:
        view = ",".join(map(str, robot["view"]))
        assert server.json("move", *game, "--view", view)["move"] == robot["move"]


@pytest.mark.parametrize("scheduler", ["fsync", "ssync"])
def test_costs_and_worst_runs_are_the_expected_ones(server, scheduler):
    for row in read_tsv(f"k4-n9-{scheduler}.tsv"):
        name, _, cost = row.values()
        start = model_pb2.Configuration(gaps=map(int, name.strip("()").split(",")))
        game = problem(4, 9, scheduler)
        told = server.stub.Explain(explain_pb2.ExplainRequest(problem=game, configuration=start))
        played = server.stub.Simulate(explain_pb2.SimulateRequest(problem=game, start=start))
        assert told.gatherable == played.gatherable == (cost != "-") == (not told.refutations)
        assert told.cost == played.run_cost == (0 if cost == "-" else int(cost))


def test_the_text_gives_the_adversarys_answers(server):
    text = server.cli("explain", "-k", 3, "-n", 9, "--config", "2,2,2").stdout
    assert "No algorithm gathers from here." in text
    assert "r0 r1 r2 either: r0 r1 r2 forward -> (2, 2, 2), periodic, lost" in text


def test_the_text_says_when_the_list_is_cut(server):
    command = ["explain", "-k", 3, "-n", 10, "--config", "1,2,4", "--max-decisions"]
    assert "At least 2 optimal decisions" in server.cli(*command, 2).stdout
    assert "\n3 optimal decisions" in server.cli(*command, 3).stdout


def mersenne_twister(seed):
    """std::mt19937_64, from the parameters in the C++ standard."""
    mask, state = 2**64 - 1, [seed]
    for i in range(1, 312):
        state.append((6364136223846793005 * (state[-1] ^ state[-1] >> 62) + i) & mask)
    while True:
        joined = state[0] & ~0x7FFFFFFF | state[1] & 0x7FFFFFFF
        word = state[156] ^ joined >> 1 ^ (0xB5026F5AA96619E9 if joined & 1 else 0)
        state = state[1:] + [word]
        word ^= word >> 29 & 0x5555555555555555
        word ^= word << 17 & 0x71D67FFFEDA60000
        word ^= word << 37 & 0xFFF7EEE000000000
        yield word ^ word >> 43


@pytest.mark.parametrize("seed", [0, 7, 2**64 - 1])
def test_a_seed_tosses_the_documented_coins(server, seed):
    run = server.json("simulate", "-k", 3, "-n", 1000, "--positions", "0,100,300",
                      "--scheduler", "ssync", "--seed", seed, "--max-steps", 60)["run"]
    words, expected = mersenne_twister(seed), []
    while len(expected) < 60:
        if acting := [robot for robot in (0, 2) if next(words) >> 63]:
            expected.append(acting)
    assert [[action["robot"] for action in step["actions"]] for step in run["steps"]] == expected
    assert run["ending"] == "truncated"


@pytest.mark.parametrize("rules", [("fsync", "moves"), ("ssync", "moves"), ("fsync", "rounds")])
def test_the_largest_ring_needs_no_table(querier, rules):
    stub, options = querier
    game = problem(1000, BILLION, *rules)
    positions = random.Random(1).sample(range(BILLION), 1000)

    told = stub.Explain(explain_request(game, positions, max_decisions=10_000), **options)
    assert told.cost == told.lower_bound
    assert told.weber_bound == sum(
        min((node - told.weber_nodes[0].first) % BILLION,
            (told.weber_nodes[0].first - node) % BILLION) for node in positions)
    assert len({tuple(each.moves) for each in told.optimal_decisions}) == 200
    assert [len(robot.view) for robot in told.robots] == [1000] * 250 + [0] * 750
    assert not told.decisions_complete and not told.views_complete

    played = stub.Simulate(simulate_request(game, positions), **options)
    assert len(played.run.steps) == 200 and played.run.ending == run_pb2.Run.ENDING_TRUNCATED
    assert played.run_cost + played.remaining_cost == told.cost


def test_a_large_lost_class_is_refuted(querier):
    stub, options = querier
    half = random.Random(2).sample(range(BILLION // 2), 500)
    positions = half + [node + BILLION // 2 for node in half]
    told = stub.Explain(
        explain_request(problem(1000, BILLION, "ssync"), positions, max_decisions=10_000),
        **options)
    assert not told.gatherable and not told.decisions_complete
    assert [each.symmetry for each in told.refutations] == [model_pb2.SYMMETRY_PERIODIC] * 200


def test_the_longest_run_fits_a_message(server):
    request = simulate_request(problem(2, BILLION), [400_000_000, 800_000_000], max_steps=100_000)
    played = server.stub.Simulate(request)
    assert len(played.run.steps) == 100_000 and played.ByteSize() < MESSAGE_LIMIT


@pytest.mark.parametrize("words, cause", [
    ("explain", "exactly one of --config, --positions"),
    ("explain --config 1,2,5", "must sum to 7"),
    ("explain --positions 0,2,10", "nodes go from 0 to 9"),
    ("explain --config 1,2,4 --max-decisions 0", "from 1 to 10000"),
    ("simulate --config 1,2,4 --adversary kind", "worst, random"),
    ("simulate --config 1,2,4 --adversary worst --seed 1", "does not go with"),
    ("simulate --config 1,2,4 --seed -1", "not a whole number"),
])
def test_bad_arguments_name_their_cause(server, words, cause):
    assert cause in server.cli(*words.split(), "-k", 3, "-n", 10, code=2).stderr


def test_bad_requests_name_their_field(server):
    game, start = problem(3, 10), [0, 2, 5]
    for call, request, field in [
            (server.stub.Explain, explain_request, {"max_decisions": -1}),
            (server.stub.Simulate, simulate_request, {"max_steps": 100_001}),
            (server.stub.Simulate, simulate_request, {"adversary": 9}),
            (server.stub.Simulate, simulate_request, {"seed": 3})]:
        code, message = refusal(call, request(game, start, **field))
        assert code == "INVALID_ARGUMENT" and message.startswith(*field)
        assert refusal(call, request(game, start, strategy_id="x"))[0] == "FAILED_PRECONDITION"
