"""The Python Lab gives the CLI's answers and files."""

import copy
import dataclasses
import enum
import json
import pickle
import sys

import networkx
import pytest

import ringsynth
from harness import BUILD, ROOT, run
from ringsynth import (Ending, Lab, Move, Positions, Problem, RingSynthError, RingSynthWarning,
                       Rules, Start, Verdict)
from ringsynth.digest import digest
from ringsynth.v1 import arenas_pb2, explain_pb2, play_pb2, proof_pb2, run_pb2, verify_pb2

RULES = ROOT / "client/examples/rules"
PAPER = RULES / "paper.rules"
SHORT = RULES / "three-robots.rules"
PATROL = Problem(2, 9, task="perpetual", visibility=1, colours=2, starts=(Start((0, 7), "ab"),))
PATROL_FLAGS = "--task perpetual --visibility 1 --colours 2 --start 0,7:ab"
NAIVE = Rules("robots 3\nnearer: (a, b, c) if a < c -> forward\n")


@pytest.fixture
def lab(server):
    with Lab(server.address) as opened:
        yield opened


def assert_agrees(ours, theirs, path="result"):
    """In each field that the CLI's JSON has under the same name."""
    if isinstance(ours, Problem):
        assert (ours.robots, ours.nodes, ours.scheduler) == (
            theirs["robots"], theirs["nodes"], theirs["scheduler"]), path
    elif dataclasses.is_dataclass(ours):
        shared = [field.name for field in dataclasses.fields(ours) if field.name in theirs]
        assert shared, path
        for name in shared:
            assert_agrees(getattr(ours, name), theirs[name], f"{path}.{name}")
    elif isinstance(ours, tuple):
        theirs = theirs["moves"] if isinstance(theirs, dict) else theirs or []
        assert len(ours) == len(theirs), path
        for pair in zip(ours, theirs):
            assert_agrees(*pair, path)
    elif ours is not None or theirs is not False:  # A file's run has no `gatherable`.
        assert (ours.value if isinstance(ours, enum.Enum) else ours) == theirs, path


@pytest.mark.parametrize("call, command", [
    (lambda lab: lab.verify(PAPER, range(4, 9), scheduler="async"),
     f"verify -n 4..8 --scheduler async {PAPER}"),
    (lambda lab: lab.verify(Rules.read(RULES / "stale-view.rules").under("async"), 8),
     f"verify -n 8 --scheduler async {RULES}/stale-view.rules"),
    (lambda lab: lab.verify(Rules((RULES / "patrol-pair.rules").read_text()).under("ssync"),
                            starts=[Start((0, 3), "ab")]),
     f"verify --start 0,3:ab --scheduler ssync {RULES}/patrol-pair.rules"),
    (lambda lab: lab.verify(PAPER, 9, starts="all", only_claimed=True, max_states=2),
     f"verify -n 9 --start all,claimed --max-states 2 {PAPER}"),
    (lambda lab: lab.verify(Problem(4, 7), range(7, 10), scheduler="ssync"),
     "verify -k4 -n 7..9 --scheduler ssync --synthesized-for fsync"),
    (lambda lab: lab.verify(PATROL), f"verify --synthesized {PATROL_FLAGS}"),
    (lambda lab: lab.explain(Problem(3, 10), Positions((0, 2, 4))),
     "explain -n 10 --positions 0,2,4"),
    (lambda lab: lab.explain(Problem(4, 5, "ssync"), (0, 0, 0, 1), max_decisions=2),
     "explain --config 0,0,0,1 --scheduler ssync --max-decisions 2"),
    (lambda lab: lab.explain(PATROL, Start((0, 7), "ab")),
     f"explain --config 0,7:ab {PATROL_FLAGS}"),
    (lambda lab: lab.simulate(Problem(4, 9, "async"), (0, 1, 1, 3), seed=7),
     "simulate --config 0,1,1,3 --scheduler async --seed 7"),
    (lambda lab: lab.simulate(PAPER, Positions((0, 2, 5)), nodes=10, max_steps=2),
     f"simulate {PAPER} -n 10 --positions 0,2,5 --max-steps 2"),
    (lambda lab: lab.prove(SHORT, scheduler="ssync"), f"prove {SHORT} --scheduler ssync"),
    (lambda lab: lab.prove(SHORT, collision_free=True), f"prove {SHORT} --collision-free"),
    (lambda lab: lab.generalize(2), "generalize -k2")],
    ids=lambda value: value.replace(f"{RULES}/", "") if isinstance(value, str) else "")
