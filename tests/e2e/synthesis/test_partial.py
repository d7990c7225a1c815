"""A strategy whose search a limit cut is called partial by every command."""

import json

import pytest

from harness import Server, run

PROBLEM = ["-k4", "-n17", "--scheduler=async"]
GATHERED = "-1,-1,-1,16"
QUERIES = [["synth"], ["move", "--view", GATHERED], ["explain", "--config", GATHERED],
           ["simulate", "--config", GATHERED]]


@pytest.fixture(scope="module")
def cut(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("cut") / "log", "--synthesis-work=1000000")
    yield server
    server.stop()


@pytest.fixture(scope="module")
def undecided(cut):
    count = cut.json("synth", *PROBLEM, code=3)["coverage"]["undecided"]
    assert count > 1
    return count


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query[0])
def test_a_query_answers_and_says_so(cut, undecided, query):
    line = cut.cli(*query, *PROBLEM, code=3).stdout.splitlines()[-1]
    assert line.startswith("Not final: ") and "--synthesis-work" in line
    assert f"{undecided} classes are undecided" in line
    result = cut.cli(*query, *PROBLEM, "--json", code=3)
    assert json.loads(result.stdout)["strategy_id"].startswith("k4-n17-async")
    assert result.stderr == line + "\n"


@pytest.mark.parametrize("name", ["t.jsonl", "t.csv", "t.h", "t.pml"])
def test_an_export_is_written_and_says_so(cut, undecided, tmp_path, name):
    said = f"{undecided} classes are undecided"
    assert said in cut.cli("export", *PROBLEM, "-o", tmp_path / name, code=3).stderr
    text = (tmp_path / name).read_text()
    if name in ("t.jsonl", "t.csv"):
        assert text.count("undecided") == undecided
    else:
        assert text.startswith("/* Not final: ") and said in text.splitlines()[0]
    if name == "t.h":
        run("cc", "-std=c99", "-Wall", "-Werror", "-fsyntax-only", tmp_path / name)


def test_it_is_the_exported_strategy_that_counts(cut):
    model = ["export", "-k4", "-n17", "--format=promela"]
    assert "Not final" in cut.cli(*model, "--synthesized-for=async", code=3).stdout
    assert "Not final" not in cut.cli(*model, "--scheduler=async", "--synthesized-for=ssync").stdout


def test_a_final_strategy_gets_no_such_word(cut):
    for words in (["move", "--view=1,2,4"], ["export", "--format=c"]):
        result = cut.cli(*words, "-k3", "-n10", "--scheduler=async")
        assert "final" not in result.stdout + result.stderr
