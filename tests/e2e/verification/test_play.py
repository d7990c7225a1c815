"""Play and GraphClasses, as a program calls them."""

import pytest

from harness import ROOT, problem, refusal
from ringsynth.v1.explain_pb2 import SimulateRequest
from ringsynth.v1.model_pb2 import Problem
from ringsynth.v1.play_pb2 import GraphClassesRequest, PlayRequest
from ringsynth.v1.run_pb2 import Run
from ringsynth.v1.verify_pb2 import VERDICT_FAILS, VERDICT_HOLDS, VERDICT_UNDECIDED, VerifyRequest

EXAMPLES = ROOT / "client/examples/rules"


def example(name):
    return {"name": name, "content": (EXAMPLES / f"{name}.rules").read_bytes()}


@pytest.mark.parametrize("scheduler", ["fsync", "ssync", "async"])
def test_a_simulation_replays_at_its_cost(server, scheduler):
    asked = {"problem": problem(5, 11, scheduler), "start": {"gaps": [0, 2, 1, 1, 2]}}
    simulated = server.stub.Simulate(SimulateRequest(**asked))
    played = server.stub.Play(PlayRequest(**asked, steps=simulated.run.steps))
    assert [s.positions for s in played.run.steps] == [s.positions for s in simulated.run.steps]
    assert played.strategy_id == simulated.strategy_id
    assert played.run.ending == Run.ENDING_GATHERED
    assert {scene.moves + scene.remaining_moves for scene in played.scenes} == {simulated.cost}


@pytest.mark.parametrize("name, nodes, scheduler", [
    ("stale-view", 8, "async"), ("paper-literal", 6, "fsync"), ("patrol-pair", 7, "ssync"),
    ("explore-lights", 7, "ssync"), ("spread-out", 9, "fsync"), ("two-robots", 7, "ssync")])
def test_a_counterexample_replays_to_its_ending(server, name, nodes, scheduler):
    asked = Problem(nodes=nodes, scheduler="SCHEDULER_" + scheduler.upper())
    *_, last = server.stub.Verify(iter([VerifyRequest(
        problem=asked, algorithm={"file": example(name)},
        starts={"kind": "KIND_TOWER_FREE"} if name == "two-robots" else None)]))
    run = last.summary.counterexample
    played = server.stub.Play(PlayRequest(
        problem=asked, file=example(name), steps=run.steps,
        start={"positions": run.start, "lights": run.start_lights}))
    assert played.run.steps == run.steps
    assert (played.run.ending, played.run.violation.kind) == (run.ending, run.violation.kind)
    assert {scene.verdict for scene in played.scenes} == {VERDICT_FAILS}


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.rules")), ids=lambda file: file.stem)
def test_the_start_that_the_server_picks_is_one_that_the_file_claims(server, file):
    kind = file.stem.split("-")[0]
    graph = {"line": "line:7", "grid": "grid:4x5", "torus": "torus:4x5"}.get(kind)
    asked = {"problem": Problem(graphs=[graph]) if graph else Problem(nodes=13),
             "algorithm": {"file": example(file.stem)}}
    start = server.stub.Play(PlayRequest(problem=asked["problem"], file=example(file.stem))).run
    listed = {"list": [{"positions": start.start, "lights": start.start_lights}]}
    *_, last = server.stub.Verify(iter([VerifyRequest(**asked, starts=listed, only_claimed=True)]))
    assert last.summary.starts == 1 and len(set(start.start)) > 1


def test_a_large_fleet_has_its_verdicts_from_the_proof(server):
    asked = problem(32, 10_000, "async")
    played = server.stub.Play(PlayRequest(
        problem=asked, adversary="ADVERSARY_RANDOM", more_steps=2 ** 31 - 1))
    assert len(played.run.steps) == played.most_steps == 187
    assert {scene.verdict for scene in played.scenes} == {VERDICT_HOLDS}
    assert f"within {played.scenes[0].remaining_moves:,} moves" in played.guarantee
    assert not played.undecided_reason and not played.outcome
    code, message = refusal(server.stub.Play, PlayRequest(
        problem=asked, steps=[*played.run.steps, played.run.steps[0]]))
    assert code == "INVALID_ARGUMENT" and "up to 187 steps" in message


