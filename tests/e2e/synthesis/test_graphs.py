"""Synthesis and verification on graphs that are no rings, through the CLI."""

import csv
import json
import random
import re
import shlex

import pytest

from harness import ROOT, read_tsv

RULES = ROOT / "client/examples/rules"
PATROL = "-k 2 --task perpetual --exclusive --visibility 1 --chirality --colours 2".split()
PAIR = [*PATROL, "--start", "@0,1:ab"]
RING_WORDS = re.compile(r"\b(rings?|gaps?)\b|(^| )-n |\bn = ")


def graphs_of(row):
    return [word for graph in row["graphs"].split() for word in ("--graph", graph)]


def words_of(row):
    options = [] if row["options"] == "-" else row["options"].split()
    return [*graphs_of(row), *["--one-algorithm"] * (" " in row["graphs"]), "-k", row["k"],
            "--start", row["start"], *options]


@pytest.mark.parametrize("row", read_tsv("graphs.tsv"), ids=lambda row: " ".join(words_of(row)))
def test_each_verdict_comes_out(server, row):
    words = words_of(row)
    possible = row["one_algorithm"] == "yes"
    coverage = server.json("synth", *words, code=0 if possible else 1)["coverage"]
    assert (coverage["impossible"], coverage["undecided_reason"]) == (not possible, "")
    if not possible:
        return
    assert coverage["served_starts"] == coverage["starts"] > 0
    form = "rules" if "--visibility" in words else "csv"
    text = server.cli("export", *words, "--format", form).stdout
    assert server.json("verify", *graphs_of(row), "-", input=text)["starts"] == coverage["starts"]


def tally(server, *words):
    coverage = server.json("synth", *words, code=None)["coverage"]
    assert coverage["undecided_reason"] == ""
    return coverage["starts"], coverage["served_starts"]


def seeded_model(draw):
    return ["-k", draw.choice([2, 3]),
            "--scheduler", draw.choice(["fsync", "ssync", "async", "sequential", "round-robin"]),
            "--multiplicity", draw.choice(["strong", "weak", "local-weak", "none"]),
            *draw.choice([[], [], ["--crashes=1"], ["--task=explore"], ["--task=perpetual"],
                          ["--task=perpetual", "--exclusive"]])]


def by_edges(edges, names):
    return "edges:" + ",".join(f"{names[a]}-{names[b]}" for a, b in edges)


def test_the_numbers_of_the_nodes_do_not_matter(server):
    partly = 0
    for seed in range(30):
        draw = random.Random(seed)
        nodes = draw.randint(4, 5)
        edges = [(draw.randrange(node), node) for node in range(1, nodes)]
        edges += [draw.sample(range(nodes), 2) for _ in range(draw.randrange(3))]
        model = seeded_model(draw)
        [(starts, served)] = {
            tally(server, "--graph", by_edges(edges, names), *model)
            for names in (range(nodes), draw.sample(range(nodes), nodes), draw.sample("uvwxy", 5))}
        partly += 0 < served < starts
    assert partly >= 5


@pytest.mark.parametrize("named, edges", [
    ("ring:5", [(node, (node + 1) % 5) for node in range(5)]),
    ("ring:6", [(node, (node + 1) % 6) for node in range(6)]),
    ("line:5", [(node, node + 1) for node in range(4)]),
    ("grid:2x3", [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)])])
def test_a_list_of_edges_agrees_with_the_name(server, named, edges):
    draw = random.Random(named)
    for _ in range(10):
        model = [*seeded_model(draw), "--method", "search"]
        # The paper's model counts the classes with towers too.
        if "ring" in named and model[5] == "strong":
            model[5] = "local-strong"
        listed = by_edges(edges, draw.sample(range(6), 6))
        assert tally(server, "--graph", listed, *model) == tally(server, "--graph", named, *model)


