"""A user's rule file drives a fleet, by its id or as a header, as the verifier runs it."""

import itertools
import random
import signal

import pytest

from algorithms import EXAMPLES, PAPER
from fleet import CPP_CONTROLLER, PYTHON_CONTROLLER, compiled, node_client, view_of
from guards import TOKENS
from harness import BUILD, run
from over_http import LISTEN, Port
from ringsynth import Client, Lab, Observation, Problem, RingSynthError, Rules, Start
from specimens import Breeder, Specimen

FOUR = EXAMPLES / "four-robots-async.rules"
MIRRORED = {"forward": "backward", "backward": "forward"}


def looks(lab, rules, start, seeds=range(4)):
    """Each look in runs of the verifier's steps: the robots, the one that looks, and its act."""
    for seed in seeds:
        played = lab.simulate(rules, start, seed=seed, max_steps=150).run
        positions, lights = played.start, played.start_lights
        for step in played.steps:
            places = list(zip(positions, lights or "a" * len(positions)))
            yield from ((places, act) for act in step.actions if act.phase.value.startswith("look"))
            positions, lights = step.positions, step.lights


def move_of(act):
    return "either" if act.disoriented and act.move.value != "stay" else act.move.value


@pytest.mark.parametrize("path, scheduler, starts", [
    (FOUR, "async", [(10, 20, 10, 57), (0, 0, 0, 97), (3, 9, 27, 58)]),
    (EXAMPLES / "six-robots-ssync.rules", "ssync", [(0, 1, 2, 2, 1, 1), (0, 0, 1, 3, 0, 3)]),
    (PAPER, "fsync", [(1, 2, 7), (-1, 3, 8), (3, 4, 3)])],
    ids=lambda value: getattr(value, "stem", ""))
def test_independent_clients_move_as_the_verifier_does(start_server, tmp_path, path, scheduler,
                                                       starts):
    robots, nodes = len(starts[0]), sum(starts[0]) + len(starts[0])
    server = start_server(*LISTEN, "--algorithm", path)
    [strategy_id] = [each["strategy_id"] for each in server.json("arenas")["algorithms"]]
    expected = {}
    with Lab(server.address) as lab:
        for start in starts:
            for places, act in looks(lab, Rules.read(path).under(scheduler), start):
                for facing, move in ((1, move_of(act)), (-1, MIRRORED.get(*[move_of(act)] * 2))):
                    view = view_of([node for node, _ in places], act.robot, facing, nodes)
                    assert expected.setdefault(tuple(view), move) == move
    assert len(expected) > 20 and len(set(expected.values())) > 1

    server.cli("export", path, "-n", nodes, "--scheduler", scheduler, "-o", tmp_path / "strategy.h")
    remote = [server.address, robots, nodes, scheduler, strategy_id]
    views = "".join(" ".join(map(str, view)) + "\n" for view in expected)
    for program in ([compiled("offline_robot.c", tmp_path)], [*CPP_CONTROLLER, *remote],
                    [*PYTHON_CONTROLLER, *remote], [*node_client(), *remote]):
        answers = run(*program, input=views, env={"PYTHONPATH": BUILD / "python"}).stdout
        assert [line.split()[0] for line in answers.splitlines()] == list(expected.values())
    _, batch = Port.of(server).unary("BatchNextMove", {
        "problem": {"robots": robots, "nodes": nodes}, "strategyId": strategy_id,
        "views": [{"gaps": view} for view in expected]})
    assert [each["move"][5:].lower() for each in batch["answers"]] == list(expected.values())


def sighted(specimen: Specimen, places, me):
    """As a line for observing_robot.c, and as an Observation."""
    view, colours = specimen.view(places, me, 1), "abc"[:specimen.colours]
    line = [colours.index(me[1])] + [node.count(light) for node in view for light in colours]
    nodes = dict(enumerate(view, -specimen.visibility))
    return " ".join(map(str, line)), Observation(nodes, me[1])


