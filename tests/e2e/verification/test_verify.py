import random
from xml.etree import ElementTree

import pytest

from algorithms import (EXAMPLES, PAPER, as_jsonl, exported_rows, paper_with, view_of,
                        with_one_view_changed)
from harness import problem, read_tsv, refusal
from ringsynth.v1 import verify_pb2

SCHEDULERS = ["fsync", "ssync", "async"]


def verify(server, robots, nodes, *more, **options):
    return server.json("verify", "-k", robots, "-n", nodes, *more, **options)


def request(content=None, **fields):
    file = None if content is None else {"file": {"content": content}}
    return verify_pb2.VerifyRequest(algorithm=file, **fields)


@pytest.mark.parametrize("scheduler", SCHEDULERS)
def test_the_papers_algorithm_is_optimal(server, scheduler):
    report = verify(server, 3, "4..100", "--scheduler", scheduler, PAPER)
    assert (report["verdict"], report["optimal"], report["counterexample"]) == ("holds", True, None)
    assert report["unfired_rules"] == []
    assert [ring["problem"]["nodes"] for ring in report["rings"]] == list(range(4, 101))
    for nodes, ring in enumerate(report["rings"], 4):
        # The partitions of n into at most three parts, less the periodic one.
        assert ring["starts"] == round((nodes + 3) ** 2 / 12) - (nodes % 3 == 0)
        assert (ring["verdict"], ring["optimal"]) == ("holds", True)
    solved = server.json("synth", "-k", 3, "-n", 100)
    assert report["worst_moves"] == solved["worst_cost"] == 66
    assert report["worst_start"] == solved["worst_start"]


