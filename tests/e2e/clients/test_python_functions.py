"""A function or a dict is the same algorithm as its rule file, or else a clear error."""

import collections
import dataclasses
import itertools
import random
import re

import pytest

from harness import ROOT
from ringsynth import (Algorithm, AlgorithmError, Lab, Move, Problem, RingSynthError,
                       RingSynthWarning, Rules, Start)
from ringsynth.views import Fleet, count_ring_views

RULES = ROOT / "client/examples/rules"
COUNTS_TO = {"strong": (99, 99), "weak": (2, 2), "local-strong": (99, 1), "local-weak": (2, 1),
             "none": (1, 1)}


@pytest.fixture
def lab(server):
    with Lab(server.address) as opened:
        yield opened


def gather(view):
    if len(view.gaps) == 3:
        a, b, c = view.gaps
        if b <= a <= c:
            return "forward"


def caterpillar(view):
    return {("a", "", "a", "b"): "right", ("b", "", "ab", "b"): ("right", "a"),
            ("a", "a", "ab", ""): "right, b"}.get((view.light, *map(view.lights, (-1, 0, 1))))


def explore(view):
    counts, gaps = [view.count(offset) for offset in view.occupied], view.gaps
    if ((counts, gaps[:3]) == ([1, 1, 1, 1], (0, 0, 1))
            or counts == [1, 1, 2] and (gaps[0], gaps[2]) == (1, 0)
            or counts == [1, 2, 1] and gaps[0] > 1 and gaps[1] == 1):
        return Move.FORWARD


def gather_blindly(view):
    a, *rest = view.gaps
    return 1 if view.count(0) == 1 and rest and a <= rest[-1] and (
        len(rest) == 1 or rest[0] <= a) else None


def approach(view):
    return "forward" if len(view.gaps) == 2 and view.gaps[0] < view.gaps[1] else None


def clockwise(view):
    return "forward" if len(view.gaps) > 1 and view.gaps[0] == min(view.gaps) else "stay"


def follow(view):
    if view.count(1) and not view.count(-2):
        return "right", "b"
    return "a" if view.count(0) == 2 else None


def fetch(view):
    if view.light == "a" and len(view.gaps) == 2 and view.gaps[0] < view.gaps[1]:
        return "forward", "b"
    return "a" if view.light == "b" else None


def example(name):
    """A function has no `nodes` line."""
    return re.sub("^nodes .*", "", (RULES / f"{name}.rules").read_text(), flags=re.M)


TWINS = {
    "paper": (Algorithm(gather, 3, "async"), range(3, 11),
              example("three-robots").replace("robots 3\n", "robots 3\nscheduler async\n")),
    "lights and short sight": (
        Algorithm(caterpillar, 3, "async", "perpetual", visibility=1, colours=2,
                  starts="(0, 0, _) lights abb"), range(3, 8), example("patrol-caterpillar")),
    "weak": (Algorithm(explore, 4, "async", "explore", "weak", starts="(0, 0, 1, _)"),
             range(7, 10), example("explore-weak")),
    "local-weak": (Algorithm(gather_blindly, 3, multiplicity="local-weak", starts="aperiodic"),
                   range(4, 10), example("three-robots-local-weak")),
    "crashes": (Algorithm(approach, 2, multiplicity="none", crashes=1,
                          starts="(a, b) if a % 2 = 1 and 0 < a < b"), range(4, 11),
                example("gather-crash")),
    "chirality": (Algorithm(clockwise, 3, "ssync", chirality=True), range(4, 9),
                  "robots 3\nscheduler ssync\nchirality\n(a, b) if a <= b -> forward\n"
                  "(a, b, c) if a <= b and a <= c -> forward"),
    "sight that wraps": (
        Algorithm(follow, 3, "ssync", multiplicity="local-weak", visibility=3, chirality=True,
                  colours=2), range(3, 10),
        "robots 3\nscheduler ssync\nmultiplicity local-weak\nvisibility 3\nchirality\ncolours 2\n"
        "_ . _ [_] not . _ _ -> right, b\n_ _ _ [aa or ab or ba or bb] _ _ _ -> a"),
    "lights and whole ring": (
        Algorithm(fetch, 2, "ssync", colours=2), range(4, 9),
        "robots 2\nscheduler ssync\ncolours 2\n([a], x, y) if x < y -> forward, b\n"
        "([b], _, _) -> a\n([ba or bb], _) -> a")}


