"""synth for ranges and lists."""

import json
import re
import signal
import subprocess

import pytest

from grids import MIXED, records, sweep
from harness import CLI, SLOW, environment, eventually, run

EXPLORE = ["--task", "explore", "--multiplicity", "weak", "--start", "tower-free"]


def cells(server, *options, **others):
    return server.json("synth", *options, **others)["cells"]


def answers(found, *keys):
    return {tuple(cell[key] for key in keys): cell["answer"] for cell in found}


def test_cells_agree_with_known_answers(server):
    found = cells(server, "-k3", "-n", "7,8", "--scheduler", "fsync,ssync", *EXPLORE)
    assert answers(found, "scheduler", "nodes") == {
        ("fsync", 7): "possible", ("fsync", 8): "impossible",
        ("ssync", 7): "impossible", ("ssync", 8): "impossible"}


def test_each_cell_is_what_a_single_synth_says(server):
    found = cells(server, *MIXED[0])
    assert {cell["answer"] for cell in found} == {
        "possible", "some-starts", "impossible", "no-start"}
    for cell in found:
        single = server.cli("synth", "--json", code=None, *(
            f"--{name}={cell[name]}" for name in ("robots", "nodes", "scheduler", "multiplicity")))
        assert single.returncode == {"impossible": 1, "no-start": 2}.get(cell["answer"], 0), cell
        if single.returncode == 0:
            summary = json.loads(single.stdout)
            share = ((summary["coverage"]["served_starts"], summary["coverage"]["starts"])
                     if summary["rules"] else (summary["winning_classes"], summary["classes"]))
            assert (cell["served_starts"], cell["starts"]) == share
            assert (cell["answer"] == "possible") == (share[0] == share[1])
            assert cell["strategy_id"] == summary["strategy_id"]


@pytest.mark.parametrize("starts", ["all", "tower-free", "rigid", "rigid,tower-free", "aperiodic",
                                    "aperiodic,tower-free", "gatherable-tower-free"])
def test_no_such_start_means_that_the_server_finds_none(start_server, starts):
    # So little work that it only looks at the starts.
    server = start_server("--synthesis-work=100000")
    options = ["--scheduler", "async", "--start", starts]
    for cell in cells(server, "-k", "2..4", "-n", "3..6", *options, code=None):
        if cell["answer"] == "no-start":
            assert "is empty" in server.cli("synth", "-k", cell["robots"], "-n", cell["nodes"],
                                            *options, code=2).stderr
        else:
            assert "empty" not in (cell["reason"] or "")


def test_a_listed_start_goes_to_its_own_ring(server):
    found = cells(server, "--start", "0,0,0,3", "--start", "1,1,1", "--scheduler", "ssync,async")
    assert {place: answer for place, answer
            in answers(found, "scheduler", "robots", "nodes").items() if answer != "no-start"} == {
        ("ssync", 4, 7): "possible", ("async", 4, 7): "impossible",
        ("ssync", 3, 6): "impossible", ("async", 3, 6): "impossible"}
    assert len(found) == 8


def test_a_range_for_one_algorithm_is_one_column(server):
    options = ["-k2", "--task", "perpetual", "--visibility", "1", "--any-start", "--one-algorithm"]
    assert "cells" not in server.json("synth", *options, "-n", "6..8", "--colours", "2")
    found = cells(server, *options, "-n", "6..8,6..9", "--colors", "1..2")
    assert answers(found, "colours", "nodes", "last_nodes") == {
        (1, 6, 8): "impossible", (1, 6, 9): "impossible",
        (2, 6, 8): "possible", (2, 6, 9): "possible"}


def test_a_cell_without_an_answer_is_undecided_and_says_why(start_server):
    server = start_server("--synthesis-work=1000")

    def reasons(*options):
        found = cells(server, *options, code=3)
        assert all((cell["answer"] == "undecided") == bool(cell["reason"]) for cell in found)
        return [cell["reason"] for cell in found]

    small, slow, huge = reasons("-k", SLOW.robots, "-n", f"5,{SLOW.nodes},1000", "--timeout=2s",
                                "--scheduler=ssync")
    assert small is None and slow.startswith("out of time after 2s") and "--max-classes" in huge
    eventually(lambda: (SLOW.robots, SLOW.nodes) not in server.arenas())
    assert reasons("-k3", "-n5", "--objective=rounds", "--scheduler=fsync,ssync")[1].startswith(
        "refused: objective is rounds")
    for model in (EXPLORE, [], ["--start=tower-free"], ["--multiplicity=weak"]):
        for reason in reasons("-k4", "-n", "9,11", "--scheduler=async", *model):
            assert "--synthesis-work" in reason
    assert "table-free" in reasons("-k4", "-n", "1000,1001", "--scheduler=async")[0]


def test_a_second_sweep_solves_nothing(tmp_path):
    first, second = (sweep(tmp_path, *MIXED[1], "--json") for _ in range(2))
    before, after = ([cell for cell in json.loads(result.stdout)["cells"]
                      if cell["answer"] != "no-start"] for result in (first, second))
    assert {cell["answer"] for cell in after} == {"possible", "impossible"}
    assert [cell["answer"] for cell in before] == [cell["answer"] for cell in after]
    assert not any(cell["cached"] for cell in before) and all(cell["cached"] for cell in after)
    assert re.findall(r"^\[(\d+)/12\] k \d, n \d, task \w+, .*: ", second.stderr, re.M) == [
        str(done) for done in range(1, 13)]


