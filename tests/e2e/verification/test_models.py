"""Verify and simulate outside the paper's model."""
import pytest

from algorithms import PAPER

# Two neighbours with different lights walk round the ring.
TRAIN = """task perpetual
visibility 1
colours 2
start (0, _) lights ab
head: . [b] a -> left
tail: . [a] b -> right
"""


def violation(server, text, *options):
    report = server.json("verify", *options, "-", input=text, code=1)
    return report["counterexample"]["violation"]["kind"]


def test_a_file_states_its_model_and_its_starts(server):
    report = server.json("verify", "-n", "4..40", "-", input=TRAIN)
    stated = {name: report["problem"][name] for name in ("robots", "task", "visibility", "colours")}
    assert stated == {"robots": 2, "task": "perpetual", "visibility": 1, "colours": 2}
    assert (report["starts"], report["starts_from_file"], report["worst_moves"]) == (37, True, None)
    assert "2 robots on 9 nodes, fsync, perpetual, visibility 1, 2 colours: holds" in server.cli(
        "verify", "-n", 9, "-", input=TRAIN).stdout


@pytest.mark.parametrize("text, options, kind", [
    (TRAIN, ["--scheduler", "ssync"], "abandoned"),
    (TRAIN, ["--crashes", 1], "abandoned"),
    (TRAIN, ["--start", "0,7:aa"], "abandoned"),
    (TRAIN, ["--task", "explore"], "never-stop"),
    (TRAIN, ["--task", "explore", "--start", "1,6:ab"], "unvisited"),
    (TRAIN, ["--task", "gather", "--start", "1,6:ab"], "apart"),
    (TRAIN.replace("left", "stay"), ["--task", "exclusive-perpetual"], "collision"),
    (TRAIN.replace("left", "right"), ["--task", "exclusive-perpetual"], "swap"),
])
def test_a_counterexample_names_what_went_wrong(server, text, options, kind):
    assert violation(server, text, "-n", 9, *options) == kind


def test_short_sighted_rules_need_not_fix_k(server):
    text = "visibility 1\nchirality\ntask perpetual\n_ [_] _ -> right"
    for robots in (1, 2, 5):
        server.cli("verify", "-k", robots, "-n", 7, "--scheduler", "async", "-", input=text)
    assert "as in -k 3" in server.cli("verify", "-n", 7, "-", input=text, code=2).stderr


def test_the_papers_rules_run_in_other_models(server):
    for options in (["--scheduler", "sequential"], ["--scheduler", "round-robin"],
                    ["--multiplicity", "weak", "--scheduler", "async"], ["--chirality"]):
        server.cli("verify", "-n", "4..12", "--start", "aperiodic", *options, PAPER)
    for options, cause in [(["--multiplicity", "none"], "cannot see"),
                           (["--visibility", 2], "written for sight of the whole ring"),
                           (["--crashes", 1, "--start", "gatherable"], "paper's model only")]:
        assert cause in server.cli("verify", "-n", 8, *options, PAPER, code=2).stderr


@pytest.mark.parametrize("command", [
    ["export", "-k", 3, "-n", 8, "--format", "pgsolver", "--task", "explore"],
    ["export", "-k", 3, "-n", 8, "--format", "tiga", "--scheduler", "sequential"],
    ["generalize", "-k", 3, "--scheduler", "round-robin"],
    ["prove", "-"],
])
def test_an_engine_does_not_answer_for_another_model(server, command):
    result = server.cli(*command, input="robots 2\n" + TRAIN, code=2)
    assert result.stdout == "" and any(
        word in result.stderr for word in ("explore", "sequential", "round-robin", "perpetual"))


def test_a_file_is_simulated_against_the_worst_adversary(server):
    worst = server.json("simulate", PAPER, "--config", "1,2,4", "--scheduler", "async")
    assert (worst["verdict"], worst["run_cost"], worst["cost"]) == ("holds", 5, 5)
    assert worst["run"]["ending"] == "gathered"
    broken = server.json("simulate", "-", "--config", "0,7:ab", "--scheduler", "ssync",
                         input=TRAIN, code=1)
    assert (broken["verdict"], broken["run"]["ending"]) == ("fails", "deadlock")


def test_a_file_is_simulated_against_a_random_adversary(server):
    def run(seed):
        return server.json("simulate", PAPER, "--config", "3,5,9", "--scheduler", "async",
                           "--seed", seed)["run"]

    assert run(1) == run(1) != run(2)
    assert run(2)["ending"] == "gathered"
    walk = server.json("simulate", "-", "--config", "0,7:ab", "--seed", 1, "--max-steps", 4,
                       input=TRAIN)["run"]
    assert [step["positions"] for step in walk["steps"]] == [[1, 2], [2, 3], [3, 4], [4, 5]]
