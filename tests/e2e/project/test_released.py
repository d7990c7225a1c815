"""This build keeps the promises of every release in tests/data/released."""

import json
import re
import shutil
import sys

import pytest

from browser import Page
from harness import BUILD, CLI, ROOT, run
from over_http import LISTEN, Port
from released import interfaces, web
from released.answers import ANY, WORDS, ask, differences

RELEASES = sorted((ROOT / "tests/data/released").iterdir())
FRESH = [path for release in RELEASES for path in sorted(release.glob("answers/*.jsonl"))
         if path.stem != "stored"]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def each_recorded(pattern):
    """The first release had no HTTP, no explorer and no certificates."""
    paths = [path for release in RELEASES for path in release.glob(pattern)]
    assert paths
    return pytest.mark.parametrize("path", paths,
                                   ids=lambda path: str(path.relative_to(RELEASES[0].parent)))


def assert_none(changes):
    changes = list(changes)
    assert not changes, "\n".join(changes[:40])


def changed_answers(server, path):
    questions = list(map(json.loads, path.read_text().splitlines()))
    assert questions
    for question in questions:
        now = ask(CLI, server.address, path.parents[1] / "files", question)
        for difference in differences(question["answer"], now):
            yield f"ringsynth {question['command']}: {difference} {now.get('stderr', '')}"


@pytest.mark.parametrize("path", FRESH, ids=lambda path: f"{path.parents[1].name}-{path.stem}")
def test_commands_answer_as_they_did(start_server, path):
    assert_none(changed_answers(start_server(), path))


@each_release
def test_stored_files_are_served_without_a_solve(start_server, tmp_path, release):
    cache = shutil.copytree(release / "cache", tmp_path / "cache")
    server = start_server("--cache-dir", cache, "--metrics-listen=127.0.0.1:0")
    assert_none(changed_answers(server, release / "answers/stored.jsonl"))
    assert server.metric("ringsynth_damaged_files_total") == 0
    # Only the verifier's yardstick, the optimum of the game, may have been solved.
    added = {path.name for path in cache.glob("*.arena*")} - {
        path.name for path in (release / "cache").iterdir()}
    assert all("-ssync-moves-s" in name or "-fsync-moves-s" in name for name in added)
    assert server.metric("ringsynth_solves_total") == len(added)


@each_recorded("files/*.cnf")
def test_evidence_still_replays(path):
    start = {"evidence": "(0, 0, 0, 3)", "evidence-2": "(0, 4):ab"}[path.stem]
    assert start in run(BUILD / "bin/ringsynth-replay", path).stdout
    run("picosat", path, code=20)


@each_recorded("files/certificate")
def test_certificates_still_check(path):
    checked = run(BUILD / "bin/ringsynth-certify", path.parent / "three-robots-local-weak.rules",
                  path, "--solver", "cvc5")
    assert "the robots gather" in checked.stdout


@each_recorded("http.jsonl")
def test_http_calls_answer_as_they_did(start_server, path):
    port = Port.of(start_server(*LISTEN))
    assert_none(f"{call['method']} {call['request']!s:.200}: {difference}"
                for call in map(json.loads, path.read_text().splitlines())
                for difference in differences(call["answer"],
                                              web.call(port, call["method"], call["request"])))


@each_recorded("links.json")
def test_links_show_what_they_did(start_server, tmp_path, path):
    page = Page(Port.of(start_server(*LISTEN)).url, tmp_path, phone=False)
    try:
        shown = json.loads(path.read_text())
        assert_none(differences(shown, {link: web.follow(page, link) for link in shown}))
    finally:
        page.driver.quit()


@each_release
def test_every_option_is_still_offered(release):
    for command, options in json.loads((release / "options.json").read_text()).items():
        program, *words = command.split()
        offered = re.findall(r"--[a-z-]+", run(BUILD / "bin" / program, *words, "--help").stdout)
        assert options and not set(options) - set(offered), command