def test_a_result_is_the_clis(server, lab, call, command):
    result = call(lab)
    assert_agrees(result, server.json(*command.split(), code=None))
    assert pickle.loads(pickle.dumps(result)) == result and hash(result) == hash(copy.copy(result))
    json.dumps(dataclasses.asdict(result), default=str)
    assert repr(result).startswith(type(result).__name__) and len(repr(result)) < 1500


@pytest.mark.parametrize("kind, message", [
    ("Verification", verify_pb2.VerifyReport), ("Explanation", explain_pb2.ExplainResponse),
    ("ExplainedRobot", explain_pb2.ExplainResponse.Robot), ("Run", run_pb2.Run),
    ("Simulation", explain_pb2.SimulateResponse), ("Act", run_pb2.Run.Action),
    ("Step", run_pb2.Run.Step), ("Proof", proof_pb2.ProofReport), ("Scene", play_pb2.Scene),
    ("Generalization", proof_pb2.Generalization), ("Play", play_pb2.PlayResponse),
    ("SceneRobot", play_pb2.Scene.Robot), ("GraphClass", play_pb2.GraphClassesResponse.Class),
    ("Arena", arenas_pb2.ArenaInfo)], ids=lambda value: value if isinstance(value, str) else "")
def test_a_result_has_every_field_of_its_message(kind, message):
    kind = getattr(ringsynth, kind)
    assert set(message.DESCRIPTOR.fields_by_name) <= {*kind.__dataclass_fields__, *vars(kind)}


def test_a_summary_has_the_whole_answer(lab):
    game = lab.synthesize(Problem(3, 9), report_on=[(2, 2, 2), (3, 2, 1)])
    assert (game.lost.periodic, game.coverage, game.problem) == (1, None, Problem(3, 9))
    assert [(row.gaps, row.cost) for row in game.reported] == [((2, 2, 2), None), ((1, 2, 3), 5)]
    assert game.total_cost == sum(row.cost or 0 for row in lab.table(Problem(3, 9)).rows)
    searched = lab.synthesize(Problem(4, 7, "async"))
    assert len(searched.coverage.left_out) == searched.starts - searched.served_starts > 0
    patrol = lab.synthesize(PATROL)
    assert (patrol.lost, patrol.coverage.optimal, patrol.problem) == (None, None, PATROL)
    assert patrol.rules.observations == len(lab.table(PATROL).rules)


def test_a_verdict_is_no_bool(lab):
    rings = []
    report = lab.verify(NAIVE, range(5, 8), progress=rings.append)
    assert not report.holds and report.verdict == "fails" and tuple(rings) == report.rings
    for value in (report, report.verdict):
        with pytest.raises(TypeError, match="three"):
            bool(value)


def test_a_large_table_goes_up_in_pieces(start_server):
    with Lab(start_server("--max-message-size=1500000").address) as small:
        padded = small.export(Problem(3, 9)).text.replace("\n", " " * 250_000 + "\n")
        assert small.verify(Rules(padded, "table"), 9).starts == 11


@pytest.mark.parametrize("problem, flags, formats", [
    (Problem(3, 7), "-k3 -n7", "jsonl csv c promela pgsolver dot tiga"),
    (Problem(4, 7, "async", starts=((0, 0, 0, 3),)), "--start 0,0,0,3 --scheduler async", "dimacs"),
    (PATROL, PATROL_FLAGS, "rules promela")])
def test_an_export_is_the_clis(server, lab, tmp_path, problem, flags, formats):
    for name in formats.split():
        lab.export_to(tmp_path / name, problem, name)
        assert (tmp_path / name).read_text() == str(lab.export(problem, name)) == server.cli(
            "export", *flags.split(), "--format", name).stdout


