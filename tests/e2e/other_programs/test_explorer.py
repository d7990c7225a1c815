"""The explorer, in Chromium against a real server.

Each test runs twice: at a desk, in light, with an open server; and on a phone, in the dark, with
tokens. None may leave a message in the console.
"""

import itertools
import json
import math
import random
import re
import subprocess
import urllib.parse

import pytest
from google.protobuf.json_format import ParseDict
from selenium.webdriver import ActionChains, Keys

import ring_model
from browser import Page
from harness import CLI, ROOT, SLOW, Server, environment, eventually
from over_http import LISTEN, Port
from ringsynth.v1.play_pb2 import PlayRequest

EXAMPLES = ROOT / "client/examples/rules"
SOLVER, ASKER = "s" * 20, "q" * 20
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module", params=["desk", "phone"])
def site(request, tmp_path_factory):
    folder, phone = tmp_path_factory.mktemp("explorer"), request.param == "phone"
    (folder / "tokens").write_text(f"solve {SOLVER}\nquery {ASKER}\n")
    server = Server(folder / "log", *LISTEN, *["--tokens", folder / "tokens"] * phone)
    page = Page(Port.of(server).url, folder, phone)
    page.server = server
    page.cli = lambda *words, **options: server.cli(
        *words, env={"RINGSYNTH_TOKEN": SOLVER} if phone else {}, **options).stdout
    yield page
    page.driver.quit()
    server.stop()


@pytest.fixture
def page(site):
    if site.phone:
        site.visit(f"{site.url}#token={SOLVER}")
        site.settle()
    yield site
    assert site.complaints() == []


def running_solves(page):
    return [arena for arena in json.loads(page.cli("arenas", "--json"))["arenas"]
            if arena["state"] == "solving"]


def test_one_click_gathers_the_robots(page):
    page.open()
    assert len(set(page.positions())) == 4
    assert page.script("return play.getBoundingClientRect().bottom <= innerHeight")
    page.look("first")
    page.press("Play")
    page.expect("#caption", "Gathered on node")
    assert len(set(page.positions())) == 1
    page.look("gathered")
    loaded = page.script("return performance.getEntriesByType('resource').map((e) => e.name)")
    assert loaded and all(name.startswith(page.url) for name in loaded)


def test_dragging_shows_what_explain_says(page):
    page.open(robots=3, nodes=9, on="0.2.5")
    for robot, node, symmetry in ((2, 6, "rigid"), (2, 7, "node-edge axis")):
        page.drag(robot, node, 9)
        assert page.positions() == [0, 2, node]
        told = json.loads(page.cli("explain", "-k3", "-n9", f"--positions=0,2,{node}", "--json"))
        assert f"{tuple(told['gaps'])} {symmetry}" in page.text("#facts")
        assert f"gather within {told['cost']} moves" in page.text("#facts")
        assert len(page.all("#ring .axis")) == (symmetry != "rigid")
        for row, each in zip(page.texts("#robot-list .knows"), told["robots"], strict=True):
            assert f"sees {tuple(each['view'])}" in row
            assert row.endswith({"stay": "stays", "forward": "goes clockwise", "either": "way",
                                 "backward": "goes anticlockwise"}[each["move"]])
    page.look("dragged")
    page.drag(1, 3, 9)
    page.drag(2, 6, 9)
    page.expect("#facts", "No algorithm serves this run's start")
    assert "periodic" in page.text("#facts")
    page.press("Undo")
    page.settle()
    assert page.positions() == [0, 3, 7]


def test_any_model_can_be_chosen(page):
    page.open(robots=3, nodes=7)
    page.set(visibility=1, any_start=True, colours=2, task="perpetual", starts="all", crashes=1)
    page.expect("#facts", "explore the ring for ever in every fair run")
    page.press("Robot 0: Crash")
    page.expect("#robot-list", "has crashed")
    page.press("Play")
    page.expect("#caption", "Every node is visited again and again")
    assert len(page.all("#ring .visited")) == 7
    page.look("lights")
    page.press("To the start")
    before = page.text("#facts code")
    light = page.find("[data-key=light-1]").get_property("value")
    page.choose("[data-key=light-1]", "ab"[light == "a"])
    page.settle()
    assert page.text("#facts code") != before
    page.set(answered=False, crashes=3)
    page.expect("#stage-error", "Crashes is 3")
    page.look("refused")


def test_a_start_on_the_ring_can_be_the_one_to_serve(page):
    page.open(robots=4, nodes=7, scheduler="async", on="0.1.2.4")
    page.set(starts="placed")
    page.expect("#facts", "Holds")
    page.find("#ring .robot:last-child").send_keys(Keys.LEFT)
    page.expect("#stage-error", "(0, 0, 0, 3)")
    page.keys(Keys.RIGHT)
    page.expect("#facts", "Holds")


def sent_by(label):
    return 0 if "clockwise" not in label else -1 if "anticlockwise" in label else 1