@pytest.mark.parametrize("seed", range(14))
def test_the_header_the_server_and_the_verifier_agree_in_every_model(server, tmp_path, seed):
    specimen = Breeder(server, seed).breed()
    rules, (gaps, lights) = Rules(specimen.text()), specimen.starts[0]
    start = Start(tuple(gaps), lights)
    server.cli("export", *specimen.question(), "-o", tmp_path / "strategy.h", code=None,
               input=specimen.text())
    robot = compiled("observing_robot.c", tmp_path)
    chance = random.Random(seed)
    any_place = list(itertools.product(range(specimen.nodes), "abc"[:specimen.colours]))
    with Lab(server.address) as lab:
        kept = lab.upload(rules, specimen.nodes, starts=[Start(tuple(gaps), lights)
                                                         for gaps, lights in specimen.starts])
        met = [(places, places[act.robot], act) for places, act in looks(lab, rules, start)]
        assert met or kept.verdict == "fails"  # Runs leave out the looks of robots that stay.
        for _ in range(60):
            places = chance.choices(any_place, k=specimen.robots)
            met.append((places, places[0], None))
        sights = [sighted(specimen, places, me) for places, me, _ in met]
        offline = run(robot, input="\n".join(line for line, _ in sights)).stdout.splitlines()
        for (_, me, act), (_, seen), line in zip(met, sights, offline, strict=True):
            try:
                action = lab.decide(kept.problem, seen, strategy_id=kept.strategy_id)
            except RingSynthError as error:
                # The rule names no direction there, and no run from a start gets there.
                assert act is None and error.code == "INVALID_ARGUMENT" and "bad-view" in line
                continue
            # A table's header has the rows that runs from the starts reach, and says so.
            if act is None and "table" in specimen.form and line.endswith(" 0"):
                continue
            assert line.split()[:2] == [action.move.value, action.light], specimen.text()
            if act:
                assert action.light == (act.light or me[1])
                assert action.move.value in (act.move.value, move_of(act))


def test_a_header_is_code_so_its_size_does_not_grow_with_the_ring(server):
    small, large = (server.cli("export", FOUR, "-n", nodes, "--format=c").stdout.splitlines()
                    for nodes in (11, 10**9 - 1))
    assert len(small) == len(large) and "verified for" in small[0] and "not verified" in large[0]


def test_an_upload_and_its_verdicts_outlast_a_crash(start_server, tmp_path):
    (tmp_path / "tokens").write_text(TOKENS)
    flags = ["--cache-dir", tmp_path / "cache", "--tokens", tmp_path / "tokens"]

    def role(name):
        return {"RINGSYNTH_TOKEN": f"secret-of-{name}"}

    server = start_server(*flags)
    assert "role solve" in server.cli("upload", PAPER, "-n9", env=role("query"), code=3).stderr
    good = server.json("upload", PAPER, "-n8,9", env=role("solve"))["strategy_id"]
    bad = server.json("upload", EXAMPLES / "stale-view.rules", "-n8", "--scheduler=async",
                      env=role("solve"), code=1)["strategy_id"]
    server.stop(signal.SIGKILL)
    server = start_server(*flags)

    def said(strategy_id, nodes, scheduler="fsync"):
        with Client(server.address, token="secret-of-query") as robot:
            conclusion = robot.next_move(Problem(3, nodes, scheduler), [0, 1, nodes - 4],
                                         strategy_id=strategy_id).conclusion
        return conclusion.verdict, conclusion.reason

    assert said(good, 9) == ("holds", None)
    assert said(good, 10) == said(good, 9, "async") == ("undecided", "not-verified")
    assert said(bad, 8, "async") == ("fails", "counterexample")
    server.cli("verify", "--strategy-id", good, "-n10", env=role("solve"))
    assert said(good, 10) == ("holds", None)
    server.cli("arenas", "--evict", "--strategy-id", good, env=role("admin"))
    with pytest.raises(RingSynthError, match="NOT_FOUND.*ringsynth upload"):
        said(good, 9)


def test_a_table_is_served_as_the_strategy_that_it_came_from(server, tmp_path):
    server.cli("export", "-k4", "-n9", "-o", tmp_path / "table.csv")
    for view in ("0,0,0,5", "0,1,3,1", "1,-1,6", "2,1,2,0"):
        own = server.json("move", tmp_path / "table.csv", "-k4", "-n9", "--view", view)
        assert own["move"] == server.json("move", "-k4", "-n9", "--view", view)["move"]
        assert own["conclusion"]["verdict"] == "holds"


def test_no_narrow_or_empty_verification_passes_for_the_whole_problem(start_server):
    server, ring = start_server(), ["-k3", "-n10", "--scheduler=ssync"]
    for rules, narrow in [("robots 3\n(a, -1, c) if a <= c -> forward", ["--start=1,-1,7"]),
                          ("robots 3\nstart (-1, -1, _)", [])]:
        with Lab(server.address) as lab:
            kept = lab.upload(Rules(rules), 10, starts=[(-1, -1, 9)]).strategy_id
        server.cli("verify", "--strategy-id", kept, *ring, "--synthesized-for=ssync", *narrow,
                   code=0 if narrow else 2)
        assert server.json("move", "--strategy-id", kept, *ring, "--view=1,2,4")[
            "conclusion"]["reason"] == "not-verified"


def test_python_warns_of_a_failing_file_and_does_not_take_it_for_the_strategy(server):
    stale = Rules.read(EXAMPLES / "stale-view.rules").under("async")
    problem = Problem(3, 8, "async")
    with Lab(server.address) as lab:
        with pytest.warns(UserWarning, match="The file fails"):
            assert lab.export(stale, "rules", nodes=8).text.encode() == stale.content
        lab.next_move(problem, [0, 1, 4], strategy_id=lab.upload(stale, 8).strategy_id)
        assert lab.verify(problem).holds
