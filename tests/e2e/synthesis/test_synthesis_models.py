"""Synthesis outside the paper's model, through the CLI.

A few rows of models.tsv run by default, and all with RINGSYNTH_ALL_MODELS=1.
"""

import json
import os
import subprocess
import sys

import pytest

import spin
from harness import ROOT, read_tsv, run

ALL_ROWS = bool(os.environ.get("RINGSYNTH_ALL_MODELS"))
SPIN_SECONDS = 60
UNSATISFIABLE = 20

LIGHTS = "--task explore --visibility 1 --colours 2".split()
PATROL = "-k 2 --task perpetual --visibility 1 --colours 2".split()
RANGE = [*PATROL, "-n", "5..9", "--one-algorithm"]
# Each start can be served alone, and no algorithm serves them all.
CONFLICT = "-k 4 -n 9 --task explore --multiplicity weak --scheduler async".split()
# Some tower-free starts are impossible.
PARTLY = "-k 2 -n 8 --multiplicity none --crashes 1".split()


def words_of(row):
    return ["-k", row["k"], "-n", row["n"], "--start", row["start"], *row["options"].split()]


def confirm_impossible(server, *words):
    text = server.cli("export", *words, "--format", "dimacs").stdout
    run("picosat", input=text, code=UNSATISFIABLE)
    run(sys.executable, ROOT / "client/evidence/replay.py", "-", input=text, timeout=1800)


def is_quick(row):
    return row["k"] == "2" or (row["k"], row["n"]) in [("3", "6"), ("4", "4")]


@pytest.mark.parametrize(
    "row", [row for row in read_tsv("models.tsv") if ALL_ROWS or is_quick(row)],
    ids=lambda row: " ".join(words_of(row)))
def test_each_verdict_comes_out_and_is_confirmed(server, tmp_path, row):
    words = words_of(row)
    possible = row["one_algorithm"] == "yes"
    coverage = server.json("synth", *words, code=0 if possible else 1)["coverage"]
    assert (coverage["impossible"], coverage["undecided_reason"]) == (not possible, "")
    if not possible:
        assert coverage["blame"]
        confirm_impossible(server, *words)
        return
    assert coverage["served_starts"] == coverage["starts"] > 0
    rules = server.cli("export", *words, "--format", "rules").stdout
    report = server.json("verify", "-n", row["n"], "-", input=rules)
    assert (report["starts"], report["unfired_rules"]) == (coverage["starts"], [])
    if ALL_ROWS or row["k"] == "2":
        model = server.cli("export", *words, "--format", "promela").stdout
        spin.compile_model(model, tmp_path, "-O1" if ALL_ROWS else "-O0")
        try:
            report = run("./pan", "-a", "-f", "-n", "-m1000000" if ALL_ROWS else "-m100000", "-w20",
                         cwd=tmp_path, timeout=SPIN_SECONDS).stdout
        except subprocess.TimeoutExpired:
            assert ALL_ROWS
            pytest.xfail(f"all else holds, but Spin did not finish in {SPIN_SECONDS} s")
        assert "errors: 0" in report, report
        assert "too small" not in report and "not completed" not in report, report


def test_without_starts_as_many_as_possible_are_served(server):
    coverage = server.json("synth", *PARTLY)["coverage"]
    served = [start["gaps"] for start in coverage["served"]]
    assert [1, 5] in served and coverage["largest"]
    assert {"gaps": [2, 4], "outlook": "impossible", "rivals": [], "lights": "", "nodes": [],
            "graph": ""} in coverage["left_out"]
    assert len(served) + len(coverage["left_out"]) == coverage["starts"] == 4
    assert server.json("verify", *PARTLY, "--synthesized")["starts"] == len(served)
    rules = server.cli("export", *PARTLY, "--format", "rules").stdout
    assert server.json("verify", "-n", 8, "-", input=rules)["starts"] == len(served)
    server.cli("verify", "-n", 8, "--start", "tower-free", "-", input=rules, code=1)
    assert "No algorithm gathers from here" in server.cli(
        "explain", *PARTLY, "--config", "2,4").stdout
    assert server.json("simulate", *PARTLY, "--config", "2,4", code=1)["verdict"] == "fails"