@pytest.mark.parametrize("scheduler", ["ssync", "async", "round-robin"])
def test_a_played_run_is_one_that_both_replays_accept(page, scheduler):
    """The server's has checked each answer. This takes the run from the screen alone."""
    k, n, lot = 4, 9 + 2 * (scheduler == "async"), random.Random(scheduler)
    page.open(robots=k, nodes=n, scheduler=scheduler, on="0.1.3.6" if n == 9 else "0.2.5.7")
    model = ring_model.Model(k, scheduler, "gather", "strong", 0, False, "a", 0)
    replay = ring_model.Run(model, model.read_state(
        [str(n), *(f"{at}a" for at in page.positions())]))
    screens = [page.positions()]
    while len(screens) < 11 and "Gathered" not in page.text("#caption"):
        rows = page.texts("#robot-list .knows")
        buttons = page.all("#robot-list button")
        button = lot.choice([*buttons, *page.all("#robot-list button:not(.quiet)") * 2])
        labels = [button.get_attribute("aria-label")]
        page.tap(button)
        if scheduler == "ssync":
            labels = [each.get_attribute("aria-label") for each in page.all("[aria-pressed=true]")]
            if not labels:
                continue
            page.press("Take the step")
        page.settle()
        for label in labels:
            robot = int(label.split()[1][:-1])
            way = sent_by(label) or sent_by(rows[robot])
            looks = scheduler != "async" or "Look" in label
            replay.take(f"{robot}>a{['', '+', '-'][way]}" if looks else f"{robot}.")
        if scheduler == "ssync":
            replay.take("round")
        screens.append(page.positions())
        assert screens[-1] == replay.state.places
    assert len({*map(tuple, screens)}) > 2
    page.script("scrollTo(0, document.body.scrollHeight)")
    assert page.script("return ring.getBoundingClientRect().top") >= 0, "the ring is out of sight"
    page.look(scheduler)

    # Each look obeyed the strategy that robots are served.
    for seen, direction, _ in replay.actions:
        nodes = {offset: robots for offset, _, robots in seen.sightings}
        occupancy = ",".join(str(nodes.get(offset, 0)) for offset in range(n))
        move = page.cli("move", f"-k{k}", f"-n{n}", "--scheduler", scheduler,
                        "--occupancy", occupancy).split()[0]
        assert direction == {"stay": 0, "forward": 1, "either": 1, "backward": -1}[move]

    link = dict(urllib.parse.parse_qsl(page.link().split("#")[1]))
    ways = {"f": "MOVE_FORWARD", "b": "MOVE_BACKWARD", "": "MOVE_STAY"}
    request = ParseDict({
        "problem": {"robots": k, "nodes": n,
                    "scheduler": "SCHEDULER_" + scheduler.upper().replace("-", "_")},
        "start": {"positions": screens[0]},
        "steps": [{"actions": [{"robot": robot, "move": ways[way]}
                               for robot, way in re.findall(r"(\d+)([fb]?)", step)]}
                  for step in link["steps"].split("-")]}, PlayRequest())
    run = page.server.stub.Play(request, metadata=[("authorization", f"Bearer {SOLVER}")]).run
    assert [list(step.positions) for step in run.steps] == screens[1:]
    for screen in reversed(screens[:-1]):
        page.press("Step back")
        assert page.positions() == screen


def test_the_adversary_directs_and_undoes_and_lets_others_play(page):
    page.open(robots=3, nodes=9, on="0.4.5")
    page.look("disoriented")
    for way, node in (("anticlockwise", 8), ("clockwise", 1)):
        page.press(f"Robot 0: Move {way}")
        page.press("Take the step")
        page.settle()
        assert page.positions() == [node, 4, 5]
        page.press("Undo")
        page.settle()
        assert (page.positions(), page.text("#position")) == ([0, 4, 5], "0 / 0")
    page.set(scheduler="async")
    worst = re.search(r"within (\d+ moves)", page.text("#facts"))[1]
    page.press("Step forward")
    page.expect("#position", "1 /")
    page.find("#scrub").send_keys(Keys.END)
    assert f"So far {worst}" in page.text("#facts") and "Gathered" in page.text("#caption")
    page.choose("#adversary", "random")
    page.expect("#position", "0 / 0")
    page.press("Play")
    page.expect("#caption", "Gathered")


def test_errors_in_rules_are_shown_in_place(page):
    page.open(robots=3, nodes=9, tab="rules")
    page.expect("#lines", "to_tower")
    page.type("#text", f"robots 3\n# ünï\n{MARKUP}: (a, b, c) if a < b -> sideways")
    page.expect("#rule-error", "Line 3, column 53")
    assert (page.text(".wrong mark"), page.text(".wrong .gutter")) == ("sideways", "✕ 3")
    assert "line 3" in page.text("#stage-error") and not page.all("#robot-list li")
    page.look("error")
    page.press("Line 3, column 53:")
    page.keys(Keys.DELETE * 8, "stay")
    page.settle()
    assert page.text("#rule-error") == "" and len(page.positions()) == 3
    page.press("Adversary")
    assert MARKUP in page.text("#robot-list") and not page.all("main img")

    page.press("Rules")
    edited = page.find("#text").get_property("value")
    page.choose("#example", "explore-lights.rules")
    eventually(lambda: page.find("[name=task]").get_property("value") == "explore")
    page.find("#text").send_keys("#")
    page.follow(f"{page.url}#nodes=9&source=rules&rules=robots+2&tab=rules&v=1")
    assert page.texts("#example option")[1:3] == ["my edit 2", "my edit 1"]
    page.choose("#example", "my edit 1")
    eventually(lambda: page.find("#text").get_property("value") == edited)


def test_a_pasted_link_opens_though_the_page_rewrites_its_address_just_then(page):
    page.open(robots=3, nodes=9)
    page.script("""const old = location.href;
        location.hash = "robots=4&nodes=11&v=1";
        history.replaceState(null, "", old)""")
    eventually(lambda: len(page.positions()) == 4)


def test_every_example_opens(page):
    page.open(robots=3, nodes=13, tab="rules")
    for file in sorted(EXAMPLES.glob("*.rules"))[page.phone::2]:
        page.choose("#example", file.name)
        eventually(lambda: page.find("#text").get_property("value") == file.read_text())
        page.settle()
        assert "Undecided" not in page.text("#facts"), file.name


