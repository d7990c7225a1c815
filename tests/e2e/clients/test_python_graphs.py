"""The Python package on graphs that are no rings."""

import itertools
import pickle

import networkx
import pytest

from harness import ROOT
from ringsynth import (Algorithm, AlgorithmError, Lab, Move, Observation, Positions, Problem,
                       RingSynthError, RingSynthWarning, Start, nodes_of)

PAIR = ROOT / "client/examples/rules/grid-pair.rules"
CORNER = Start(nodes=((0, 0), (0, 1)), lights="ab")
SIGHT = {"task": "perpetual", "exclusive": True, "visibility": 1, "chirality": True, "colours": 2}
PATROL = Problem(2, graph="grid:3x3", starts=(CORNER,), **SIGHT)


@pytest.fixture
def lab(server):
    with Lab(server.address) as opened:
        yield opened


def test_results_name_the_graph_and_its_nodes(lab):
    summary = lab.synthesize(PATROL, report_on=[CORNER])
    assert summary.problem.graph == "grid:3x3" and summary.problem.exclusive
    assert summary.served == (Start(nodes=("0", "1"), lights="ab", graph="grid:3x3"),)
    assert summary.reported[0].nodes == ("0", "1") and "<img" in summary._repr_html_()
    assert lab.synthesize(summary.problem).strategy_id == summary.strategy_id
    assert lab.verify(PATROL).graphs == ("grid:3x3",)
    explained = lab.explain(PATROL, summary.served[0])
    assert (explained.nodes, explained.symmetry) == (("0", "1"), None)
    assert lab.move(PATROL, CORNER).ways == explained.robots[0].ways
    run = lab.simulate(PATROL, Positions((0, 1), "ab")).run
    assert run.graph == "grid:3x3" and len(set(itertools.chain(*run.positions))) == 9
    classes = lab.graph(PATROL)
    assert "@0,1 ab" in classes.reachable_from(summary.served[0]).draw("dot").text


def test_a_file_is_verified_on_several_graphs(lab):
    report = lab.verify(PAIR, graph=["grid:2..3x4", "grid:5x5"])
    assert report.holds and list(report.to_frame().graph) == ["grid:2x4", "grid:3x4", "grid:5x5"]
    assert lab.verify(PAIR, graph="grid:4x4", scheduler="ssync").counterexample.graph == "grid:4x4"
    with pytest.warns(RingSynthWarning, match="forgets"):
        kept = lab.upload(PAIR, graph="grid:4x4")
    follower = lab.decide(kept.problem, ". / . [b] a / .", strategy_id=kept.strategy_id)
    assert follower.move is Move.EAST


@pytest.mark.parametrize("nodes", [
    (3, 1, 2, 10), ((0, 1), (0, 0), (1, 0), (1, 1)), ("b", "New York", "n1", "B"), (1, "1", 0, 2.5),
    tuple(frozenset([each]) for each in range(4)), ("é", "Z", "_", "9")], ids=str)
def test_a_networkx_graph_keeps_its_nodes(lab, nodes):
    graph = networkx.path_graph(nodes)
    start = Start(nodes=(nodes[0], nodes[2]))
    problem = pickle.loads(pickle.dumps(Problem(2, graph=graph, starts=(start,))))
    numbered = nodes_of(graph)
    run = lab.simulate(problem, start).run
    assert tuple(numbered[at] for at in run.start) == start.nodes and run.ending == "gathered"
    for before, after in zip(run.positions, run.positions[1:]):
        assert all(one == other or graph.has_edge(numbered[one], numbered[other])
                   for one, other in zip(before, after))
    seen = Observation(dict.fromkeys(start.nodes, 1), node=nodes[0])
    assert lab.decide(problem, seen).ways == lab.move(problem, start).ways


@pytest.mark.parametrize("graph, cause", [
    (networkx.DiGraph([(0, 1)]), "directed"), (networkx.Graph(), "empty"),
    (networkx.Graph({0: [1], 2: []}), "disconnected"), (networkx.Graph([(0, 1), (1, 1)]), "loop"),
    ([], "empty")])
def test_a_bad_graph_gets_its_cause(graph, cause):
    with pytest.raises(ValueError, match=cause):
        Problem(2, graph=graph)