def test_the_blamed_starts_are_a_minimal_set(server):
    blame = server.json("synth", *CONFLICT, "--start", "tower-free", code=1)["coverage"]["blame"]
    starts = ["--start=" + ",".join(map(str, start["gaps"])) for start in blame]
    assert len(starts) > 1
    server.cli("synth", *CONFLICT, *starts, code=1)
    server.cli("synth", *CONFLICT, *starts[1:])


def test_some_start_is_found_with_its_lights(server):
    [start] = server.json("synth", *PATROL, "-n", 9, "--any-start")["coverage"]["served"]
    assert (start["gaps"], sorted(start["lights"])) == ([0, 7], ["a", "b"])
    assert server.json("verify", *PATROL, "-n", 9, "--any-start", "--synthesized")["starts"] == 1
    none = [*PATROL, "-n", 9, "--any-start", "--scheduler", "ssync"]
    assert "starts with any lights." in server.cli("synth", *none, code=1).stdout
    confirm_impossible(server, *none)
    among = server.json("synth", *PATROL, "--any-start", "--start", "0,7", "--start", "0,7:ba")
    assert [start["lights"] for start in among["coverage"]["served"]] == ["ab"]


@pytest.mark.parametrize("starts", [["--any-start"], ["--start", "0,3:ab"]])
def test_one_algorithm_serves_a_range_of_rings(server, starts):
    words = [*RANGE, *starts]
    summary = server.json("synth", *words)
    assert [start["gaps"] for start in summary["coverage"]["served"]] == [
        [0, gap] for gap in range(3, 8)]
    report = server.json("verify", *words, "--synthesized")
    assert (report["starts"], report["strategy_id"]) == (5, summary["strategy_id"])
    rules = server.cli("export", *words, "--format", "rules").stdout
    report = server.json("verify", "-n", "4..10", "-", input=rules)
    assert (report["starts"], report["skipped_rings"]) == (5, 2)
    assert server.json("simulate", *words, "--config", "0,6:ab")["run"]["nodes"] == 8
    assert "n = 5 to 9" in server.cli("explain", *words, "--config", "0,8:ab", code=2).stderr


def test_starts_are_one_problem_however_they_are_written(server):
    def identity(*words):
        return server.json("synth", *words)["strategy_id"]

    assert len({identity(*LIGHTS, "--start", start)
                for start in ("0,0,3:aab", "3,0,0:BAA", "0,0,3:baa")}) == 1
    assert identity(*LIGHTS, "--start", "0,0,3:aaa") == identity(*LIGHTS, "--start", "0,0,3")
    assert identity(*LIGHTS, "--start", "0,0,3") != identity(*LIGHTS, "--start", "0,0,3:aab")
    assert identity("--chirality", "--start", "0,1,3") != identity("--chirality", "--start=0,3,1")


@pytest.mark.parametrize("scheduler", ["fsync", "ssync"])
def test_the_search_agrees_with_the_exact_engine(start_server, tmp_path, scheduler):
    words = ["-k", 4, "-n", 8, "--scheduler", scheduler]
    server = start_server("--cache-dir", tmp_path, f"--preload=k4-n8-{scheduler}-moves-search")
    rows = map(json.loads, server.cli("export", *words).stdout.splitlines())
    won = [row["gaps"] for row in rows if row["gatherable"] and -1 not in row["gaps"]]
    summary = start_server("--cache-dir", tmp_path).json("synth", *words, "--method", "search")
    assert [start["gaps"] for start in summary["coverage"]["served"]] == won
    assert summary["cached"] and summary["coverage"]["left_out"]


def test_texts_speak_of_the_task_at_hand(server):
    words = [*LIGHTS, "--start", "0,0,3:aab"]
    too_few = [*LIGHTS, "--start", "0,4:ab"]
    texts = [server.cli("synth", *words).stdout,
             server.cli("synth", *too_few, code=1).stdout,
             server.cli("move", *too_few, "--observation", ". [a] a", code=3).stderr,
             server.cli("move", *words, "--observation", ". [a] a").stdout,
             server.cli("explain", *words, "--config", "0,0,3:aab").stdout,
             server.cli("explain", *words, "--config", "1,1,1").stdout,
             server.cli("simulate", *words, "--config", "0,0,3:aab").stdout,
             server.cli("verify", *words, "--synthesized").stdout,
             server.cli("export", *words, "--format", "c").stdout]
    assert not [text for text in texts if "gather" in text.lower()]