def test_a_counterexample_replays_with_its_rules(page):
    file = EXAMPLES / "stale-view.rules"
    page.open(robots=3, nodes=8, tab="rules")
    page.choose("#example", file.name)
    page.expect("#lines", "detour")
    page.press("Verify")
    page.expect("#report", "Holds 3 robots on 8 nodes, FSYNC")
    page.set(scheduler="async")
    assert page.text("#report") == ""
    page.type("#verify-nodes", "7..8\n")
    page.expect("#report", "Fails 3 robots on 7 to 8 nodes, ASYNC")
    page.press("Replay the counterexample")
    page.expect("#caption", "The robots never stop moving")
    run = json.loads(page.cli("verify", "-n7..8", "--scheduler=async", file, "--json",
                              code=1))["counterexample"]
    page.press("To the start")
    fired = set()
    for step in run["steps"]:
        [action] = step["actions"]
        assert [re.search(r"([a-z_]+):", line)[1] for line in page.texts(".fired")] == (
            [action["rule"]] if action["rule"] else [])
        if action["rule"] == "detour" and action["rule"] not in fired:
            page.look("counterexample")
        fired.add(action["rule"])
        page.press("Step forward")
        assert page.positions() == step["positions"]
    assert "detour" in fired and "Fails" in page.text("#report")
    page.find("#text").send_keys(" ")
    assert page.text("#report") == ""


def test_rules_are_proved_or_refuted_for_every_n(page):
    page.open(robots=3, nodes=9, tab="rules")
    page.expect("#lines", "to_tower")
    page.press("Prove for every n")
    page.expect("#report", "Holds 3 robots on every ring, FSYNC")
    page.look("proof")
    page.set(crashes=1)
    page.press("Prove for every n")
    page.expect("#report", "set crashes there and not in the form")
    page.choose("#example", "paper-literal.rules")
    page.expect("#lines", "literally")
    page.press("Prove for every n")
    page.press("Replay the counterexample")
    page.expect("#caption", "The robots stay apart")


def test_synthesis_says_what_is_won_and_what_is_impossible(page):
    page.open(robots=4, nodes=7, scheduler="async", tab="synthesis")
    page.press("Synthesize")
    page.expect("#summary", "16 of 17 classes that SSYNC wins; no algorithm serves more")
    page.look("synthesis")
    page.set(starts="placed")
    page.press("Synthesize")
    page.expect("#summary", "Not asked")
    page.set(starts="")
    page.press("Synthesize")
    page.press("(0, 0, 0, 3)")
    page.expect("#facts", "No algorithm serves this run's start")
    page.set(answered=False, starts="tower-free")
    assert page.text("#summary") == ""
    page.press("Synthesize")
    page.expect("#summary", "Impossible")
    page.look("impossible")
    page.press("Download the evidence")
    assert page.downloaded("evidence.cnf") == page.cli(
        "export", "-k4", "-n7", "--scheduler=async", "--start=tower-free", "--format=dimacs")

    page.open(robots=3, nodes=7, multiplicity="local-weak", tab="synthesis", summary="yes")
    page.expect("#summary", "tower-free starts")
    page.press("Edit as rules")
    page.expect("#lines", "multiplicity local-weak")
    page.press("Verify")
    page.expect("#report", "Holds")


def test_cancel_and_a_closed_tab_end_the_solve(page):
    slow = {"robots": SLOW.robots, "nodes": SLOW.nodes, "scheduler": "ssync", "tab": "synthesis",
            "on": ".".join(["0"] * SLOW.robots)}
    page.open(**slow)
    page.press("Synthesize")
    eventually(lambda: page.all("#synthesis-job progress[value]") and running_solves(page))
    eventually(page.find("#synthesis-job").is_displayed)
    page.look("progress")
    page.press("Cancel")
    page.expect("#summary", "Cancelled.")
    eventually(lambda: not running_solves(page), seconds=5)

    first = page.driver.current_window_handle
    page.driver.switch_to.new_window("tab")
    hard = {"robots": 3, "nodes": 16, "task": "explore", "multiplicity": "weak", "v": 1}
    page.visit(f"{page.url}#token={SOLVER}&{urllib.parse.urlencode(hard)}")
    eventually(lambda: running_solves(page))
    page.driver.close()
    page.driver.switch_to.window(first)
    eventually(lambda: not running_solves(page), seconds=5)


def test_a_sweep_is_the_clis_grid_and_its_cells_open(page):
    page.open(robots=4, nodes=5, task="explore", multiplicity="weak", starts="tower-free",
              tab="sweep")
    page.type("#sweep-robots", "3, 4")
    page.type("#sweep-nodes", "3..8\n")
    page.press("CSV")
    words = ("synth -k 3,4 -n 3..8 --scheduler fsync,ssync --task explore --multiplicity weak "
             "--start tower-free").split()
    assert page.downloaded("sweep.csv") == page.cli(*words, "--format=csv")
    rows = [line.split()[2:] for line in page.cli(*words).splitlines() if "sync " in line]
    assert page.texts("#grid td button") == sum(rows, [])
    page.click("#grid tbody:last-child tr:last-child td:nth-of-type(3) button")
    page.expect("#facts", "explore the ring and stop")
    assert "4 robots on 5 nodes, SSYNC" in page.text("#cell-detail")
    page.look("sweep")
    marks = page.texts("#grid td button")
    page.type("#sweep-nodes", "5")
    page.visit(page.link())
    page.settle()
    assert page.texts("#grid td button") == marks
    page.click("#grid tbody:last-child tr:last-child td:nth-of-type(3) button")
    page.keys(Keys.RIGHT, Keys.ENTER)
    page.expect("#stage-error", "No algorithm")
    page.type("#sweep-nodes", "9..x\n")
    page.expect("#grid", "“9..x” is no number")


def test_the_graph_has_the_tables_classes_and_costs(page):
    page.open(robots=4, nodes=8, tab="classes")
    page.find(".vertex")
    rows = map(json.loads, page.cli("export", "-k4", "-n8").splitlines())
    assert dict(zip(page.texts(".vertex .name"), page.texts(".vertex .cost"))) == {
        ",".join(map(str, row["gaps"])): str(row["cost"]) if row["gatherable"] else "✕"
        for row in rows}
    page.click(".vertex[data-class='(0, 1, 0, 3)']")
    page.expect("#facts", "(0, 1, 0, 3)")
    assert page.texts(".vertex[aria-current=true] .name") == ["0,1,0,3"]
    page.set(nodes=11)
    page.find(".vertex")
    page.look("classes")
    page.click("#fit")
    page.look("classes-fit")
    page.set(nodes=40)
    page.expect("#graph", "This page draws up to 300 classes")
    assert not page.all("#graph .error")