def test_rules_with_too_many_runs_are_played_without_a_forecast(server):
    rules = b"robots 8\nscheduler async\n(a, _, _, _, _, _, _, b) if 0 < a < b -> forward"
    played = server.stub.Play(PlayRequest(
        problem=Problem(nodes=1000), file={"name": "many", "content": rules},
        adversary="ADVERSARY_RANDOM", more_steps=5))
    assert [scene.verdict for scene in played.scenes] == [VERDICT_UNDECIDED] * 6
    assert "300,000 states" in played.undecided_reason and not played.guarantee


@pytest.mark.parametrize("scheduler", ["fsync", "ssync", "async"])
def test_a_window_lets_a_long_run_go_to_its_end(server, scheduler):
    asked = {"problem": problem(10, 1000, scheduler)}
    played = server.stub.Play(PlayRequest(
        **asked, more_steps=2 ** 31 - 1, window={"first": 7, "stride": 50, "count": 3}))
    simulated = server.stub.Simulate(SimulateRequest(
        **asked, start={"positions": played.run.start}, max_steps=1))
    assert (played.run.ending, played.most_steps) == (Run.ENDING_GATHERED, 20_000)
    assert [scene.number for scene in played.scenes] == [0, 7, 57, 107, len(played.run.steps)]
    assert {scene.moves + scene.remaining_moves for scene in played.scenes} == {simulated.cost}
    whole = server.stub.Play(PlayRequest(**asked, steps=played.run.steps[:107]))
    assert played.scenes[1:4] == whole.scenes[7::50]


@pytest.mark.parametrize("fields, cause", [
    ({"problem": problem(33, 100)}, "up to 32 robots"),
    ({"problem": problem(3, 10_001)}, "10,000 nodes"),
    ({"more_steps": -1}, "more_steps is -1"),
    ({"window": {"first": -1}}, "window.first is -1"),
    ({"window": {"stride": -1}}, "window.stride is -1"),
    ({"window": {"count": -1}}, "window.count is -1"),
    ({"seed": 4}, "only the random adversary"),
    ({"start": {"positions": [0, 1]}}, "start: "),
    ({"steps": [{"actions": [{"robot": 0, "move": "MOVE_FORWARD"}]}, {}]}, "steps[1]: no robot"),
    ({"file": example("paper"), "strategy_id": "x"}, "does not go with a file"),
])
def test_bad_input_is_named(server, fields, cause):
    code, message = refusal(server.stub.Play,
                            PlayRequest(**{"problem": problem(3, 9, "ssync")} | fields))
    assert code == "INVALID_ARGUMENT" and cause in message


def test_each_arrow_of_an_optimal_strategy_lowers_the_cost(server):
    graph = server.stub.GraphClasses(GraphClassesRequest(problem=problem(5, 10, "ssync"))).classes
    assert len(graph) == server.json("synth", "-k5", "-n10", "--scheduler=ssync")["classes"]
    for each in graph:
        assert bool(each.successors) == (each.verdict == VERDICT_HOLDS and each.worst_moves > 0)
        assert all(graph[i].worst_moves < each.worst_moves for i in each.successors)


def test_a_graph_has_up_to_twenty_thousand_classes(server):
    def graph(nodes, **fields):
        return server.stub.GraphClasses(GraphClassesRequest(problem=problem(3, nodes), **fields))

    # The classes of three robots are the partitions of n into at most three parts.
    assert len(graph(480).classes) == round(483 ** 2 / 12)
    for nodes, most, limit in ((490, 0, "20,000"), (490, 10 ** 6, "20,000"), (30, 50, "50")):
        code, message = refusal(graph, nodes, most_classes=most)
        assert code == "RESOURCE_EXHAUSTED" and f"limit of {limit} classes" in message
    assert refusal(graph, 9, most_classes=-1)[0] == "INVALID_ARGUMENT"


def test_outside_the_papers_model_only_starts_have_a_verdict(server):
    graph = server.stub.GraphClasses(GraphClassesRequest(
        problem=Problem(nodes=6), file=example("explore-lights"))).classes
    assert [(each.name.lights, each.verdict) for each in graph if each.verdict] == [
        ("aab", VERDICT_HOLDS)]
    assert len(graph) == 5


def test_one_algorithm_plays_on_any_of_its_graphs(server):
    start = {"nodes": ["0", "1"], "lights": "ab"}
    asked = Problem(robots=2, graphs=["line:4..6"], task="TASK_PERPETUAL", visibility=1, colours=2,
                    starts={"list": [start]})
    played = server.stub.Play(PlayRequest(problem=asked, start={**start, "graph": "line:6"}))
    assert (played.run.graph, played.scenes[0].verdict) == ("line:6", VERDICT_HOLDS)