@pytest.mark.parametrize("model", [[], ["--scheduler=async"], ["--exclusive", "--task=perpetual"]])
def test_a_ring_by_name_is_the_same_problem(server, model):
    by_size, by_name = (server.json("synth", "-k3", *where, *model)
                        for where in (["-n9"], ["--graph", "ring:9"]))
    assert by_name["cached"] and by_name["problem"] == by_size["problem"]
    assert by_name["strategy_id"] == by_size["strategy_id"]
    assert by_name["strategy_id"].startswith("k3-n9-")


def test_a_torus_has_fewer_symmetries_than_its_edges(server):
    # The hypercube tells pairs by their distance alone. The torus has (1, 1) and (0, 2).
    assert tally(server, "-k2", "--graph", "hypercube:4")[0] == 4
    assert tally(server, "-k2", "--graph", "torus:4x4")[0] == 5


def test_as_many_starts_as_possible_are_served(server):
    words = ["-k2", "--graph", "grid:2x4"]
    coverage = server.json("synth", *words)["coverage"]
    assert (coverage["served_starts"], coverage["starts"], coverage["largest"]) == (4, 10, True)
    for start in coverage["left_out"]:
        server.cli("synth", *words, "--start", "@" + ",".join(start["nodes"]), code=1)
    table = server.cli("export", *words, "--format", "csv").stdout
    assert server.json("verify", *words, "-", input=table)["starts"] == 4
    report = server.json("verify", *words, "--start", "tower-free", "-", input=table, code=1)
    assert report["failing_starts"] == 6


@pytest.mark.parametrize("graphs", ["grid:3x4", "grid:3..4x3..4"])
def test_any_start_is_found_and_works_as_it_is_told(server, graphs):
    words = [*PATROL, "--graph", graphs, "--one-algorithm", "--any-start"]
    served = server.json("synth", *words)["coverage"]["served"]
    rules = server.cli("export", *words, "--format", "rules").stdout
    assert server.json("verify", "--graph", graphs, "-", input=rules)["starts"] == len(served)
    assert server.json("verify", *words, "--synthesized")["starts"] == len(served)
    columns = int(served[0]["graph"][-1])
    start = ",".join("%d.%d" % divmod(int(node), columns) for node in served[0]["nodes"])
    report = server.json("verify", "--graph", graphs, "--start", f"@{start}:{served[0]['lights']}",
                         "-", input=rules)
    assert report["starts"] == len(served)


def test_no_start_on_several_graphs_says_where_it_was_sought(server):
    words = ["--task=perpetual", "--visibility=1", "--one-algorithm", "--any-start"]
    assert "9 tower-free starts in the rows and columns that all the graphs have" in server.cli(
        "synth", "-k1", "--graph", "grid:3..4x3..4", *words, code=1).stdout
    for robots, graphs in ((2, "grid:1x4,4x1"), (5, "grid:2x3,3x2")):
        assert "too few" in server.cli("synth", "-k", robots, "--graph", graphs, *words,
                                       code=2).stderr


def test_a_file_is_verified_on_a_range_of_grids(server):
    report = server.json("verify", RULES / "grid-pair.rules", "--graph", "grid:1..6x2..6")
    assert (len(report["graphs"]), report["skipped_rings"]) == (25, 5)
    words = [*PAIR, "--graph", "grid:4x4"]
    rules = server.cli("export", *words, "--format", "rules").stdout
    report = server.json("verify", "--graph", "torus:4x4", "--graph", "grid:4x4", "--start",
                         "@0,1:ab", "-", input=rules, code=1)
    assert (report["failing_starts"], report["counterexample"]["graph"]) == (1, "torus:4x4")


def test_a_table_claims_only_the_grids_that_it_names(server):
    table = server.cli("export", *PAIR, "--graph", "grid:4x4", "--format", "csv").stdout
    report = server.json("verify", "--graph", "grid:3..5x4", "-", input=table)
    assert (report["graphs"], report["skipped_rings"]) == (["grid:4x4"], 2)