def test_promela_takes_rules(server, lab):
    assert lab.promela(PAPER, 6, scheduler="async", starts="rigid").text == server.cli(
        "export", "--format=promela", "-n6", "--scheduler=async", "--start=rigid", PAPER).stdout


def test_a_failed_export_leaves_the_old_file_and_a_link_stays(lab, tmp_path):
    (tmp_path / "old").write_text("old")
    (tmp_path / "old").chmod(0o640)
    (tmp_path / "link").symlink_to("old")
    with pytest.raises(RingSynthError, match="INVALID_ARGUMENT"):
        lab.export_to(tmp_path / "link", Problem(3, 7), "rules")
    assert (tmp_path / "old").read_text() == "old" and len(list(tmp_path.iterdir())) == 2
    lab.export(Problem(3, 7), "csv").save(tmp_path / "link")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "old").read_text().startswith("gaps")
    assert (tmp_path / "old").stat().st_mode & 0o777 == 0o640


def test_a_partial_strategy_warns_in_every_call(start_server):
    cut = start_server("--synthesis-work=1000000")
    problem, gathered = Problem(4, 17, "async"), (-1, -1, -1, 16)
    with Lab(cut.address) as lab:
        for call in (lambda: lab.explain(problem, gathered).not_final,
                     lambda: lab.simulate(problem, gathered).not_final,
                     lambda: lab.table(problem).not_final,
                     lambda: lab.export(problem, "csv").not_final,
                     lambda: lab.verify(problem).partial_strategy,
                     lambda: lab.play(problem, gathered).strategy_id,
                     lambda: lab.promela(problem).text == cut.cli(
                         "export", "-k4", "-n17", "--scheduler=async", "--format=promela",
                         code=3).stdout):
            with pytest.warns(RingSynthWarning, match="not final") as caught:
                assert call()
            assert [warning.filename for warning in caught] == [__file__]


def test_a_proof_folder_is_the_clis_and_each_replaces_the_other(server, lab, tmp_path):
    def files(folder):
        return {path.name: path.read_bytes() for path in (tmp_path / folder).iterdir()}

    regions = RULES / "three-robots-local-weak.rules"
    server.cli("prove", regions, "--scheduler=async", "--export", tmp_path / "cli")
    server.cli("prove", SHORT, "--export", tmp_path / "ours")
    assert lab.prove(regions, scheduler="async", export=tmp_path / "ours").certificate.regions
    assert files("ours") == files("cli") and "certificate.txt" in files("ours")

    (tmp_path / "ours/mine.smt2").write_text("(check-sat)")
    with open(tmp_path / "ours/certificate.txt", "a") as edited:
        edited.write("a note\n")
    with pytest.warns(RingSynthWarning, match="kept as certificate.txt.~1~"):
        proof = lab.prove(SHORT, export=tmp_path / "ours")
    assert set(files("ours")) == {"mine.smt2", "certificate.txt.~1~",
                                  *(f"{each.name}.smt2" for each in proof.obligations)}


def test_the_digest_of_short_texts():
    assert (digest(b""), digest(b"abc")) == ("ef46db3751d8e999", "44bc2cf5ad770999")


def test_a_sweep_is_the_clis(server, lab):
    seen = []
    grid = lab.sweep((Problem(k, n, scheduler, starts="tower-free", crashes=crashes)
                      for crashes in (0, 2) for scheduler in ("async", "fsync")
                      for k in (2, 3) for n in (5, 6)), progress=seen.append)
    flags = "-k2,3 -n5,6 --scheduler async,fsync --crashes 0,2 --start tower-free".split()
    assert repr(grid) == server.cli("synth", *flags, code=3).stdout
    for name in ("markdown", "latex", "csv"):
        assert grid.draw(name).text == server.cli("synth", *flags, "--format", name, code=3).stdout
    assert set(seen) == set(grid.cells) and len(seen) == 16 and not grid.decided
    for cell in grid.cells:
        if cell.answer == "possible":
            assert lab.synthesize(cell.problem).strategy_id == cell.strategy_id