def test_parts_share_out_the_cells_and_the_cache_collects_them(tmp_path):
    options = [*MIXED[1], "--format=csv"]
    whole = records(sweep(tmp_path / "whole", *options).stdout)
    cache = tmp_path / "parts"
    for part in (1, 3):
        assert records(sweep(cache, *options, f"--part={part}/3").stdout) == whole[part - 1::3]
    stored = sorted(cache.iterdir())
    collected = records(sweep(cache, *options, "--cached-only", code=3).stdout)
    assert collected[0::3] == whole[0::3] and collected[2::3] == whole[2::3]
    assert {cell["reason"].split(":")[0] for cell in collected[1::3]} == {"not in the cache"}
    assert sorted(cache.iterdir()) == stored
    sweep(cache, *options, "--part=2/3")
    assert records(sweep(cache, *options, "--cached-only").stdout) == whole


def test_jobs_run_at_once_and_a_lost_server_leaves_its_cells_undecided(start_server):
    server = start_server()
    with subprocess.Popen(
            [CLI, "synth", "--server", server.address, "-k", str(SLOW.robots), "--scheduler=ssync",
             "-n", f"5,{SLOW.nodes - 1}..{SLOW.nodes + 1}", "--jobs=2", "--format=csv"],
            stdout=subprocess.PIPE, text=True, env=environment()) as client:
        eventually(lambda: all(server.arenas().get((SLOW.robots, nodes), {}).get("state")
                               == "solving" for nodes in (SLOW.nodes - 1, SLOW.nodes)))
        server.stop(signal.SIGKILL)
        found = records(client.communicate()[0])
    assert client.returncode == 3
    assert [cell["reason"].split(":")[0] for cell in found] == ["", "lost", "lost", "not asked"]
    result = server.cli("synth", "-k3", "-n5..9", code=3)
    assert "no answer from" in result.stderr and not result.stdout


def test_every_format_shows_the_same_marks(server, tmp_path):
    # Too wide for one table.
    options = ["synth", "-k", "3,4", "-n", "3..20,1000000000", "--scheduler", "fsync,ssync"]
    for name in ("grid.txt", "grid.md", "grid.tex", "grid.csv", "grid.json"):
        assert "has no" not in server.cli(*options, "-o", tmp_path / name, code=3).stderr
    found = json.loads((tmp_path / "grid.json").read_text())["cells"]
    assert [cell["answer"] for cell in records((tmp_path / "grid.csv").read_text())] == [
        cell["answer"] for cell in found]
    expected = [{"possible": "yes", "undecided": "?"}.get(
        cell["answer"], f"{cell['served_starts']}/{cell['starts']}") for cell in found]

    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\begin{document}\input{grid}\end{document}")
    log = run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper", cwd=tmp_path)
    assert "Overfull" not in log.stdout
    run("pdftotext", "-layout", "paper.pdf", cwd=tmp_path)
    for name in ("grid.txt", "grid.md", "paper.txt"):
        text = (tmp_path / name).read_text()
        rows = {}
        for label, robots, marks in re.findall(r"^[| \f]*([fs]sync)[| ]+(\d)(.*)", text, re.M):
            rows.setdefault((label, robots), []).extend(re.findall(r"yes|\?|\d+/\d+", marks))
        assert sum(rows.values(), []) == expected, name
        assert "undecided, refused" in text


@pytest.mark.parametrize("options, error", [
    ("-k 3..2 -n 5", 'robots (-k): "2" is not a whole number from 3'),
    ("-k 3 -n 5,", 'nodes (-n): "" is not'),
    ("-k 3 -n 10,000", '"000" is not'),
    ("-k 3..4", "nodes (-n): a sweep needs both sizes"),
    ("-k 3 -n 3..1000000000", "10,000"),
    ("-k 1..200 -n 3..200", "10,000"),
    ("-k 3 -n 5 --scheduler ssync,asnyc", "did you mean async"),
    ("-k 3 -n 5 --colours 1..9", "--colours"),
    ("-k 3 -n 5..6 --objective speed", "--objective"),
    ("-k 3 -n 5..6 --start 0,0,6", "is for k = 3, n = 9, which is not in the sweep"),
    ("-k 3 -n 5..6 --start -2,2,2", "--start"),
    ("-k 3 -n 5..6 --strategy-id x", "not for a sweep"),
    ("-k 3 -n 5..6 --part 0/2", "from 1 to 2"),
    ("-k 3 -n 5..6 --part 2", "I/N"),
    ("-k 3 -n 5..6 --jobs 0", "--jobs"),
    ("-k 3 -n 5..6 --format csv --json", "does not go with"),
])
def test_a_mistake_is_bad_input(server, options, error):
    result = server.cli("synth", *options.split(), code=2)
    assert error in result.stderr and not result.stdout


def test_lists_may_be_written_loosely(server):
    plain = server.cli("synth", "-k3", "-n5..7", "--scheduler=fsync,ssync").stdout
    assert server.cli("synth", "-k", "3,3", "-n", " 7, 5–6", "--scheduler",
                      "FSYNC, ssync,fsync").stdout == plain


def test_a_single_synth_keeps_its_output_whatever_the_extension(server, tmp_path):
    result = server.cli("synth", "-k3", "-n5", "-o", tmp_path / "one.csv")
    assert "has no .csv format" in result.stderr
    assert (tmp_path / "one.csv").read_text().startswith("3 robots on 5 nodes")


def test_a_tall_grid_breaks_across_pages(server, tmp_path):
    server.cli("synth", "-k1..70", "-n3", "-o", tmp_path / "grid.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\begin{document}\input{grid}\end{document}")
    log = run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper", cwd=tmp_path)
    assert "Overfull" not in log.stdout
    text = run("pdftotext", "-layout", "paper.pdf", "-", cwd=tmp_path).stdout
    assert re.findall(r"^\s*(\d+) +\S+$", text, re.M) == [str(k) for k in range(1, 71)]