def test_a_table_keeps_the_names_of_the_nodes(server):
    words = ["-k2", "--graph", "edges:Hall-a,a-b,b-c", "--start", "@hall,b"]
    table = server.cli("export", *words, "--format", "csv").stdout
    assert server.json("verify", *words[:3], "-", input=table)["worst_class"]["nodes"]


def test_a_patrol_fails_in_which_twins_change_roles(server):
    report = server.json("verify", "-", "-k2", "--graph=line:5", "--task=perpetual", "--start=@1,2",
                         "--scheduler=sequential", input="view,move\n[1] 1,east\n[2] 1,west\n",
                         code=1, timeout=20)
    assert report["counterexample"]["violation"]["kind"] == "abandoned"


def sweep(server, form):
    return server.cli("synth", "-k", "2,3", "--graph", "grid:2..3x3", "--graph", "star:4",
                      "--graph", "edges:a-b,b-c", "--format", form).stdout


def test_a_sweep_has_a_column_for_each_graph(server):
    rows = list(csv.DictReader(sweep(server, "csv").splitlines()))
    cells = json.loads(sweep(server, "json"))["cells"]
    assert [row["graph"] for row in rows] == [cell["graph"] for cell in cells] == 2 * [
        "edges:a-b,b-c", "star:4", "grid:2x3", "grid:3x3"]
    for cell in cells:
        alone = server.json("synth", "-k", cell["robots"], "--graph", cell["graph"])
        assert cell["strategy_id"] == alone["strategy_id"]
    for form in ("text", "markdown", "latex", "html"):
        text = sweep(server, form)
        assert all(word in text for word in ("star:4", "grid:2x3", "3/6")), text
        assert "n=" not in re.sub(r"\w+n=", "", text), text


def test_a_chart_spells_out_its_lists_of_edges(server):
    chart = server.cli("synth", "-k2", "--graph=edges:a-b,b-c", "--graph=edges:a-b,b-c,c-d").stdout
    assert re.search(r"^k +G1 +G2$", chart, re.M), chart
    assert re.search(r"^G1 +edges:a-b,b-c\nG2 +edges:a-b,b-c,c-d$", chart, re.M), chart


def test_an_exclusive_task_is_not_advised_to_start_with_a_tower(server):
    ask = "synth", "-k2", "--graph=line:9", "--task=perpetual", "--visibility=1"
    assert "towers" in server.cli(*ask, code=1).stdout
    assert "towers" not in server.cli(*ask, "--exclusive", code=1).stdout


@pytest.mark.parametrize("command", [["prove", RULES / "paper.rules"], ["generalize", "-k3"]])
@pytest.mark.parametrize("option", ["--graph=grid:3x3", "--opaque", "--exclusive"])
def test_proofs_for_every_ring_refuse_the_options(server, command, option):
    assert "verify" in server.cli(*command, option, code=2).stderr


@pytest.mark.parametrize("text", [
    (RULES / "grid-pair.rules").read_text(), (RULES / "line-patrol.rules").read_text(),
    "exclusive\n" + (RULES / "paper.rules").read_text(),
    "robots 2\nvisibility 2\nopaque\n. . [1] 1 . -> right"],
    ids=["grid", "line", "exclusive", "opaque"])
def test_prove_refuses_a_file_with_advice_that_works(server, text):
    server.cli("prove", "--collision-free", "-", input=text, code=2)
    advice = server.cli("prove", "-", input=text, code=2).stderr
    option, sizes = re.search("verify checks .* as with (.*)", advice)[1].split()
    result = server.cli("verify", option, re.sub(r"\.\.\d+", "..5", sizes), "-", input=text,
                        code=None)
    assert result.returncode in (0, 1), result.stderr


@pytest.mark.parametrize("where", [["--graph", "grid:3x3"], ["--graph", "edges:0-1,1-2,2-3,3-0"],
                                   ["-n9", "--exclusive"], ["-n9", "--opaque", "--visibility=4"]])