def test_a_link_brings_back_all_that_is_on_show(page):
    rules = f"# {MARKUP} ü & #\n" + (EXAMPLES / "gather-crash.rules").read_text()
    page.open(nodes=9, source="rules", rules=rules, on="0.4", tab="rules")
    page.press("Verify")
    page.expect("#report", "Holds")
    page.press("Adversary")
    page.press("Robot 1: Crash")
    page.settle()
    page.press("Play")
    page.expect("#caption", "Gathered")
    page.press("Step back")
    page.press("Rules")
    page.press("Share")
    page.look("share")
    page.press("Close")
    link, shown, robots = page.link(), page.text("main"), page.positions()
    assert SOLVER not in link
    eventually(lambda: page.driver.current_url == link)
    page.visit(link)
    page.expect("#report", "Holds")
    assert (page.text("main"), page.positions()) == (shown, robots)
    assert page.find("#text").get_property("value") == rules


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_a_pasted_link_asks_for_its_own_results(page):
    def link(**fields):
        return f"{page.url}#{urllib.parse.urlencode(fields | {'v': 1})}"

    page.open()
    for nodes in (7, 8):
        page.follow(link(robots=3, nodes=nodes, tab="synthesis", summary="yes"))
        page.expect("#summary", f"Solved 3 robots on {nodes} nodes")
    for name in ("paper", "stale-view"):
        page.follow(link(nodes=8, source="rules", rules=(EXAMPLES / f"{name}.rules").read_text(),
                         tab="rules", check="verify", **{"verify-nodes": "6..7"}))
        page.expect("#report", "on n = 7 takes")
    page.set(source="strategy")
    assert page.text("#report") == "" and "check=" not in page.link()
    page.follow(link(robots=4, nodes=273, scheduler="async", starts="tower-free", tab="synthesis",
                     summary="yes"))
    page.expect("#summary", "by rules that are proved for every such ring")


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_a_slow_or_absent_server_loses_nothing(page):
    page.open(robots=3, nodes=9, on="0.2.5")
    with page.calls_held():
        page.press("Take the step")
        eventually(lambda: not page.find("#facts").is_displayed())
        page.press("Play")
    page.expect("#caption", "Gathered")
    page.press("To the start")
    with page.calls_held(lost=True):
        page.press("Classes")
        page.expect("#graph", "cannot be reached")
    page.press("Try again")
    page.find(".vertex")
    page.press("Adversary")
    with page.calls_held(lost=True):
        page.press("Take the step")
        page.expect("#stage-error", "cannot be reached")
        assert page.texts("#stage-error button") == ["Try again"]
    page.press("Try again")
    page.expect("#position", "1 / 1")

    # A number that was typed and taken back does not stay for another model.
    page.find("[name=nodes]").send_keys("1", Keys.BACKSPACE, Keys.TAB)
    page.follow(f"{page.url}#robots=3&nodes=8&v=1")
    assert page.find("[name=nodes]").get_property("value") == "8"


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_a_robot_on_a_large_ring_moves_by_what_the_user_does(page):
    page.open(robots=3, nodes=1000, method="table-free", on="0.100.300")
    (ActionChains(page.driver, duration=0).move_to_element_with_offset(page.find(".upright"), 6, 0)
     .click_and_hold().move_by_offset(1, 0).release().perform())
    page.settle()
    node = page.positions()[0]
    assert node <= 2
    page.find(".robot").send_keys(Keys.PAGE_UP)
    page.settle()
    assert page.positions()[0] == node + 50


def test_a_large_fleet_shows_what_is_proved_and_plays_to_its_end(page):
    page.open(robots=10, nodes=1000, scheduler="async", speed=3000)
    cost = json.loads(page.cli("explain", "-k10", "-n1000", "--scheduler=async", "--json",
                               "--positions=" + ",".join(map(str, page.positions()))))["cost"]
    assert f"Holds The robots gather within {cost:,} moves" in page.text("#facts")
    assert f"Proved From the start, every fair run gathers within {cost:,}" in page.text("#facts")
    page.look("large")
    page.press("Play")
    page.expect("#caption", "Gathered on node")
    assert page.text("#position") == f"{2 * cost:,} / {2 * cost:,}" and cost > 2000
    assert f"So far {cost:,} moves" in page.text("#facts") and not page.text("#stage-error")
    assert len(set(page.positions())) == 1
    page.look("large-gathered")

    end = page.positions()
    with page.calls_held():
        page.find("#scrub").send_keys(Keys.PAGE_DOWN * 2, Keys.LEFT)
        robots = page.positions()
        assert robots != end, "the ring waits for the server"
    page.settle()
    shown = page.text("main")
    left, made = (int(re.search(rf"{words} ([\d,]+) moves", shown)[1].replace(",", ""))
                  for words in ("robots gather within", "So far"))
    assert 0 < left == cost - made and page.positions() == robots
    page.look("large-midway")
    link = page.link()
    assert len(link) < 1000
    page.visit(link)
    page.settle()
    assert (page.text("main"), page.positions()) == (shown, robots)


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_the_speed_sets_the_steps_of_a_frame_and_its_pause(page):
    page.open(robots=3, nodes=200, method="table-free", on="0.20.50")
    for speed, stride, pause in ((10, 1, 100), (100, 5, 50)):
        page.choose("#speed", str(speed))
        page.script("""window.seen = new Set(); window.pauses = new Set();
            const wait = window.hurried ??= setTimeout;
            window.setTimeout = (act, ms) => {
                seen.add(Number(scrub.value));
                pauses.add(ms);
                return wait(act, ms);
            }""")
        page.click("#play")
        page.expect("#play", "Replay")
        seen = page.script("return [...seen, Number(scrub.value)]")
        assert sorted(set(seen)) == [*range(0, 31, stride)]
        assert pause in page.script("return [...pauses]")
    assert "speed=100" in page.link()


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_a_limit_on_a_run_offers_a_way_on(page):
    page.open(robots=32, nodes=100, scheduler="async", on=".".join(["0"] * 31 + ["5"]),
              steps="31-31-0-1r6247", step=6250)
    page.expect("#caption", "up to 6,250 steps")
    page.press("Start a new one from this scene")
    page.settle()
    assert (page.text("#position"), page.positions()[31]) == ("0 / 0", 4)

    page.open(nodes=1000, source="rules", speed=1,
              rules="robots 8\nscheduler async\n(a, _, _, _, _, _, _, b) if 0 < a < b -> forward")
    page.press("Play")
    page.expect("#stage-error", "The worst adversary")
    assert not page.all("#stage-error.error")
    page.look("undecided")
    page.press("Play a random one")
    eventually(lambda: not page.text("#position").startswith("0 /"))