def test_a_sweep_checks_first_and_may_solve_nothing(start_server):
    with Lab(start_server().address) as lab:
        for problems, words in [([Problem(3, 9), Problem(3, 9, objective="rounds")], "place"),
                                ([Problem(3, 9, crashes=3)], "crashes"), ([], "no cell"),
                                ((Problem(3, n) for n in range(3, 10**9)), "10,000")]:
            with pytest.raises(RingSynthError, match="INVALID_ARGUMENT.*" + words):
                lab.sweep(problems)
        assert not lab.arenas().arenas
        lab.synthesize(Problem(3, 8))
        kept, other = lab.sweep([Problem(3, 8), Problem(3, 9)], cached_only=True).cells
        assert kept.cached and other.reason.startswith("not in the cache")
        [arena] = lab.arenas().arenas
        assert (arena.problem, arena.state) == (Problem(3, 8), "ready")
        assert lab.evict(arena.problem) and not lab.evict(arena.problem)


def test_a_play_takes_the_steps_of_a_counterexample(lab):
    rules = Rules.read(RULES / "stale-view.rules").under("async")
    wrong = lab.verify(rules, 8).counterexample
    play = first = lab.play(rules, Positions(wrong.start), nodes=8)
    for step in wrong.steps:
        play = play.step(*step.actions)
    assert play.run.positions == wrong.positions and first.scene.verdict is Verdict.FAILS
    assert play.undo(len(wrong.steps)) == first
    with pytest.raises(RingSynthError, match="INVALID_ARGUMENT"):
        first.step(0, 1)


def test_the_servers_adversary_plays_on_and_the_graph_has_its_run(lab):
    problem = Problem(3, 9, "ssync")
    play = lab.play(problem)
    assert len(play.play_on(1, seed=1).run.steps) == 1
    end = play.play_on()
    assert end.run.ending is Ending.GATHERED and end.scene.moves == play.scene.remaining_moves
    classes = lab.graph(problem).classes
    edges = {(each.name, classes[i].name) for each in classes for i in each.successors}
    names = [scene.name for scene in end.scenes]
    assert {(a, b) for a, b in zip(names, names[1:]) if a != b} <= edges != set()


def test_a_table_has_a_length_iterates_and_looks_up(lab):
    table = lab.table(Problem(3, 9))
    assert len(table) == 12 and tuple(table) == table.rows
    assert table[3, 2, 1] is table[[2, 3, 1]] is table[1, 2, 3] and table[3, 2, 1].cost == 5
    assert all(table[row.gaps] is row for row in table) and (1, 2, 4) not in table
    with pytest.raises(KeyError):
        table[1, 2, 4]
    with pytest.raises(TypeError, match="rows"):
        table[0]
    assert pickle.loads(pickle.dumps(table)) == table
    patrol = lab.table(PATROL)
    assert len(patrol) > 1 and all(patrol[rule.observation] is rule for rule in patrol)


def test_in_networkx_the_won_classes_are_those_that_lead_to_the_gathered_one(lab):
    graph = lab.graph(Problem(3, 9, "ssync")).to_networkx()
    gathered = next(name for name in graph if name.gaps == (-1, -1, 8))
    won = {name for name, verdict in graph.nodes(data="verdict") if verdict == "holds"}
    assert networkx.ancestors(graph, gathered) | {gathered} == won and len(won) == len(graph) - 1