def test_only_the_general_search_answers(server, where):
    for scheduler in ("fsync", "ssync", "async"):
        words = ["-k3", *where, "--scheduler", scheduler]
        assert server.json("synth", *words, code=None)["conclusion"]["engine"] == "general"
    server.cli("synth", *words, "--method", "table-free", code=2)
    server.cli("synth", *words, "--minimize", code=2)
    server.cli("export", "-k3", *where, "--format", "pgsolver", code=2)
    for plain in ("fsync", "async"):
        pin = server.json("synth", "-k3", "-n9", "--scheduler", plain)["strategy_id"]
        assert "pinned" in server.cli("move", "-k3", *where, "--scheduler", plain, "--positions",
                                      "0,1,3", "--strategy-id", pin, code=3).stderr


@pytest.mark.parametrize("line, code, words", [
    ("synth -k2 --graph grid:2x4", 0, "Left out     @0,3, impossible"),
    ("synth -k2 --graph grid:2x4 --start tower-free", 1, "No algorithm gathers from @"),
    ("synth -k5 --graph line:3", 2, "no class is tower-free"),
    ("synth -k2 --graph grid:20x20", 3, "up to 256 nodes"),
    ("synth -k2 --graph line:3..4 --one-algorithm", 2, "needs a limited visibility"),
    ("move -k2 --graph star:4 --observation '[1] 2 3'", 2, "cannot be seen with k = 2"),
    ("move -k2 --graph line:4 --visibility 2 --observation '. x [1] 1 .'", 2, "its walls"),
    ("verify - -k2 --graph star:3 --graph complete:3", 2, "so it is for one graph"),
    (f"verify {RULES}/line-patrol.rules --graph line:4 --visibility 2", 2, "for visibility 1"),
    (f"verify {RULES}/line-patrol.rules --graph grid:3x3", 2, "is for lines"),
    (f"verify {RULES}/line-patrol.rules --graph line:4 --start @0,3", 1, "fails")])
def test_messages_about_a_graph_do_not_speak_of_rings(server, line, code, words):
    result = server.cli(*shlex.split(line), code=code, input="view,move\n[0] 1,to 1\n")
    text = result.stdout + result.stderr
    assert words in text and not RING_WORDS.search(text), text


def test_a_table_for_a_whole_graph_refuses_short_sight(server):
    words = ["-k2", "--graph", "grid:3x3"]
    table = server.cli("export", *words, "--format", "csv").stdout
    assert "sight of the whole graph" in server.cli(
        "verify", "-", *words, "--visibility=1", input=table, code=2).stderr


def test_the_limit_on_work_counts_symmetries(start_server):
    server = start_server("--synthesis-work=1000000")
    assert "--synthesis-work" in server.cli(
        "synth", "-k4", "--graph=star:9", "--task=explore", "--colours=2", "--scheduler=async",
        code=3).stdout


def test_the_symmetries_of_all_graphs_are_limited(server, tmp_path):
    stars = " ".join("edges:" + ",".join(f"{hub}-{leaf}" for leaf in range(8)) for hub in "abc")
    (tmp_path / "stars.rules").write_text(f"graph {stars}\nrobots 2\n")
    assert "100,000 symmetries" in server.cli(
        "verify", tmp_path / "stars.rules", "--graph=star:4", code=2).stderr


def test_a_torus_has_no_wall(server):
    assert "a torus has none" in server.cli(
        "move", RULES / "torus-patrol.rules", "--graph=torus:4x4",
        "--observation=x / . [a] b / .", code=2).stderr


def test_a_chart_says_where_any_start_was_sought(server):
    assert "rows and columns that all the graphs have" in server.cli(
        "synth", "-k1..2", "--graph=grid:2..3x3", "--one-algorithm", "--any-start",
        "--visibility=1", "--task=perpetual").stdout