def test_numbers_are_not_taken_for_nodes(lab):
    problem = Problem(2, graph=networkx.path_graph([1, 2, 3]))
    with pytest.raises(ValueError, match="Start"):
        lab.simulate(problem, Positions((1, 2)))
    with pytest.raises(ValueError, match="no node 0"):
        lab.simulate(problem, Start(nodes=(0, 1)))
    with pytest.raises(ValueError, match="own `node`"):
        lab.decide(problem, Observation({1: 1, 2: 1}))


def test_the_adversary_picks_among_the_ways(lab):
    wander = Algorithm(lambda view: view.to(view.neighbours[0]), robots=1, task="perpetual")
    play = lab.play(wander, Start(nodes=(0,)), graph="star:4")
    assert [(act.move, act.to) for act in play.options] == [(Move.TO_NODE, to) for to in (1, 2, 3)]
    assert [play.step(act).run.positions[-1] for act in play.options] == [(1,), (2,), (3,)]


def test_a_function_on_a_networkx_graph(lab):
    tree = networkx.Graph([("root", "a"), ("root", "b"), ("b", "c"), ("root", "d")])

    def to_the_root(view):
        return view.to(networkx.shortest_path(tree, view.node, "root")[1]) if (
            view.node != "root") else None

    assert lab.verify(to_the_root, graph=tree, robots=3, scheduler="async", starts="all").holds


@pytest.mark.parametrize("problem", [
    PATROL, Problem(2, graph="line:5", starts=(Start(nodes=(0, 2)),))])
def test_a_strategy_as_a_dict_does_the_same(lab, problem):
    model = SIGHT if problem.visibility else {}
    copy = Algorithm({rule.observation: rule for rule in lab.table(problem)},
                     starts=problem.starts, **model)
    ours, theirs = lab.verify(copy, graph=problem.graph, robots=2), lab.verify(problem)
    assert ours.holds and (ours.states, ours.worst_moves) == (theirs.states, theirs.worst_moves)


@pytest.mark.parametrize("graph, nodes, model", [
    ("grid:2x4", 8, {"visibility": 2, "opaque": True, "multiplicity": "none"}),
    ("torus:3x4", 12, {"visibility": 2, "multiplicity": "local-weak"}),
    ("line:7", 7, {"visibility": 1, "colours": 2}), ("hypercube:2", 4, {"colours": 2}),
    (None, 4, {"visibility": 2, "opaque": True})])
def test_a_function_is_asked_about_all_that_the_server_lets_robots_see(lab, graph, nodes, model):
    algorithm = Algorithm(lambda view: "stay", robots=3, **model)
    where = {"graph": graph} if graph else {"nodes": nodes}
    with pytest.warns(RingSynthWarning):
        table = algorithm.tabulate(**where)  # The server reads each view in it.
        seen = {robot.observation
                for places in itertools.combinations_with_replacement(range(nodes), 3)
                if places[0] == 0 or "torus" not in str(graph)
                for robot in lab.explain(table, Positions(places, "abb" * ("colours" in model)),
                                         **where).robots}
    assert len(seen) > 5 and seen <= {view.text for view in algorithm.views(**where)}


@pytest.mark.parametrize("decide, error, cause", [
    (lambda view: "north", AlgorithmError, "into a wall"),
    (lambda view: "forward", AlgorithmError, "on a graph an action is"),
    (lambda view: view.node, AlgorithmError, "knows no nodes"),
    ({"x / x [1] x / x": "stay"}, AlgorithmError, "no robot sees"),
    (lambda view: "stay" if view.wall("east") else "east", RingSynthError, "has two moves")])
def test_an_unclear_function_is_refused(lab, decide, error, cause):
    with pytest.raises(error, match=cause):
        lab.verify(Algorithm(decide, robots=2, visibility=1), graph="grid:3x3")


def test_a_ring_has_no_north(lab):
    with pytest.raises(AlgorithmError, match="an action is"):
        lab.verify(lambda view: Move.NORTH, 5, robots=2)


def test_a_function_is_verified_on_graphs_of_each_kind(lab):
    def along_the_wall(view):
        ways = ["north", "east", "south", "west", "north"]
        return next((way for wall, way in zip(ways, ways[1:])
                     if view.wall(wall) and not view.wall(way)), None)

    patrol = Algorithm(along_the_wall, robots=1, task="perpetual", visibility=1, chirality=True,
                       starts="tower-free")
    assert lab.verify(patrol, graph="grid:2x3").holds
    assert not lab.verify(patrol, graph=["grid:2x3", "torus:3x3"]).holds