def essence(report):
    """All but the names of rules, and what a rule file claims without saying so."""
    run = report.counterexample
    return dataclasses.replace(
        report, strategy_id="", unfired_rules=(), failing_unclaimed_starts=0,
        counterexample=run and (run.positions, run.ending), rings=tuple(map(essence, report.rings))
    ), report.conclusion


@pytest.mark.parametrize("name", TWINS)
def test_a_function_and_its_mutants_fare_as_their_rule_files(lab, name):
    algorithm, rings, text = TWINS[name]
    original = lab.verify(Rules(text), rings)
    assert essence(lab.verify(algorithm, rings)) == essence(original)
    nodes = rings[-1]
    graph = lab.graph(Rules(text), nodes).classes
    assert lab.graph(algorithm, nodes).classes == graph

    # The server names the views to change, so one that the client overlooks makes a difference.
    chance = random.Random(name)
    reached = sorted({robot.observation for each in graph
                      for robot in lab.play(Rules(text), each.name).scene.robots})
    first_rule = re.search("^[^#\n]*->", text, re.M).start()
    changed = 0
    for seen in chance.choices(reached, k=6):
        action = chance.choice(["forward", "backward", "stay"])
        if algorithm.colours > 1:
            action += chance.choice([", a", ", b"])

        def mutant(view):
            if view.text == seen:
                return action
            if algorithm.chirality or view.mirrored.text != seen:
                return algorithm.decide(view)

        ours = dataclasses.replace(algorithm, decide=mutant)
        theirs = Rules(f"{text[:first_rule]}{seen} -> {action}\n{text[first_rule:]}")
        assert essence(lab.verify(ours, rings)) == essence(lab.verify(theirs, rings)), seen
        classes = lab.graph(ours, nodes).classes
        assert classes == lab.graph(theirs, nodes).classes, seen
        changed += classes != graph
    assert changed


def sensed(robots, nodes, multiplicity, visibility, colours):
    """What a robot on node 0 observes, in every placement of the others."""
    offsets = range(-visibility, visibility + 1) if visibility else range(nodes)
    places = list(itertools.product(range(nodes), "abc"[:colours]))
    for light in "abc"[:colours]:
        for others in itertools.combinations_with_replacement(places, robots - 1):
            counts = collections.Counter([(0, light), *others])
            yield light, tuple("".join(
                colour * min(counts[offset % nodes, colour], COUNTS_TO[multiplicity][offset != 0])
                for colour in "abc") for offset in offsets)


@pytest.mark.parametrize("multiplicity", COUNTS_TO)
def test_the_views_are_just_those_of_all_placements(multiplicity):
    for k, n, visibility, colours in itertools.product(
            (1, 2, 3, 4, 5), (3, 4, 5, 6), (0, 1, 2, 4), (1, 2, 3)):
        if k + colours > 6:
            continue
        offsets = range(-visibility, visibility + 1) if visibility else range(n)
        views = Algorithm({}, k, multiplicity=multiplicity, visibility=visibility,
                          colours=colours).views(n)
        assert sorted((view.light, tuple(map(view.lights, offsets))) for view in views) == sorted(
            set(sensed(k, n, multiplicity, visibility, colours))), (k, n, visibility, colours)
        assert len(views) == count_ring_views(Fleet(k, multiplicity, visibility, False, colours), n)
        assert {view.mirrored for view in views} == set(views)