@pytest.mark.parametrize("format", ["csv", "jsonl"])
@pytest.mark.parametrize("words", [[*LIGHTS, "--start", "0,0,3:aab"],
                                   ["--multiplicity", "weak", "--chirality", "--start", "0,2,4"]])
def test_a_table_by_view_verifies_at_the_same_cost(server, format, words):
    table = server.cli("export", *words, "--format", format).stdout
    report = server.json("verify", *words[-2:], "-", input=table)
    assert report["worst_moves"] == server.json("synth", *words)["worst_cost"] > 0


def test_a_cut_search_is_undecided_and_not_stored(start_server, tmp_path):
    server = start_server("--synthesis-work=1000", "--cache-dir", tmp_path / "cache")
    words = [*CONFLICT, "--start", "tower-free"]
    text = server.cli("synth", *words, code=3).stdout
    assert ": undecided\n" in text and "--synthesis-work" in text
    for command in (["export"], ["export", "--format", "dimacs"], ["simulate", "--config=0,0,0,5"]):
        assert "--synthesis-work" in server.cli(*command, *words, code=3).stderr
    assert not list((tmp_path / "cache").glob("*.arena"))


def test_it_is_stored_listed_preloaded_and_evicted(start_server, tmp_path):
    folder = f"--cache-dir={tmp_path}/cache"
    lights, ranged = [*LIGHTS, "--start", "0,0,3:aab"], [*RANGE, "--any-start"]
    first = start_server(folder)
    solved = first.json("synth", *lights)
    second = start_server(folder, "--preload=k2-n5to9-fsync-perpetual-v1-c2-moves-any")
    listing = second.cli("arenas").stdout
    assert "stored, explore, visibility 1, 2 colours, from (0, 0, 3):aab\n" in listing
    assert "pinned, perpetual, visibility 1, 2 colours, up to n = 9, any start\n" in listing
    assert second.json("synth", *lights) == solved | {"cached": True}
    assert "pinned" in second.cli("arenas", "--evict", *ranged, code=3).stderr
    assert second.json("arenas", "--evict", *lights)["evicted"]
    third = start_server("--preload=k3-n6-fsync-explore-v1-c2-moves-3:0:0:baa,"
                         "k3-n6-round-robin-none-chiral-moves-1:1:1,k2-n8-fsync-none-f1")
    assert third.json("synth", *lights) == solved | {"cached": True}
    assert third.json("synth", *PARTLY)["cached"]
    assert third.json("synth", "--start=1,1,1", "--scheduler=round-robin", "--chirality",
                      "--multiplicity=none")["cached"]

    [path] = (tmp_path / "cache").glob("*.arena")
    path.write_bytes(path.read_bytes()[:-20])
    assert not first.json("synth", *ranged)["cached"]
    assert path.with_suffix(".arena-damaged").exists() and path.exists()


@pytest.mark.parametrize("words, cause", [
    (["synth", "-k", 3, "-n", "5..9", "--one-algorithm"], "needs a limited visibility"),
    (["synth", *PATROL, "-n", 9, "--one-algorithm"], "needs a range"),
    (["synth", *PATROL, "--start", "0,7:ac"], "the model has 2 colours"),
    (["synth", *PATROL, "-n", 9, "--start", "gatherable"], "paper's model only"),
    (["synth", *PATROL, "-n", 9, "--method", "table-free"], "does not cover this model"),
    (["synth", "-k", 3, "-n", 7, "--scheduler=async", "--any-start", "--minimize"], "minimize"),
    (["export", "-k", 3, "-n", 7, "--format", "rules"], "--format csv"),
    (["export", "-k", 3, "-n", 7, "--any-start", "--format", "dot"], "takes no starts"),
    (["export", *RANGE, "--any-start", "--format", "promela"], "for one ring"),
    (["verify", "-n", 9, "--any-start", "-"], "do not go with a file"),
    (["move", *PATROL, "-n", 9, "--view", "0,7"], "give an observation"),
])
def test_what_cannot_be_done_is_refused_with_its_cause(server, words, cause):
    assert cause in server.cli(*words, input="robots 3", code=2).stderr


def test_a_ring_beyond_the_engine_is_refused_at_once(server):
    assert "128 nodes" in server.cli("synth", *PATROL, "-n", "5..1000000000", "--one-algorithm",
                                     code=3).stderr
