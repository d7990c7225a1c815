"""Synthesis for ASYNC, through the CLI and the clients."""

import json
import re
import sys

import pytest

from harness import ROOT, eventually, problem, read_tsv, run
from ringsynth import Client, Problem, RingSynthError
from ringsynth.v1 import model_pb2, strategy_pb2

REPLAY = ROOT / "client/evidence/replay.py"
UNSATISFIABLE = 20
EXPECTED = read_tsv("async.tsv")


def ring(robots, nodes, *starts):
    words = ["-k", robots, "-n", nodes, "--scheduler", "async"]
    return words + [f"--start={start}" for start in starts]


def typed(gaps):
    return ",".join(map(str, gaps))


def rows_of(server, *words):
    return [json.loads(line) for line in server.cli("export", *words).stdout.splitlines()]


def evidence(server, *words):
    return server.cli("export", "--format", "dimacs", *words).stdout


def replay(text, code=0):
    return run(sys.executable, REPLAY, "-", input=text, code=code)


def confirmed_starts(server, *words):
    """The starts that the replay and a second solver prove impossible."""
    text = evidence(server, *words)
    run("picosat", input=text, code=UNSATISFIABLE)
    # Without its starts the formula must have a model, or it would prove anything.
    run("picosat", "-f", input=re.sub(r"c start\n\d+ 0\n", "", text), code=10)
    return [json.loads(f"[{gaps}]") for gaps in re.findall(r"  \((.*)\)", replay(text).stdout)]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: "-".join(row.values()))
def test_expected_verdicts_with_their_evidence(server, row):
    words = ring(row["k"], row["n"], row["starts"].replace("all", "gatherable"))
    possible = row["gatherable"] == "yes"
    summary = server.json("synth", *words, code=0 if possible else 1)
    coverage = summary["coverage"]
    assert (coverage["impossible"], coverage["undecided_reason"]) == (not possible, "")
    if possible:
        report = server.json("verify", "--synthesized", *words)
        assert (report["starts"], report["worst_moves"], report["optimal"]) == (
            coverage["starts"], summary["worst_cost"], coverage["optimal"])
        assert report["strategy_id"] == summary["strategy_id"]
    else:
        assert confirmed_starts(server, *words)
        blame = [start["gaps"] for start in coverage["blame"]]
        assert confirmed_starts(server, *ring(row["k"], row["n"], *map(typed, blame))) == blame


@pytest.mark.parametrize("robots, nodes, left_out", [(4, 7, 1), (4, 9, 4), (6, 5, 1)])
def test_each_start_left_out_is_confirmed_impossible(server, robots, nodes, left_out):
    summary = server.json("synth", *ring(robots, nodes))
    coverage = summary["coverage"]
    ssync = server.json("synth", "-k", robots, "-n", nodes, "--scheduler", "ssync")
    assert coverage["starts"] == ssync["winning_classes"]
    assert summary["winning_classes"] == coverage["starts"] - left_out and coverage["largest"]
    assert len(coverage["left_out"]) == left_out
    for start in coverage["left_out"]:
        assert start["outlook"] == "impossible"
        gaps = start["gaps"]
        assert confirmed_starts(server, *ring(robots, nodes, typed(gaps))) == [gaps]
    assert server.json("verify", "--synthesized", *ring(robots, nodes))["starts"] == (
        summary["winning_classes"])


def test_a_start_that_ssync_loses_has_evidence_too(server):
    summary = server.json("synth", *ring(4, 8, "tower-free"), code=1)
    [blamed] = summary["coverage"]["blame"]
    assert confirmed_starts(server, *ring(4, 8, typed(blamed["gaps"]))) == [blamed["gaps"]]
    assert summary["strategy_id"] == "" and summary["worst_cost"] is None
    assert "no algorithm gathers" in server.cli(
        "move", *ring(4, 8, "tower-free"), "--view", "0,0,1,3", code=3).stderr
    assert "no impossibility" in server.cli(
        "export", "--format", "dimacs", *ring(4, 8, "gatherable-tower-free"), code=3).stderr


@pytest.mark.parametrize("pattern, replacement, complaint", [
    (r"(c cycle (?:\ds )*)\ds", r"\1", "starves a robot"),
    (r"(c cycle .*) \dm\n", r"\1\n", "does not close"),
    (r"(c cycle .*m\n.*) -\d+ 0\n", r"\1 0\n", "clause"),
    (r"(c step \d\+\n\S+ \S+) \S+ 0", r"\1 0", "not the one that follows"),
    (r"c step (\d)m", r"c step \1+", "does not suit"),
    (r"c step \dm\n(\S+) \S+ 0", r"c loss\n\1 0", "not among the lost"),
    (r"c exclusion\n(\S+) \S+", r"c exclusion\n\1", "two moves of one view"),
    (r"c lost", "c lost 0 0 0 1\nc lost", "can leave the lost classes"),
    (r"c lost", "c lost 0 0 0 0\nc lost", "gathered class is not lost"),
    (r"\Z", "-1 0\n", "more clauses"),
    (r"c start\n\d+ 0\n", "", "missing"),
])
def test_the_replay_rejects_a_forged_reason(server, pattern, replacement, complaint):
    forged, changes = re.subn(pattern, replacement, evidence(server, *ring(4, 7, "0,0,0,3")), 1)
    assert changes == 1
    assert complaint in replay(forged, code=1).stderr