def test_what_a_view_tells():
    views = {view.text: view for view in Algorithm({}, 4).views(9)}
    view = views["([1], 2, [2], 0, [1], 4)"]
    assert (view.gaps, view.occupied, view.k, view.n) == ((2, -1, 0, 4), (0, 3, 4), 4, 9)
    assert [view.count(offset) for offset in (3, -6, 1)] == [2, 2, 0]
    assert view.mirrored.gaps == (4, 0, -1, 2) and not view.disoriented
    assert views["([3], 2, [1], 5)"].gaps == (2, 5) and views["([4], 8)"].disoriented
    with pytest.raises(TypeError, match="view.gaps"):
        view == (2, -1, 0, 4)
    [near] = [view for view in Algorithm({}, 3, visibility=1, colours=2).views(10**9)
              if str(view) == ". [ba] b"]
    assert (near.light, near.lights(0), near.lights(1), near.count(-1)) == ("b", "ab", "b", 0)


@pytest.mark.parametrize("options", [
    dict(nodes=[5, 9, 7]), dict(nodes=range(5, 12), max_states=14, scheduler="ssync"),
    dict(nodes=range(5, 12), max_states=14, starts="all"), dict(nodes=range(3, 9), starts="rigid"),
    dict(starts=[(1, 2, 4), (0, 0, 7)])], ids=str)
def test_several_rings_add_up_as_on_the_server(lab, options):
    seen = []
    ours = lab.verify(gather, robots=3, progress=seen.append, **options)
    assert essence(ours) == essence(lab.verify(RULES / "three-robots.rules", **options))
    assert tuple(seen) == ours.rings


@pytest.mark.parametrize("scheduler, objective", [("fsync", "rounds"), ("ssync", "moves")])
def test_costs_above_the_least_add_up_too(lab, scheduler, objective):
    text = (RULES / "stale-view.rules").read_text()
    table = {(0, 3, 2): "forward"}

    def detour(view):
        a, b, c = view.gaps if len(view.gaps) == 3 else (0, 0, 0)
        if view.gaps in table or view.mirrored.gaps in table:
            return table.get(view.gaps)
        if b == -1 and a <= c or a == b < c or b < a == c or a < b < c or b < a < c:
            return "forward"

    ours = lab.verify(Algorithm(detour, 3).under(scheduler, objective=objective), range(6, 11))
    assert ours.optimal is False and essence(ours) == essence(
        lab.verify(Rules(text).under(scheduler, objective=objective), range(6, 11)))


def test_a_ring_with_only_the_gathered_start_is_refused_only_alone(lab):
    with pytest.raises(RingSynthError, match="only start is the gathered"):
        lab.verify(approach, [4], robots=2, scheduler="ssync")
    assert essence(lab.verify(approach, range(3, 9), robots=2)) == essence(
        lab.verify(Rules("robots 2\n(a, b) if a < b -> forward"), range(3, 9)))
    with pytest.raises(RingSynthError) as refusal:
        lab.verify(gather, range(3, 6), robots=3, starts="rigid-tower-free")
    assert refusal.value.reason == "no-start"


def test_the_timeout_is_for_all_rings_together(lab, monkeypatch):
    class Clock:
        now = 0

        @classmethod
        def monotonic(cls):
            return cls.now

    monkeypatch.setattr("ringsynth.verification.time", Clock)
    report = lab.verify(gather, range(5, 9), robots=3, timeout=60,
                        progress=lambda ring: setattr(Clock, "now", Clock.now + 40))
    assert [ring.verdict for ring in report.rings] == ["holds", "holds", "undecided"]
    assert (report.verdict, report.last_nodes, report.conclusion.final) == ("undecided", 7, False)