@each_release
def test_the_python_package_is_only_added_to(release):
    def without_required(pairs):
        return {name: value for name, value in pairs if name != "required"}

    text, now = (release / "python.json").read_text(), interfaces.python_package()
    assert_none(differences(json.loads(text, object_pairs_hook=without_required), now))
    # A parameter may gain a default, and a new one must have one.
    for kind, members in json.loads(text).items():
        for name, member in members.items():
            if isinstance(member, dict) and "required" in member:
                assert set(now[kind][name]["required"]) <= set(member["required"]), (kind, name)


@each_release
def test_programs_written_for_it_still_work(start_server, tmp_path, release):
    programs = release / "programs"
    run(sys.executable, programs / "client.py", start_server().address,
        env={"PYTHONPATH": BUILD / "python"})
    server = start_server()
    run(BUILD / f"tests/client-{release.name}", server.address)
    server.cli("export", "-k", 3, "-n", 9, "--format", "c", "-o", tmp_path / "strategy.h")
    run("cc", "-std=c99", "-I", tmp_path, programs / "offline_robot.c", "-o", tmp_path / "robot")
    assert run(tmp_path / "robot", input="1 2 3\n3 2 1\n2 2 2\n1 1 1\n").stdout == (
        "forward 5\nbackward 5\nstay -\nbad-view -\n")


@each_release
def test_the_api_is_only_added_to(release):
    assert_none(differences(interfaces.api(release / "proto"), interfaces.api(ROOT / "proto")))


@pytest.mark.parametrize("file, old, new, blamed", [
    ("arenas", "bool pinned = 6;", "", "pinned is gone"),
    ("arenas", "bool pinned = 6;", "bool held = 6;", "pinned is gone"),
    ("arenas", "bool pinned = 6;", "bool pinned = 60;", "pinned/number"),
    ("arenas", "bool pinned = 6;", 'bool pinned = 6 [json_name = "held"];', "pinned/json_name"),
    ("arenas", "bool pinned = 6;", "int32 pinned = 6;", "pinned/type"),
    ("arenas", "bool pinned = 6;", "repeated bool pinned = 6;", "pinned/label"),
    ("arenas", "bool pinned = 6;", "optional bool pinned = 6;", "pinned/optional"),
    ("arenas", "bool pinned = 6;", "oneof hold { bool pinned = 6; }", "pinned/oneof"),
    ("arenas", "STATE_READY = 3;", "STATE_READY = 30;", "STATE_READY was 3"),
    ("arenas", "STATE_READY = 3;", "STATE_DONE = 3;", "STATE_READY is gone"),
    ("arena_graph", "int32 cost = 2;", "sint32 cost = 2;", "Edge/fields/cost/type"),
    ("ringsynth", "rpc Explain(", "rpc Why(", "Explain is gone"),
    ("ringsynth", "(ExplainRequest)", "(SimulateRequest)", "Explain/request"),
    ("ringsynth", "(ExplainRequest)", "(stream ExplainRequest)", "Explain/client_streams"),
    ("ringsynth", "(stream ProveResponse)", "(ProveResponse)", "Prove/server_streams"),
    ("arenas", "bool pinned = 6;", "bool pinned = 6; optional bool held = 60;", None),
])
def test_a_break_of_the_api_is_noticed(tmp_path, file, old, new, blamed):
    released = RELEASES[0] / "proto"
    path = shutil.copytree(released, tmp_path / "proto") / f"ringsynth/v1/{file}.proto"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    found = "\n".join(differences(interfaces.api(released), interfaces.api(tmp_path / "proto")))
    assert blamed in found if blamed else not found


def test_an_answer_may_gain_fields_and_nothing_else():
    released = {"cost": 1, "rings": [{"why": WORDS}], "cached": ANY}
    now = {"cost": 1, "rings": [{"why": "a limit", "new": 0}], "cached": None, "new": 0}
    assert_none(differences(released, now))
    for change in ({"cost": 2}, {"cost": True}, {"cost": "1"}, {"cost": None}, {"rings": []},
                   {"rings": [{}]}, {"rings": [{"why": ""}]}, {"rings": now["rings"] * 2}):
        assert list(differences(released, now | change)), change
