"""Generalize for all tower-free starts, and the four-robot rules that it found."""

import pytest

from harness import ROOT, refusal
from ringsynth.v1 import model_pb2, proof_pb2

FOUR = ROOT / "client/examples/rules/four-robots-async.rules"
TOWER_FREE = ("--scheduler", "async", "--start", "tower-free")


def test_four_robots_get_few_rules_for_every_ring_that_has_any(server):
    learned = server.json("generalize", "-k4", *TOWER_FREE, timeout=600)
    assert learned["verdict"] == "holds"
    assert learned["nodes_condition"] == "n != 5 and n != 7 and n != 9"
    assert "For n = 5, 7, 9 no algorithm" in learned["rules"]
    assert learned["rule_count"] == learned["rules"].count("->") <= 60
    assert learned["rules"] == FOUR.read_text()


def test_the_example_keeps_its_cost_bound(server):
    rings = server.json("verify", FOUR, "-n", "10..50")["rings"]
    assert len(rings) == 41
    for ring in rings:
        assert ring["worst_moves"] <= 3 * ring["last_nodes"] + 1


@pytest.mark.parametrize("words, cause", [
    (["--start", "tower-free"], "under async only, not fsync"),
    (["--scheduler", "async", "--start", "rigid"], 'covers tower-free, but not "rigid"'),
    (["--scheduler", "async", "--start", "0,0,0,7"], "covers tower-free"),
])
def test_other_starts_and_schedulers_are_refused(server, words, cause):
    assert cause in server.cli("generalize", "-k4", *words, code=2).stderr


@pytest.mark.parametrize("starts, cause", [
    ({"kind": "KIND_ALL"}, "but not all"),
    ({"list": [{"gaps": [0, 0, 0, 7]}]}, "but not a list"),
    ({"kind": 99}, "does not know"),
])
def test_the_server_refuses_them_too(server, starts, cause):
    code, message = refusal(server.stub.Generalize, proof_pb2.GeneralizeRequest(
        robots=4, scheduler="SCHEDULER_ASYNC", starts=model_pb2.StartSet(**starts)))
    assert code == "INVALID_ARGUMENT" and cause in message


def test_two_robots_have_no_rules(server):
    assert server.json("generalize", "-k2", *TOWER_FREE, code=1)["verdict"] == "fails"