@pytest.mark.parametrize("nodes, places", [
    (1000, [997, 999, 0, 1, 2, 300, 500, 501, 501, 503]), (40, [38, 39, 0, 1, 20]),
    (10_000, list(range(32)))], ids=["ten", "five", "all"])
def test_near_robots_stay_apart_and_in_order(page, nodes, places):
    page.open(robots=len(places), nodes=nodes, method="table-free", on=".".join(map(str, places)))
    discs = page.discs()
    for one, other in itertools.combinations(discs, 2):
        assert math.dist(one[:2], other[:2]) >= one[2]
    turns = [math.atan2(x, -y) / math.tau for x, y, _ in discs]
    steps = [round((b - a) % 1, 3) % 1 for a, b in zip(turns, turns[1:] + turns[:1])]
    assert sum(steps) == pytest.approx(1, abs=0.02), "they go round once, clockwise"
    assert len(page.all("#ring .pin")) == len(set(places))
    page.look(f"near-{len(places)}")


def test_help_explains_every_option(page):
    page.open(scheduler="async", robots=3, nodes=8)
    page.press("Help")
    terms, meanings = page.texts("#meanings dt"), page.texts("#meanings dd")
    assert len(terms) == len(page.all("#model :is(input, select)")) and all(terms + meanings)
    values = [value.partition(": ") for value in page.texts("#meanings li")]
    assert [name for name, _, meaning in values if meaning] == page.texts("#model option")
    chosen = page.texts("#meanings [aria-current]")[1]
    assert chosen.startswith("ASYNC: One robot looks")
    page.look("help")
    page.press("Close")
    assert chosen[7:] in page.find("label:has([name=scheduler])").get_attribute("title")


def test_the_syntax_is_beside_the_editor_and_its_examples_run(page):
    page.open(robots=3, nodes=9, tab="rules")
    page.expect("#lines", "to_tower")
    assert page.find("#syntax").is_displayed() != page.phone
    if page.phone:
        page.press("Syntax")
    else:
        editor, syntax = page.find("#editor").rect, page.find("#syntax").rect
        assert syntax["y"] == editor["y"] and syntax["x"] > editor["x"] + editor["width"]
    page.look("syntax")
    examples = [each.get_property("textContent") for each in page.all("#syntax pre")]
    assert len(examples) == 5
    for rules in examples:
        where = {"graph": "grid:3x4"} if rules.startswith("graph") else {"nodes": 9}
        page.open(**where, source="rules", rules=rules, tab="rules")
        assert page.positions() and not page.text("#rule-error, #rule-notes").strip(), rules


def test_back_and_forward_go_from_question_to_question(page):
    def shown():
        return page.driver.title, page.text("#facts"), page.text("#position"), page.positions()

    page.open(robots=3, nodes=9, on="0.2.5")
    page.press("Play")
    page.expect("#caption", "Gathered")
    page.press("Step back")
    page.click("#tab-synthesis")
    seen = [shown()]
    page.set(nodes=10)
    seen.append(shown())
    page.set(scheduler="ssync")
    seen.append(shown())
    assert page.driver.title.startswith("3 robots on 10 nodes, SSYNC")
    page.find(".robot").send_keys(Keys.LEFT, Keys.LEFT, Keys.LEFT)
    page.settle()
    seen.append(shown())
    page.find("[name=nodes]").send_keys(Keys.UP, Keys.UP, Keys.UP)
    page.settle()
    seen.append(shown())
    assert len(set(map(str, seen))) == 5
    for way, others in ((-1, seen[-2::-1]), (1, seen[1:])):
        for each in others:
            page.travel(way)
            assert shown() == each
    assert page.find("[name=nodes]").get_property("value") == "13"

    page.set(source="rules")
    page.expect("#lines", "to_tower")
    page.settle()
    text = page.find("#text").get_property("value")
    page.find("#text").send_keys("# one\n# two")
    page.settle()
    # As when Back comes before the page has rewritten its address.
    page.script("history.replaceState(history.state, '', '#robots=2&nodes=5&v=1')")
    for way, expected in ((-1, text), (1, text + "# one\n# two")):
        page.travel(way)
        assert page.find("#text").get_property("value") == expected