def test_every_call_takes_a_function(lab, tmp_path):
    rules, start = RULES / "three-robots.rules", (1, 2, 4)
    assert lab.move(gather, (2, 1, 4)).move is lab.move(rules, (2, 1, 4)).move is Move.FORWARD
    assert lab.simulate(gather, start).run.positions == lab.simulate(rules, start).run.positions
    assert [robot.move for robot in lab.explain(gather, start).robots] == [
        robot.move for robot in lab.explain(rules, start).robots]
    assert lab.play(gather, start).step(0).play_on().run.ending == "gathered"
    assert lab.play(gather, nodes=10, robots=3).scene.verdict == "holds"
    assert "ltl" in lab.promela(gather, 6, robots=3).text
    lab.export_to(tmp_path / "mine.csv", gather, "csv", nodes=10, robots=3)
    assert lab.verify(tmp_path / "mine.csv", 10).holds
    assert "ringsynth_decide" in lab.export(gather, "c", nodes=10, robots=3).text
    assert lab.verify(Algorithm(gather, 3).tabulate(10), 10) == lab.verify(gather, 10, robots=3)


def test_an_uploaded_function_answers_robots(start_server, tmp_path):
    with Lab(start_server(f"--cache-dir={tmp_path}/cache").address) as lab:
        kept = lab.upload(gather, 10, robots=3)
        assert kept.holds and lab.next_move(
            kept.problem, (4, 1, 2), strategy_id=kept.strategy_id).move is Move.BACKWARD


def test_under_keeps_the_model_that_a_function_is_written_for(lab):
    rules = Rules.read(RULES / "three-robots.rules")
    assert essence(lab.verify(Algorithm(gather, 3).under(chirality=True), 8)) == essence(
        lab.verify(rules.under(chirality=True), 8))


def test_a_dict_may_come_from_a_strategy(lab):
    problem = Problem(3, 10, "ssync")
    views = Algorithm({}, 3).views(10)
    moves = dict(zip(views, lab.next_moves(problem, [view.gaps for view in views])))
    assert lab.verify(moves, 10, robots=3, scheduler="ssync").optimal

    start = Start((0, 7), "ab")
    table = lab.table(Problem(2, 9, task="perpetual", visibility=1, colours=2, starts=(start,)))
    patrol = Algorithm({rule.observation: rule for rule in table}, 2, task="perpetual",
                       visibility=1, colours=2, starts=[start, Start((0, 7), "ba"), (0, 6)])
    assert [ring.verdict for ring in lab.verify(patrol, [8, 9]).rings] == ["fails", "holds"]


def test_spellings_give_one_table():
    def table(key, action, **model):
        return Algorithm({key: action}, 3, **model).tabulate(10).content

    assert len({table(*entry) for entry in [
        ((2, 6), "forward"), ((-1, 2, 6), Move.FORWARD), ("(2, 6)", 1), ((6, 2), "LEFT"),
        ("([2], 2, [1], 6)", ("right", None)), ("[aa]6[a]2", [-1, "a"])]}) == 1
    lights = dict(visibility=1, colours=2)
    assert len({table(*entry, **lights) for entry in [
        (". [a] ab", ("forward", "b")), ("0 [A] ba", "right, b"),
        ("ba[a].", (Move.BACKWARD, "B"))]}) == 1
    assert table(". [a] b", "b", **lights) == table(". [a] b", (None, "b"), **lights)
    assert table(". [ab] b", "right", **lights) != table(". [ba] b", "right", **lights)


def test_what_can_have_no_effect_warns(lab):
    with pytest.warns(RingSynthWarning, match=r"no robot sees .* n = 10: \(1, 2, 5\)$") as caught:
        lab.verify({(1, 2, 4): "forward", (1, 2, 5): "forward"}, 10, robots=3)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(RingSynthWarning, match="never moves"):
        assert lab.verify(lambda view: None, 10, robots=3).verdict == "fails"