def test_the_exported_table_is_the_algorithm_that_robots_get(server, tmp_path):
    words = ring(4, 11, "0,0,0,7", "1,1,1,4")
    rows = rows_of(server, *words)
    for form in ["jsonl", "csv"]:
        server.cli("export", *words, "--format", form, "-o", tmp_path / form)
        report = server.json("verify", *words, tmp_path / form)
        assert (report["verdict"], report["first_misstated"]) == ("holds", None)
    assert all(row["cost"] >= row["ssync_cost"] for row in rows if row["gatherable"])
    assert {row["outlook"] for row in rows} == {"gathers", "impossible", "not-asked"}

    views = [row["gaps"][i:] + row["gaps"][:i] for row in rows for i in range(4)]
    with Client(server.address) as client:
        answers = client.next_moves(Problem(4, 11, "async", starts=((4, 1, 1, 1), (0, 0, 7, 0))),
                                    views)
    assert [answer.move.value for answer in answers] == [m for row in rows for m in row["moves"]]
    assert [answer.cost for answer in answers[::4]] == [row["cost"] for row in rows]


@pytest.mark.parametrize("ending", ["-tower-free-t" + "0" * 16, "-t", "-t" + "0" * 15,
                                    "-t" + "0" * 17, "-t" + "g" * 16, "-s1"])
def test_a_pin_that_cannot_fit_is_refused_without_a_solve(start_server, ending):
    server = start_server()
    for command in [["synth"], ["export"], ["move", "--view=0,1,1,1"],
                    ["explain", "--config=0,1,1,1"], ["simulate", "--config=0,1,1,1"],
                    ["verify", "--synthesized"], ["export", "--format=promela", "--synthesized"]]:
        result = server.cli(*command, *ring(4, 7), "--strategy-id=k4-n7-async-moves" + ending,
                            code=3)
        assert "which is no strategy for" in result.stderr
    assert server.arenas() == {}


def test_each_set_of_starts_has_its_own_id_and_pin(server):
    with Client(server.address) as client:
        problems = [Problem(4, 7, "async", starts=starts)
                    for starts in [(), ((0, 1, 1, 1),), ((-1, 0, 1, 3),)]]
        ids = [client.next_move(each, [0, 1, 1, 1]).strategy_id for each in problems * 2]
        assert ids[:3] == ids[3:] and len(set(ids)) == 3
        for pin, complaint in [(ids[0], "the starts"),
                               (ids[1][:-16] + "0" * 16, "this server has")]:
            with pytest.raises(RingSynthError, match="FAILED_PRECONDITION.*" + complaint):
                client.next_move(problems[1], [0, 1, 1, 1], strategy_id=pin)
        assert client.synthesize(Problem(4, 7, "async", starts="gatherable")).blame == (
            (0, 0, 0, 3),)
    request = strategy_pb2.NextMoveRequest(problem=problem(4, 7, "async"), strategy_id=ids[0],
                                           view=model_pb2.View(gaps=[0, 1, 1, 1]))
    assert [each.cost for each in server.stub.StreamNextMove(iter([request] * 2))] == [8, 8]
    for command in [["synth"], ["export"], ["explain", "--config=0,1,1,1"],
                    ["simulate", "--config=0,1,1,1"], ["verify", "--synthesized"]]:
        server.cli(*command, *ring(4, 7, "1,1,1,0"), "--strategy-id", ids[1])
        server.cli(*command, *ring(4, 7, "1,1,1,0"), "--strategy-id", ids[1] + "0", code=3)


