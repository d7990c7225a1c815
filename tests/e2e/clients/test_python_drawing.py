"""Summaries and class graphs draw themselves."""

import base64
import dataclasses
import gc
import pickle
import re
import weakref
from xml.etree import ElementTree

import networkx
import pytest

from harness import ROOT
from ringsynth import Lab, Problem, Start

PATROL = Problem(2, 9, task="perpetual", visibility=1, colours=2, starts=(Start((0, 7), "ab"),))


@pytest.fixture
def lab(server):
    with Lab(server.address) as opened:
        yield opened


def pictures(result):
    return [base64.b64decode(data).decode()
            for data in re.findall('base64,([^"]*)"', result._repr_html_())]


def drawn(svg, kind):
    return ElementTree.fromstring(svg).findall(f".//{{*}}g[@class='{kind}']")


def test_a_summary_shows_its_answer_and_the_worst_run(lab):
    summary = lab.synthesize(Problem(3, 9))
    assert "11 of 12" in summary._repr_html_() and ">worst cost<" in summary._repr_html_()
    assert pictures(summary) == [lab.simulate(Problem(3, 9), summary.worst_start).run.draw().text]
    copied = pickle.loads(pickle.dumps(summary))
    assert copied == summary and not pictures(copied)
    lab.close()
    assert summary._repr_html_() == copied._repr_html_()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("problem, words, runs", [
    (PATROL, "An algorithm exists", 1), (dataclasses.replace(PATROL, last_nodes=11), "exists", 1),
    (Problem(4, 7, "async"), "Starts served", 1),
    (Problem(3, 9, starts=((2, 2, 2),)), "No algorithm exists", 0),
    (Problem(4, 7, "async", starts=((0, 0, 0, 3),)), "No algorithm exists", 0),
    (Problem(10, 1000, "async"), "table free", 0)])
def test_each_kind_of_summary_shows(lab, problem, words, runs):
    summary = lab.synthesize(problem)
    assert words in summary._repr_html_() and "No picture" not in summary._repr_html_()
    assert len(pictures(summary)) == runs


def test_text_in_a_summary_stays_text(lab):
    summary = lab.synthesize(Problem(3, 9))
    said = dataclasses.replace(summary.conclusion, **dict.fromkeys(
        ["verdict", "text", "limit", "starts"], "a <script>"))
    page = dataclasses.replace(summary, conclusion=said, undecided_reason="<script>")._repr_html_()
    assert page.count("&lt;script&gt;") == 5 and "<script" not in page


def test_a_summary_does_not_keep_its_lab(server):
    lab = Lab(server.address)
    summary, alive = lab.synthesize(Problem(3, 9)), weakref.ref(lab)
    del lab
    gc.collect()
    assert alive() is None and "11 of 12" in summary._repr_html_()


def test_a_small_graph_has_names_and_needs_no_lab(lab, tmp_path):
    graph = lab.graph(Problem(3, 9, "ssync"))
    lab.close()
    [svg] = pictures(graph)
    labels = [[text.text for text in node.findall(".//{*}text")] for node in drawn(svg, "node")]
    assert len(labels) == 12 and ["(2, 2, 2)", "fails"] in labels
    assert ["(1, 2, 3)", "5 moves"] in labels
    assert len(drawn(svg, "edge")) == graph.to_networkx().number_of_edges()
    graph.draw().save(tmp_path / "graph.svg")
    assert (tmp_path / "graph.svg").read_text() == svg


def test_a_large_graph_is_dots_and_its_parts_have_names(lab):
    graph = lab.graph(Problem(4, 27))
    [svg] = pictures(graph)
    assert len(drawn(svg, "node")) == len(graph.classes) > 500 and "<text" not in svg
    whole = graph.to_networkx()
    part = graph.reachable_from((11, 7, 3, 2))
    name = Start((2, 3, 7, 11))
    expected = whole.subgraph(networkx.descendants(whole, name) | {name})
    assert set(part.to_networkx().edges) == set(expected.edges) != set()
    assert "(2, 3, 7, 11)" in pictures(part)[0]
    with pytest.raises(KeyError, match="no class"):
        graph.reachable_from((1, 2, 3, 4))


def test_a_graph_too_large_to_read_says_where_to_look(lab):
    graph = lab.graph(Problem(4, 53))
    page = graph._repr_html_()
    assert len(graph.to_networkx()) == len(graph.classes) > 3000
    assert "too many to read" in page and "<img" not in page
    gaps = re.search(r"reachable_from\(\((.*?)\)\)", page)[1]
    assert pictures(graph.reachable_from([int(gap) for gap in gaps.split(",")]))


def test_a_class_is_found_with_its_lights_and_by_its_chirality(lab):
    graph = lab.graph(ROOT / "client/examples/rules/patrol-caterpillar.rules", 7)
    assert graph.reachable_from(Start((4, 0, 0), "abb")) == graph.reachable_from(
        Start((0, 0, 4), "abb"))
    with pytest.raises(KeyError):
        graph.reachable_from(Start((0, 0, 4), "bab"))
    oriented = lab.graph(Problem(3, 9, chirality=True))
    assert oriented.reachable_from((2, 3, 1)) == oriented.reachable_from((1, 2, 3))
    assert oriented.reachable_from((3, 2, 1)) != oriented.reachable_from((1, 2, 3))


@pytest.mark.parametrize("program, words", [
    (None, "apt install graphviz"), ("echo '<b>' >&2; exit 1", "Graphviz failed: &lt;b&gt;")])
def test_without_graphviz_a_graph_says_what_to_do(lab, tmp_path, monkeypatch, program, words):
    graph = lab.graph(Problem(3, 9))
    if program:
        (tmp_path / "dot").write_text(f"#!/bin/sh\n{program}\n")
        (tmp_path / "dot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert words in graph._repr_html_() and "Classes: 12" in graph._repr_html_()
    assert graph.draw("dot").text.startswith("digraph")
    with pytest.raises(OSError, match="Graphviz"):
        graph.draw()