@pytest.mark.parametrize("scheduler", SCHEDULERS)
def test_the_literal_paragraph_is_stuck_opposite_the_tower(server, scheduler):
    report = verify(server, 3, "4..100", "--scheduler", scheduler,
                    EXAMPLES / "paper-literal.rules", code=1)
    assert (report["verdict"], report["failing_starts"], report["optimal"]) == ("fails", 49, None)
    assert report["counterexample"]["nodes"] == 4
    for nodes, ring in enumerate(report["rings"], 4):
        assert ring["verdict"] == ("holds" if nodes % 2 else "fails")
        if nodes % 2 == 0:
            run = ring["counterexample"]
            assert run["ending"] == "deadlock"
            assert run["steps"][-1]["positions"] == [0, 0, nodes // 2]


@pytest.mark.parametrize("row", read_tsv("verification.tsv"), ids=lambda row: row["view"])
def test_one_view_changed(server, row):
    for scheduler in SCHEDULERS:
        report = verify(server, 3, 8, "--scheduler", scheduler, "-", code=row[scheduler] == "fails",
                        input=paper_with(f"({row['view']}) -> {row['move']}"))
        holds = report["verdict"] == "holds"
        assert str(report["worst_moves"] or "unbounded" if holds else "fails") == row[scheduler]


def test_the_other_examples_do_as_they_say(server):
    two = EXAMPLES / "two-robots.rules"
    assert verify(server, 2, "3..30", two)["optimal"]
    verify(server, 2, 9, "--scheduler", "ssync", "--start", "1,6", two, code=1)

    stale = ["verify", "-k", 3, "-n", 8, EXAMPLES / "stale-view.rules", "--scheduler"]
    assert "no: (0, 2, 3) takes 6 moves; the least is 4" in server.cli(*stale, "fsync").stdout
    assert "takes unbounded moves" in server.cli(*stale, "ssync").stdout
    assert "detour" in server.cli(*stale, "async", code=1).stdout
    run = server.json(*stale, "async", code=1)["counterexample"]
    loop = run["steps"][run["loop_start"]:]
    assert run["ending"] == "loop"
    assert {step["actions"][0]["robot"] for step in loop} == {0, 1, 2}
    assert any(step["pending"] != ["stay"] * 3 for step in loop)


def test_only_a_counterexample_is_drawn(server, tmp_path):
    picture = tmp_path / "run.svg"
    command = ["verify", "-k", 3, "-n", 8, "--scheduler", "async", "--picture", picture, "-"]
    assert "no picture" in server.cli(*command, input=paper_with()).stderr
    assert not picture.exists()
    server.cli(*command, input=paper_with("<b>: (0, 3, 2) -> forward"), code=1)
    assert "<b>" in "".join(ElementTree.parse(picture).getroot().itertext())


def test_every_synthesized_table_has_its_stated_costs(server):
    for number, row in enumerate(read_tsv("summaries.tsv")):
        flags = ["-k", row["k"], "-n", row["n"], "--scheduler", row["scheduler"],
                 "--objective", row["objective"]]
        table = server.cli("export", *flags, "--format", ["jsonl", "csv"][number % 2]).stdout
        if row["winning"] == "1" and row["k"] != "1":
            assert "gathered class" in server.cli("verify", *flags, "-", input=table, code=2).stderr
            continue
        for report in (server.json("verify", *flags, "-", input=table),
                       server.json("verify", *flags, "--synthesized")):
            assert (report["optimal"], report["first_misstated"]) == (True, None), row
            assert report["starts"] == int(row["winning"])
            assert report["worst_" + row["objective"]] == int(row["worst"])


def is_least(row, costs):
    """Whether the row's moves are an optimal FSYNC decision, by one step of the game."""
    gaps, outcomes = row["gaps"], [[]]
    for move in row["moves"]:
        steps = {"stay": [0], "forward": [1], "backward": [-1], "either": [1, -1]}[move]
        outcomes = [done + [step] for done in outcomes for step in steps]
    nodes = sum(gaps) + len(gaps)
    for steps in outcomes:
        at = sorted((sum(gaps[:i]) + i + step) % nodes for i, step in enumerate(steps))
        after = [b - a - 1 for a, b in zip(at, at[1:] + [at[0] + nodes])]
        cost = costs[min(tuple(way[i:] + way[:i])
                         for way in (after, after[::-1]) for i in range(len(gaps)))]
        if not any(steps) or cost is None or cost + sum(map(abs, steps)) > row["cost"]:
            return False
    return True


def test_a_corrupted_move_is_caught_unless_it_is_optimal_too(server):
    rows = exported_rows(server, "-k", 4, "-n", 9)
    costs = {tuple(row["gaps"]): row["cost"] for row in rows}
    chance, caught = random.Random(1), 0
    for index in 3 * [i for i, row in enumerate(rows) if row["gatherable"]]:
        changed = with_one_view_changed(rows[index], chance)
        report = verify(server, 4, 9, "-", code=None,
                        input=as_jsonl(rows[:index] + [changed] + rows[index + 1:]))
        assert bool(report["optimal"]) == is_least(changed, costs), changed
        if not report["optimal"]:
            assert report["verdict"] == "fails" or report["first_misstated"]
            caught += 1
    assert caught > len(rows)


def test_one_robot_of_a_tower_cannot_differ(server):
    rows = exported_rows(server, "-k", 3, "-n", 8)
    assert view_of(rows[1]["gaps"], 0) == view_of(rows[1]["gaps"], 1)
    rows[1]["moves"][0] = "forward"
    error = server.cli("verify", "-k", 3, "-n", 8, "-", input=as_jsonl(rows), code=2).stderr
    assert "stdin:2:" in error and "has two moves" in error


def test_a_table_larger_than_one_message(server, start_server, tmp_path):
    ring, path = ["-k", 4, "-n", 130], tmp_path / "table.jsonl"
    server.cli("export", *ring, "-o", path)
    assert path.stat().st_size > 5 << 20
    assert server.json("verify", *ring, path)["optimal"]
    small = start_server("--job-memory=8MiB")
    assert "memory limit of 8 MiB" in small.cli("verify", *ring, path, code=3).stderr


def test_sets_of_starts(server):
    def searched(*starts, code):
        report = verify(server, 3, 9, PAPER, *[f"--start={start}" for start in starts], code=code)
        return report["starts"], report["failing_starts"]

    assert searched(code=0) == searched("Gatherable", code=0) == (11, 0)
    assert searched("all", code=1) == (12, 1)
    assert searched("tower-free", code=1) == (7, 1)
    assert searched("gatherable-tower-free", code=0) == (6, 0)
    assert searched("0,1,5", "(5, 1, 0)", "2,2,2", code=1) == (2, 1)
    report = verify(server, 3, 9, PAPER, "--start=-1,1,6")
    assert [rule["label"] for rule in report["unfired_rules"]] == [
        "twins", "break_tie", "near_end", "far_end"]


def test_a_strategy_under_another_scheduler(server):
    own = verify(server, 3, 10, "--scheduler", "async", "--synthesized-for", "ssync")
    assert own["strategy_id"].startswith("k3-n10-ssync") and own["optimal"]
    verify(server, 2, 9, "--scheduler", "ssync", "--synthesized-for", "fsync", "--start", "1,6",
           code=1)
    assert "pinned" in server.cli("verify", "-k", 3, "-n", 10, "--synthesized", "--strategy-id",
                                  "other", code=3).stderr


def test_limits_leave_it_undecided(server, start_server):
    report = verify(server, 3, "5..99", PAPER, "--max-states", 50, code=3)
    assert [ring["verdict"] for ring in report["rings"]] == ["holds"] * 17 + ["undecided"]
    assert report["verdict"] == "undecided"
    assert report["optimal"] is None and report["worst_moves"] is None
    assert "limit of 50 states" in report["undecided_reason"]
    # A ring that fails settles the range, however the rest would end.
    literal = verify(server, 3, "5..99", EXAMPLES / "paper-literal.rules", "--max-states", 50,
                     code=1)
    assert literal["undecided_reason"] and literal["counterexample"]["nodes"] == 6

    far = [3, 10**9, PAPER, "--start", "-1,400000000,599999998"]
    small = start_server("--job-memory=4MiB")
    assert "memory limit of 4 MiB" in verify(small, *far, code=3)["undecided_reason"]
    assert "deadline" in verify(server, *far, "--timeout", "0.3", code=3)["undecided_reason"]
    assert "at least" in verify(server, 3, 10**9, PAPER, code=3)["undecided_reason"]


def test_a_run_too_long_to_send_is_cut(server):
    report = verify(server, 2, 200001, "-", "--start", "99999,100000", code=1,
                    input="robots 2\n(a, b) if 2 < a < b -> forward")
    assert report["counterexample"]["ending"] == "truncated"


@pytest.mark.parametrize("arguments, text, message", [
    ([3, 8], "robots 3\n(a, b) if a ≤ d → stay",
     'stdin:2:15: no gap of the pattern is named "d"\n  (a, b) if a ≤ d → stay\n' + " " * 16 + "^"),
    ([3, 8], "robots 3\nany: (_, _, _) -> forward", 'the rule "any" matches the view'),
    ([4, 8], "robots 3", "is for 3 robots"),
    ([5, 4, "--start", "tower-free"], "robots 5", "set of starts is empty"),
    ([3, "8..9"], "gaps,moves\n0 1 4,stay stay stay", "a table is for one ring"),
    ([3, "9..8"], "", "from 9 to"),
    ([3, "8..9", "--start", "0,1,4"], "robots 3", "on n = 9 nodes"),
    ([3, 8, "--start", "all", "--start", "0,1,4"], "", "does not go with another"),
    ([3, 8, "--synthesized"], "", "does not go with a FILE"),
])
def test_bad_input(server, arguments, text, message):
    robots, nodes, *more = arguments
    result = server.cli("verify", "-k", robots, "-n", nodes, *more, "-", input=text, code=2)
    assert message in result.stderr and result.stdout == ""


def test_the_stream_of_requests(server):
    text, ring = PAPER.read_bytes(), problem(3, 8)
    first = request(text[:300], problem=ring)
    *_, last = server.stub.Verify(iter([first, request(text[300:])]))
    assert last.summary.verdict == verify_pb2.VERDICT_HOLDS and last.summary.worst_moves == 5
    for requests, message in [
        ([], "before its first request"),
        ([request(problem=ring)], "one of file and synthesized"),
        ([first, first], "may only go on with"),
        ([request(text, problem=ring, starts={"kind": 99})], "starts.kind is 99"),
        ([request(text, problem=ring, last_nodes=7)], "last_nodes is 7"),
        ([request(text, problem=ring, last_nodes=20000)], "the limit is 10,000"),
        ([request(text, problem=problem(65, 8))], "limit for verification is 64"),
        ([first] + [request(bytes(2 << 20))] * 64, "limit of 128 MiB"),
    ]:
        assert message in refusal(server.stub.Verify, iter(requests))[1]
