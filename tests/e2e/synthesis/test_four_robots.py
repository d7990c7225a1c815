"""The proved rules for four robots, as the server serves them."""
import pytest

from algorithms import EXAMPLES

FOUR = ["-k", 4, "--scheduler", "async"]
RULES = EXAMPLES / "four-robots-async.rules"


def test_a_start_that_has_no_other_way_is_served_with_no_solve(start_server):
    server = start_server()
    move = ["move", *FOUR, "--view", "1000,2000,1000,999995995"]
    assert "--start gatherable-tower-free" in server.cli(*move, code=3).stdout
    answer = server.json(*move, "--start", "tower-free")
    assert (answer["outlook"], answer["cost"]) == ("gathers", None)
    assert answer["strategy_id"] == "k4-n999999999-async-moves-tower-free-table-free-r1"
    assert "unknown cost" in server.cli(*move, "--start", "tower-free").stdout
    assert server.arenas() == {}


@pytest.mark.parametrize("nodes", [6, 8, 10, 11, 12, 13, 30, 31])
def test_the_served_moves_are_the_files(server, nodes):
    starts = ["-n", nodes, "--start", "gatherable-tower-free"]
    served = server.json("verify", "--synthesized", "--method", "table-free", *FOUR, *starts)
    written = server.json("verify", RULES, *starts)
    assert served["strategy_id"].endswith("-r1") and served["verdict"] == "holds"
    for field in ("starts", "states", "worst_moves", "worst_start"):
        assert served[field] == written[field]


def test_it_is_explained_and_simulated(server):
    options = [*FOUR, "--start", "tower-free", "--config", "10,20,10,257"]
    assert "Gathers, at an unknown cost" in server.cli("explain", *options).stdout
    assert server.json("simulate", *options, "--max-steps", 9000)["run"]["ending"] == "gathered"


@pytest.mark.parametrize("nodes, start, verdict, code", [
    (9, "tower-free", "undecided", 3), (12, "tower-free", "impossible", 1),
    (11, "all", "undecided", 3)])
def test_it_claims_no_more_than_is_proved(server, nodes, start, verdict, code):
    assert server.json("synth", *FOUR, "-n", nodes, "--method", "table-free", "--start", start,
                       code=code)["conclusion"]["verdict"] == verdict