@pytest.mark.parametrize("rules, views, hint", [
    ("(a, -1, c) if a < c -> forward", ["(5, 2)", "(5, 2)", "(2, -1, 5)"], "is -1"),
    ("(a, -1, c) if a > c -> forward",
     ["(5, 2)", "(5, 2)", "(5, -1, 2) read anticlockwise"], "is -1"),
    ("multiplicity weak\n(2, _) -> stay",
     ["(2, 5) read anticlockwise", "(2, 5) read anticlockwise", "(2, 5)"], "occupied ones"),
    ("([1], a, [2], b) if a < b -> forward",
     ["([2], 5, [1], 2)", "([2], 5, [1], 2)", "([1], 2, [2], 5)"], "in brackets"),
    ("([2], 5, [1], _) -> stay\n(2, -1, _) -> stay",
     ["([2], 5, [1], 2)", "([2], 5, [1], 2)", "(2, -1, 5)"], "in brackets"),
    ("visibility 1\n. [2] . -> stay", [". [2] .", ". [2] .", ". [1] ."], "in sight"),
], ids=["gaps", "mirrored", "node-gaps", "nodes", "mixed", "row"])
@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_views_are_written_as_the_rules_are(page, rules, views, hint):
    page.open(nodes=9, source="rules", rules=f"robots 3\n{rules}", on="0.0.6")
    rows = page.texts(".knows > :first-child")
    assert [row.partition("sees ")[2] for row in rows] == views
    assert hint in page.text("#notation")
    if "a > c" in rules:
        page.look("views")


def test_lights_and_arrows_are_those_of_figures(page):
    page.open(nodes=12, source="rules", on="0.1.3.4.6.7.9.10", lights="abcdefgh", steps="1", step=1,
              rules="robots 8\nscheduler async\nvisibility 1\ncolours 8\n"
                    "a [b] . -> right\ne [f] . -> right")
    on_page = page.script("""return [...document.querySelectorAll("#ring .body")].map((body) =>
        [body.textContent, ...[...body.children].map((part) => getComputedStyle(part).fill)])""")
    shafts = page.script("""return [...document.querySelectorAll("#ring .shaft")].map(
        (shaft) => getComputedStyle(shaft).strokeDasharray !== "none")""")
    assert shafts == [True, False], "a pending move is dashed"
    page.look("palette")
    page.press("Download")
    page.choose("[name=layout]", "rings")
    page.press("SVG")

    def rgb(digits):
        return f"rgb{tuple(bytes.fromhex(digits))}"

    in_figure = {(label, rgb(fill), rgb(ink)) for fill, ink, label in re.findall(
        r'<circle [^>]*fill="#(\w+)"[^>]*>\s*<text [^>]*fill="#(\w+)"[^>]*>([a-h]\d)<',
        page.downloaded("run.svg"))}
    assert set(map(tuple, on_page)) == in_figure
    assert len({fill for _, fill, _ in in_figure}) == 8


def test_a_link_shared_from_ringsynth_web_says_where_its_token_is(page, tmp_path):
    with subprocess.Popen([CLI, "web"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                          env=environment(RINGSYNTH_CACHE_DIR=tmp_path)) as web:
        try:
            printed = web.stdout.readline().strip()
            page.visit(printed)
            page.settle()
            robots = page.positions()
            page.press("Share")
            page.expect("dialog[open]", "the token is in that terminal, after #token=")
            page.look("share-web")
            page.press("Close")
            link = page.link()
            assert "token" not in link
            page.script("sessionStorage.clear()")
            page.visit(link)
            page.expect("dialog[open]", "If ringsynth web started it, look in that terminal")
            page.look("token-web")
            page.type("#token", f"{printed}\n")
            page.settle()
            assert page.positions() == robots
        finally:
            web.terminate()
        assert "token is the part after #token=" in web.stderr.read()


def test_the_manuals_link_opens_at_its_step(page):
    fragment = re.search(r"8443/(#.*)", (ROOT / "docs/how-to/explorer.md").read_text())[1]
    page.visit(page.url + fragment)
    page.settle()
    assert page.text("#position") == "2 / 3" and "will go" in page.text("#robot-list")


@pytest.mark.parametrize("fragment, where, cause", [
    ("robots=3&nodes=9&on=0.1", "#link-notice", "its end is missing"),
    ("robots=3&nodes=9&v=2", "#link-notice", "a later version"),
    (f"robots=3&nodes=9&steps={MARKUP}&v=1", "#link-notice", f"“{MARKUP}” is no step"),
    ("robots=3&nodes=9&steps=0-2r9&v=1", "#link-notice", "more steps than come before it"),
    ("robots=3&nodes=9&steps=0-1r999999999&v=1", "#link-notice", "makes the run too long"),
    ("robots=3&nodes=9&chirality=no&v=1", "#link-notice", "chirality is “no”"),
    ("robots=3&nodes=9&graph=line:9&v=1", "#link-notice", "both a graph and the nodes"),
    ("robots=2&graph=edges:a-b,c-d&v=1", "#stage-error", "disconnected"),
    ("robots=3&nodes=9&task=dance&v=1", "#stage-error", "TASK_DANCE"),
    ("robots=3&nodes=9&on=0.1.3&steps=7&v=1", "#stage-error", "there is no robot 7"),
    ("robots=3&nodes=9&strategy=other&v=1", "#stage-error", 'pinned to "other"'),
])
def test_a_bad_link_names_its_fault(page, fragment, where, cause):
    page.visit(f"{page.url}#{fragment}")
    page.expect(where, cause)


def test_the_figure_and_the_table_are_the_clis(page, tmp_path):
    page.open(robots=3, nodes=9, on="0.2.5", scheduler="ssync")
    page.press("Play")
    page.expect("#caption", "Gathered")
    page.press("Download")
    eventually(lambda: page.script("return document.querySelector('#preview img')?.naturalWidth"))
    page.look("download")
    page.press("SVG")
    assert "Gathered on node" in page.downloaded("run.svg")
    page.type("[name=scenes]", "0..99\t")
    page.expect("#preview", "99")
    page.type("[name=scenes]", "0,last\t")
    page.find("#preview img")
    with page.calls_held():
        page.press("TikZ")
        page.click("[name=legend]")
    assert "\\begin{tikzpicture}" in page.downloaded("run.tex")
    page.press("CSV table")
    assert page.downloaded("k3-n9-ssync-*.csv") == page.cli(
        "export", "-k3", "-n9", "--scheduler=ssync", "--format=csv")


def test_the_keyboard_alone_plays_a_step(page):
    def tab_to(name):
        for _ in range(40):
            page.keys(Keys.TAB)
            if page.driver.switch_to.active_element.accessible_name == name:
                return
        raise AssertionError(f"Tab never reaches {name}")

    page.open(robots=3, nodes=9, scheduler="async", on="0.2.5")
    tab_to("Robot 0")
    page.keys(Keys.LEFT, Keys.LEFT, Keys.UP)
    page.settle()
    assert page.positions() == [8, 2, 5]
    page.keys(Keys.RIGHT)
    page.settle()
    mover = next(i for i, row in enumerate(page.texts(".knows")) if "goes" in row)
    tab_to(f"Robot {mover}: Look")
    for step in ("1 / 1", "2 / 2"):
        page.keys(Keys.ENTER)
        page.expect("#position", step)
    assert page.positions()[mover] != [0, 2, 5][mover]
    page.find("#tab-robots").send_keys(Keys.LEFT)
    first = page.find(".vertex").get_attribute("data-class")
    page.keys(Keys.TAB, Keys.TAB, Keys.RIGHT, Keys.LEFT, Keys.ENTER)
    page.expect("#facts", first)


def test_controls_have_names_and_text_has_contrast(page):
    page.open(robots=4, nodes=5, task="explore", colours=2, summary="yes", rules="robots 4")
    page.click("#more")
    for tab in page.all("[role=tab]"):
        page.tap(tab)
        page.settle()
        for control in page.script("""return [...document.querySelectorAll(
                "button, input, select, textarea, .robot")].filter((e) => e.checkVisibility()
                && (!window.named?.has(e) && (window.named ??= new Set()).add(e)))"""):
            assert control.accessible_name, control.get_attribute("outerHTML")
    styles = (ROOT / "client/web/page/style/base.css").read_text()
    colour = {name: page.script(
        "const e = document.body; e.style.outlineColor = `var(--${arguments[0]})`;"
        "return getComputedStyle(e).outlineColor.match(/\\d+/g).map(Number)", name)
        for name in re.findall(r"--([a-z-]+): #", styles)}

    def luminance(name):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4
                  for c in (value / 255 for value in colour[name])]
        return 0.05 + sum(c * weight for c, weight in zip(linear, (0.2126, 0.7152, 0.0722)))

    assert (luminance("page") < luminance("ink")) == page.phone
    pairs = [(ink, ground) for ink in ("ink", "soft", "accent")
             for ground in ("page", "card", "sunk", "accent-wash")]
    pairs += [(tone, f"{tone}-wash") for tone in ("good", "bad", "open")]
    for pair in [*pairs, ("on-accent", "accent")]:
        dark, light = sorted(map(luminance, pair))
        assert light / dark >= 4.5, pair


