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
    asked = {"problem": Problem(nodes=13), "algorithm": {"file": example(file.stem)}}
    start = server.stub.Play(PlayRequest(problem=asked["problem"], file=example(file.stem))).run
    listed = {"list": [{"positions": start.start, "lights": start.start_lights}]}
    *_, last = server.stub.Verify(iter([VerifyRequest(**asked, starts=listed, only_claimed=True)]))
    assert last.summary.starts == 1 and len(set(start.start)) > 1


def test_a_large_fleet_is_played_without_a_forecast(server):
    asked = problem(32, 10_000, "async")
    played = server.stub.Play(PlayRequest(
        problem=asked, adversary="ADVERSARY_RANDOM", more_steps=2 ** 31 - 1))
    assert len(played.run.steps) == played.most_steps == 187
    assert {scene.verdict for scene in played.scenes} == {VERDICT_UNDECIDED}
    assert "states" in played.undecided_reason and not played.outcome
    code, message = refusal(server.stub.Play, PlayRequest(
        problem=asked, steps=[*played.run.steps, played.run.steps[0]]))
    assert code == "INVALID_ARGUMENT" and "up to 187 steps" in message


@pytest.mark.parametrize("fields, cause", [
    ({"problem": problem(33, 100)}, "up to 32 robots"),
    ({"problem": problem(3, 10_001)}, "10,000 nodes"),
    ({"more_steps": -1}, "more_steps is -1"),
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


def test_outside_the_papers_model_only_starts_have_a_verdict(server):
    graph = server.stub.GraphClasses(GraphClassesRequest(
        problem=Problem(nodes=6), file=example("explore-lights"))).classes
    assert [(each.name.lights, each.verdict) for each in graph if each.verdict] == [
        ("aab", VERDICT_HOLDS)]
    assert len(graph) == 5