def test_explain_and_simulate(server):
    def ask(command, gaps, *more):
        return server.json(command, *ring(4, 9), "--config=" + gaps, *more)

    stale = ask("explain", "0,0,0,5")
    assert (stale["outlook"], stale["ssync_cost"], stale["refutations"]) == ("impossible", 14, [])
    lost = ask("explain", "-1,0,-1,7")
    assert lost["ssync_cost"] is None and lost["refutations"] and lost["decisions_complete"]
    won = ask("explain", "1,1,1,2")
    assert won["cost"] == won["ssync_cost"] and len(won["optimal_decisions"]) == 1
    assert ask("simulate", "0,0,0,5")["run"]["ending"] != "gathered"

    summary = server.json("synth", *ring(4, 13))
    for adversary in [[], ["--seed", 1], ["--seed", 2]]:
        answer = server.json("simulate", *ring(4, 13), "--config=" + typed(summary["worst_start"]),
                             *adversary)
        played = answer["run"]
        positions, pending = played["start"], ["stay"] * 4
        for step in played["steps"]:
            [action] = step["actions"]
            robot, looks = action["robot"], action["phase"] == "look"
            assert pending[robot] == ("stay" if looks else action["move"])
            pending[robot] = action["move"] if looks else "stay"
            if not looks:
                positions[robot] = (positions[robot] + (1, -1)[action["move"] == "backward"]) % 13
            assert (step["positions"], step["pending"]) == (positions, pending)
        assert played["ending"] == "gathered" and len(set(positions)) == 1
        assert len(played["steps"]) == 2 * answer["run_cost"] <= 2 * summary["worst_cost"]
        assert adversary or answer["run_cost"] == summary["worst_cost"]


def test_replicas_the_store_and_preload_agree(server, start_server, tmp_path):
    words = ring(4, 11, "0,0,0,7", "-1,1,2,5")
    expected = server.json("synth", *words)["strategy_id"]
    first = start_server("--cache-dir", tmp_path, "--threads=1", "--synthesis-memory=64MiB",
                         "--preload=k4-n11-async-moves-0:0:0:7/-1:1:2:5",
                         "--preload=k3-n7-async-moves-tower-free")
    assert first.arenas()[4, 11]["strategy_id"] == expected
    assert "pinned, from tower-free" in first.cli("arenas").stdout
    first.cli("synth", *ring(4, 7, "0,0,0,3"), code=1)
    first.stop()

    second = start_server("--cache-dir", tmp_path, "--synthesis-work=1")
    assert second.arenas()[4, 11]["state"] == "stored"
    again = second.json("synth", *words)
    assert (again["strategy_id"], again["cached"]) == (expected, True)
    assert second.json("synth", *ring(4, 7, "0,0,0,3"), code=1)["cached"]
    assert not second.json("arenas", "--evict", *ring(4, 11))["evicted"]
    assert second.json("arenas", "--evict", *words)["evicted"]
    assert "--synthesis-work" in second.cli("synth", *words, code=3).stderr


def test_a_limit_gives_a_partial_answer_that_is_not_stored(start_server, tmp_path):
    server = start_server("--cache-dir", tmp_path / "cache", "--synthesis-work=50000")
    coverage = server.json("synth", *ring(4, 9), code=3)["coverage"]
    assert "--synthesis-work" in coverage["undecided_reason"] and not coverage["largest"]
    assert {start["outlook"] for start in coverage["left_out"]} == {"undecided"}
    assert server.json("verify", "--synthesized", *ring(4, 9), code=3)["starts"] == (
        coverage["served_starts"])
    assert server.arenas()[4, 9]["partial"] and not list(tmp_path.glob("cache/*.arena"))


def test_a_minimized_strategy_is_verified_and_stored_with_its_bound(start_server, tmp_path):
    words = [*ring(4, 13), "--minimize"]
    first = start_server("--cache-dir", tmp_path / "cache")
    summary = first.json("synth", *words)
    assert summary["worst_cost"] == summary["coverage"]["worst_cost_at_least"] == 22
    assert first.json("synth", *ring(4, 13))["worst_cost"] > 22
    assert first.json("verify", "--synthesized", *words)["worst_moves"] == 22
    first.stop()

    second = start_server("--cache-dir", tmp_path / "cache", "--synthesis-work=1")
    again = second.json("synth", *words, "--strategy-id", summary["strategy_id"])
    assert again == summary | {"cached": True}
    assert "optimal: no algorithm stays below 22 moves" in second.cli("synth", *words).stdout


def test_progress_and_cancellation(start_server):
    server = start_server()
    call = server.stub.Synthesize(strategy_pb2.SynthesizeRequest(problem=problem(4, 61, "async")))
    progress = next(event.progress for event in call if event.progress.done > 0)
    assert progress.phase == "algorithm" and progress.done < progress.total
    call.cancel()
    eventually(lambda: "gave up k4-n61-async" in server.log())
    assert server.arenas() == {}


@pytest.mark.parametrize("command, code, complaint", [
    ("synth -k17 -n3 --scheduler async --method search", 3, "16 robots"),
    ("synth -k6 -n1000 --scheduler async --method search", 3, "--synthesis-memory"),
    ("synth -k5 -n4 --scheduler async --start tower-free", 2, "empty"),
    ("synth -k4 -n9 --scheduler async --start 1,2", 2, "starts.list[0]"),
    ("export -k4 -n9 --format dimacs", 2, "async"),
])
def test_refusals(server, command, code, complaint):
    assert complaint in server.cli(*command.split(), code=code).stderr