@pytest.mark.parametrize("site", ["phone"], indirect=True)
def test_it_asks_for_a_token_and_keeps_to_its_role(page):
    page.script("sessionStorage.clear()")
    page.visit(f"{page.url}#robots=3&nodes=9&v=1")
    page.expect("dialog[open]", "asks for a token")
    page.look("token")
    page.type("#token", "wrong\n")
    page.expect("dialog[open]", "does not know the last one")
    page.type("#token", f"{ASKER}\n")
    page.settle()
    page.press("Play")
    page.expect("#caption", "Gathered")
    page.set(answered=False, source="rules")
    page.expect("#stage-error", "needs the role solve")
    page.press("Token")
    page.type("#token", f"{SOLVER}\n")
    page.press("Try again")
    page.settle()
    assert SOLVER not in page.driver.current_url


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_a_choice_stays_unless_the_file_states_another(page):
    page.open(robots=3, nodes=8, scheduler="async", tab="rules")
    page.choose("#example", "stale-view.rules")
    page.settle()
    page.press("Prove for every n")
    page.expect("#report", "Fails 3 robots on every ring, ASYNC")
    page.choose("#example", "four-robots-ssync.rules")
    eventually(lambda: page.find("[name=scheduler]").get_attribute("value") == "ssync")
    page.open(robots=3, nodes=8, schedular="async")
    page.expect("#link-notice", "“schedular” is no field")


def rules_of(name):
    return {"source": "rules", "rules": (EXAMPLES / f"{name}.rules").read_text()}


def arrows_of(page, robot):
    """The signs of x and y from the robot to each of its arrows, on the screen."""
    return sorted(map(tuple, page.script("""
        const robot = document.querySelectorAll("#ring .robot")[arguments[0]];
        const middle = (e) => (({x, y, width, height}) => [x + width / 2, y + height / 2])(
            e.getBoundingClientRect());
        const from = middle(robot.querySelector(".body circle"));
        return [...robot.querySelectorAll(".head")].map((head) => middle(head).map(
            (to, i) => Math.abs(to - from[i]) < 7 ? 0 : Math.sign(to - from[i])))""", robot)))


def test_the_pair_explores_a_grid(page):
    page.open(robots=3, nodes=9, tab="rules")
    page.choose("#example", "grid-pair.rules")
    page.expect("#facts", "explore the graph for ever without a collision")
    page.set(size="3x4")
    assert len(page.all("#ring .node")) == 12 and page.all("#ring .wall")
    assert page.find("[name=exclusive]").is_selected()
    page.look("grid-rules")
    page.choose("#speed", "300")
    page.press("Play")
    page.expect("#caption", "Every node is visited again and again")
    assert len(page.all("#ring .visited")) == 12
    link = page.link()
    assert "graph=grid%3A3x4" in link and "nodes=" not in link
    shown = page.positions(), page.text("#position")
    page.visit(link)
    page.settle()
    assert (page.positions(), page.text("#position")) == shown
    page.choose("#example", "paper.rules")
    page.expect("#facts", "The robots gather")
    assert not page.all("#ring .wall")