def test_an_exception_keeps_its_cause_and_names_its_view(lab):
    def forgets_towers(view):
        a, b, c = view.gaps

    with pytest.raises(AlgorithmError, match=r"forgets_towers raised ValueError .*\[3\]") as error:
        lab.verify(forgets_towers, 10, robots=3)
    assert error.value.view.gaps == (9,) and "unpack" in str(error.value.__cause__)


SHORT = dict(visibility=1, colours=2)


@pytest.mark.parametrize("decide, model, words", [
    (lambda view: "forward", {}, "forward for .* but forward for .* read the other way"),
    (lambda view: approach(view) or "stay", {}, "answer None for one"),
    (lambda view: "b" if view.count(1) else "a", SHORT, "light a .* but stay with light b"),
    ({(1, 2, 4): "forward", (4, 2, 1): "stay"}, {}, "read the other way"),
    (lambda view: "either", {}, "not disoriented"),
    ({(9,): "either"}, dict(chirality=True), "not disoriented"),
    (lambda view: view.gaps[0] > 2, {}, "gives True .* an action is"),
    (lambda view: "froward", {}, "'froward'"), (lambda view: (1, "c"), SHORT, "a light is a or b"),
    (lambda view: view.gaps, SHORT, "neither n nor the gaps"),
    (lambda view: view.count(2), SHORT, "beyond the visibility"),
    (lambda view: view[0], {}, "TypeError"),
    ({(1, 2, 5): "forward"}, {}, "no robot sees"), ({5: "forward"}, {}, "a key is"),
    ({"_ [a] b": "left"}, SHORT, "spells out 3 nodes"), ({". [a] c": "left"}, SHORT, "no light c"),
    ({(1, 2, 4): "left"}, SHORT, "sees no gaps"), ({". [1] 1": "left"}, {}, "whole ring"),
    ({(2, 6): "forward", "([2], 2, [1], 6)": "stay"}, {}, "both stand for")])
def test_an_unclear_algorithm_is_an_error(lab, decide, model, words):
    with pytest.raises(AlgorithmError, match=words):
        lab.verify(Algorithm(decide, 3, **model), 10)


def never(view):
    pytest.fail("the function was asked")


@pytest.mark.parametrize("call, error, words", [
    (lambda lab: lab.verify(never, 10), ValueError, "robots=3"),
    (lambda lab: lab.verify(never, robots=3), ValueError, "nodes=10"),
    (lambda lab: lab.verify(never, 2, robots=3), ValueError, "nodes is 2"),
    (lambda lab: lab.verify(never, 10, robots=65), ValueError, "robots is 65"),
    (lambda lab: lab.verify(never, 1414, robots=3), ValueError, "1,000,405 views"),
    (lambda lab: lab.verify(never, range(3, 999), robots=3), ValueError, "3 to 181 nodes"),
    (lambda lab: lab.graph(Algorithm(never, 64, colours=8), 10**9), ValueError, "1,000,000 in"),
    (lambda lab: lab.verify(never, range(3, 10**9), robots=1), ValueError, "10,000"),
    (lambda lab: lab.upload(never, range(5, 7), robots=3), ValueError, "one ring"),
    (lambda lab: lab.prove(never), TypeError, "rule file"),
    (lambda lab: Algorithm(never, multiplicity="some"), ValueError, "local-weak"),
    (lambda lab: lab.verify(collections.defaultdict(str), 9, robots=3), TypeError, "default"),
    (lambda lab: lab.verify(Problem(3, 9), robots=4), ValueError, "has 3"),
    (lambda lab: lab.simulate(Algorithm(gather, 3), (1, 2)), RingSynthError, "3 robots")])
def test_a_mistake_is_named_before_any_work(lab, call, error, words):
    with pytest.raises(error, match=words):
        call(lab)


def test_a_table_that_is_too_large_to_send_says_so(start_server):
    with Lab(start_server("--max-message-size=20000").address) as lab:
        with pytest.raises(RingSynthError, match="gather takes .* bytes.*--max-message-size"):
            lab.move(gather, (1, 2, 94))