def test_frames(lab):
    table = lab.table(Problem(3, 9)).to_frame().set_index("symmetry")
    assert str(table.cost.dtype) == "Int64" and table.cost.isna().tolist().count(True) == 1
    assert table.loc["periodic", "moves"] == ("stay",) * 3
    assert lab.table(PATROL).to_frame().observation.tolist() == ["b [a] .", "a [b] ."]
    rings = lab.verify(PAPER, range(5, 8)).to_frame()
    assert rings.nodes.tolist() == [5, 6, 7] and set(rings.verdict) == {"holds"}
    run_ = lab.simulate(Problem(3, 10), (1, 2, 4)).run
    assert run_.to_frame().pivot(index="step", columns="robot", values="node").values.tolist() == [
        list(nodes) for nodes in run_.positions]
    grid = lab.sweep(Problem(3, n) for n in (8, 9)).to_frame()
    assert grid[["nodes", "served_starts", "mark"]].values.tolist() == [
        [8, 10, "yes"], [9, 11, "11/12"]]
    assert {"robots", "state"} <= set(lab.arenas().to_frame())
    assert lab.explain(Problem(3, 10), (1, 2, 4)).to_frame().move[0] == Move.FORWARD.value


def test_pictures_are_the_clis_and_need_an_open_lab(server, lab, tmp_path):
    server.cli("simulate", "--config=1,2,4", "--picture", tmp_path / "a.tex", "--no-legend",
               "--scenes=0,last", "--width=8cm")
    server.cli("explain", "--config=1,1,5", "--picture", tmp_path / "a.svg")
    run_ = lab.simulate(Problem(3, 10), (1, 2, 4)).run
    assert run_.draw("tikz", legend=False, scenes="0,last", width="8cm").text == (
        tmp_path / "a.tex").read_text()
    assert lab.explain(Problem(3, 10), (1, 1, 5))._repr_svg_() == (tmp_path / "a.svg").read_text()
    assert copy.deepcopy(run_)._repr_svg_() is None
    lab.close()
    assert run_._repr_svg_() is None
    with pytest.raises(RingSynthError, match="closed"):
        run_.draw()


def test_users_text_stays_text_in_jupyter(lab):
    report = lab.verify(NAIVE, 6)
    page = dataclasses.replace(report, warnings=("<script>$x$",))._repr_html_()
    assert "&lt;script&gt;$x$" in page and "<script" not in page and "<svg" not in page
    assert 'src="data:image/svg+xml' in page and "mathjax_ignore" in page


@pytest.mark.parametrize("call, error, words", [
    (lambda lab: lab.verify("paper.rules", 9), TypeError, "Rules.read"),
    (lambda lab: lab.verify(PAPER), ValueError, "nodes=10"),
    (lambda lab: lab.verify(PAPER, 9, strategy_id="x"), ValueError, "file"),
    (lambda lab: lab.verify(Rules("robots 3\n(a, b) ->", "mine"), 9), RingSynthError, "mine:2"),
    (lambda lab: lab.simulate(Problem(3, 10), "1,2,4"), TypeError, "Positions"),
    (lambda lab: lab.simulate(Problem(3, 10), (1, 2, 4), nodes=9), ValueError, "has 10"),
    (lambda lab: lab.prove(NAIVE.under(crashes=1)), ValueError, "crashes"),
    (lambda lab: lab.export(Problem(3, 9), strategy_id="x"), RingSynthError, "PRECONDITION")])
def test_a_mistake_is_named(lab, call, error, words):
    with pytest.raises(error, match=words):
        call(lab)


def test_a_controller_loads_no_more_than_it_needs():
    loaded = run(sys.executable, "-c", "import sys, ringsynth; print(*sys.modules);"
                 "from ringsynth import *; print(*sys.modules)",
                 env={"PYTHONPATH": BUILD / "python"}).stdout.splitlines()
    light, whole = (set(line.split()) for line in loaded)
    assert {name for name in light if name.count(".") == 1 and name.startswith("ringsynth")} == {
        f"ringsynth.{name}"
        for name in ("client", "connection", "model", "topology", "v1", "values", "wire")}
    assert "ringsynth.lab" in whole and "pandas" not in whole


def test_the_robots_with_lights_patrol(server):
    rounds = run(sys.executable, ROOT / "client/examples/controllers/lights.py", server.address, 18,
                 env={"PYTHONPATH": BUILD / "python"}).stdout.splitlines()
    assert "\n".join(rounds[:3]) in (ROOT / "docs/how-to/controllers.md").read_text()
    assert all(set(node) != {"."} for node in zip(*map(str.split, rounds[9:])))