def test_robots_are_dragged_on_a_grid_and_see_their_patch(page):
    page.open(graph="grid:3x4", on="0.1", lights="ab", **rules_of("grid-pair"))
    for robot, node in ((0, 6), (1, 2)):
        page.drag_to(robot, node)
    assert page.positions() == [6, 2]
    assert arrows_of(page, 0) == arrows_of(page, 1) == [(0, 1)]
    # The rule has the pair going east.
    assert page.texts(".patch")[0] == ". b [a] . ."
    assert "turned left, as in its rule goes south by lead" in page.texts(".knows")[0]
    north, west, own, east, south = (each.rect for each in page.all("#robot-list .patch span")[:5])
    assert north["x"] == own["x"] == south["x"] and west["y"] == own["y"] == east["y"]
    assert north["y"] < own["y"] < south["y"] and west["x"] < own["x"] < east["x"]
    page.look("grid-patch")
    page.find("#ring .robot:last-child").send_keys(Keys.UP, Keys.RIGHT)
    eventually(lambda: page.positions() == [6, 3])


def test_rules_for_grids_are_edited_verified_and_replayed(page):
    page.open(graph="grid:3x3", tab="rules", verify_nodes="2..4x3..4", **rules_of("grid-pair"))
    assert not page.find("#prove").is_displayed()
    page.press("Verify")
    page.expect("#report", "Holds 2 robots on 6 graphs from grid:2x3 to grid:4x4")
    page.script("text.value = text.value.replace('-> east, b', '-> stay');"
                "text.dispatchEvent(new Event('input'))")
    page.settle()
    assert not page.text("#report")
    page.press("Verify")
    page.expect("#report", "Fails")
    first = re.search(r"Failing .*?on (grid:\dx\d)", page.text("#report"))[1]
    page.press("Replay the counterexample")
    page.expect("#caption", "Failed")
    assert "grid:" + page.find("[name=size]").get_property("value") == first
    assert page.all("#ring .blamed") and "Fails" in page.text("#report")
    page.look("grid-counterexample")


def test_a_listed_graph_has_its_names_and_the_adversary_picks_a_way(page):
    page.open(robots=2, nodes=5)
    page.set(graph="edges")
    page.set(size="hub-left,hub-right,hub-far,far-end")
    assert page.texts("#ring .number") == ["end", "far", "hub", "left", "right"]
    for robot, node in ((0, 2), (1, 3), (1, 0)):
        page.drag_to(robot, node)
        assert page.positions()[robot] == node
    assert "on node hub sees [hub] end" in page.text("#robot-list")
    page.look("edges")

    page.open(graph="star:4", on="0.1", source="rules",
              rules="view,move,model\n[0] 1,to 2,graph star:4; robots 2\n[1] 0,stay,\n")
    assert len(arrows_of(page, 0)) == 2 and "goes to 2 or to 3" in page.text("#robot-list")
    page.press("Robot 0: Move to 3")
    page.press("Take the step")
    page.settle()
    assert page.positions()[0] == 3
    page.visit(page.link())
    page.settle()
    assert page.positions()[0] == 3


def test_a_torus_wraps_and_every_tab_knows_it(page):
    page.open(robots=3, graph="torus:3x4", starts="placed", on="0.1.6", scheduler="async")
    assert page.all("#ring .wrap") and not page.all("#ring .wall")
    page.look("torus")
    page.find("#ring .robot").send_keys(Keys.UP)
    page.settle()
    assert page.positions() == [8, 1, 6]
    page.open(robots=2, graph="torus:3x3", tab="classes")
    page.expect("#graph", "@0,1")
    page.look("torus-classes")
    page.open(robots=3, graph="grid:2x3", tab="synthesis", summary="yes")
    page.expect("#summary", "3 robots on grid:2x3")
    start = page.find("#summary button.start")
    nodes = [int(node) for node in start.text.removeprefix("@").split(",")]
    page.tap(start)
    page.settle()
    assert page.positions() == nodes
    page.open(robots=2, graph="line:3", tab="sweep", sweep_robots="2", sweep_sizes="3..4",
              sweep_schedulers="fsync", starts="all")
    page.click("#run-sweep")
    page.expect("#grid", "Download as")
    assert page.texts("#grid thead th") == ["line:3", "line:4"]
    assert page.texts("#grid td button") == ["yes", "no"]


@pytest.mark.parametrize("site", ["desk"], indirect=True)
def test_opaque_robots_hide_others_and_exclusive_ones_must_not_meet(page):
    page.open(graph="line:5", source="rules", on="0.1.2",
              rules="graph line\nrobots 3\nvisibility 2\n. . [1] . . -> stay")
    assert "x x [1] 1 1" in page.texts(".knows")[0]
    page.open(graph="line:5", source="rules", on="0.1.2",
              rules="graph line\nrobots 3\nvisibility 2\nopaque\n. . [1] . . -> stay")
    assert "x x [1] 1 ." in page.texts(".knows")[0]
    page.look("line")
    page.open(graph="line:4", on="0.1", lights="ba", **rules_of("line-patrol"))
    page.expect("#facts", "Holds")
    page.set(exclusive=True)
    page.press("Play")
    page.expect("#caption", "are both on node")


@pytest.mark.parametrize("site", ["desk"], indirect=True)
@pytest.mark.parametrize("graph", ["line:4", "grid:2x3", "torus:4x5"])
def test_my_rules_begin_as_an_example_for_the_graph(page, graph):
    page.open(robots=1, graph=graph)
    page.choose("[name=source]", "rules")
    page.expect("#facts", "explore the graph for ever")
    assert graph in page.driver.title


def test_a_large_grid_plays_to_its_end(page):
    page.open(graph="grid:30x30", on="0.1", lights="ba", **rules_of("grid-sweep"))
    page.press("Step forward")
    page.expect("#position", "1 / 1,")
    page.find("#scrub").send_keys(Keys.END)
    page.expect("#caption", "Every node is visited again and again")
    assert page.find("#ring .visits").get_attribute("d").count("M") == 900
    page.look("large-grid")
